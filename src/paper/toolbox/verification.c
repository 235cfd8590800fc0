/* Voting on the claims of many problems together. */
#include "paper/toolbox/failure_sweeping.h"

/* No method makes more claims than this for each item. */
enum { CLAIMS_PER_ITEM = 10 };

typedef struct {
    const Oracle *oracle;
    Problem *problems;
    Proofs proofs;
    Ballot ballot;
} Verification;

static size_t claim_count_of(const void *context, size_t p) {
    const Verification *verification = context;
    const Proofs *proofs = &verification->proofs;
    return verification->problems[p].failed ? 0 : proofs->count(proofs->context, p);
}

static void pose_claims(void *context, size_t p, size_t begin, size_t end, Vote *votes) {
    const Verification *verification = context;
    const Problem *problem = &verification->problems[p];
    Lead accept = lead_for(verification->oracle, problem->error),
         reject = lead_for(verification->oracle, item_error(problem) / CLAIMS_PER_ITEM);
    for (size_t i = begin; i < end; i++)
        votes[i] = open_claim(verification->proofs.claim(verification->proofs.context, p, i),
                              accept, reject);
}

static void note_rejections(void *context, size_t p, size_t begin, size_t end) {
    const Verification *verification = context;
    const Vote *votes = votes_of(&verification->ballot, p);
    for (size_t i = begin; i < end; i++)
        if (!is_accepted(&votes[i]))
            raise_flag(&verification->problems[p].failed);
}

sure_status sure__verify_claims(Oracle *oracle, Problem *problems, size_t count, Proofs proofs) {
    Verification verification = {oracle, problems, .proofs = proofs};
    TRY(sure__hold_ballot(oracle, count, claim_count_of, pose_claims, &verification,
                          &verification.ballot));
    sure__for_segments(oracle->job, verification.ballot.starts, count, note_rejections,
                       &verification);
    ballot_release(oracle, &verification.ballot);
    return SURE_OK;
}
