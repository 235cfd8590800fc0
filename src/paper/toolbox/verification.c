/* Collecting claims, and voting on them. */
#include "paper/toolbox/failure_sweeping.h"

/* No method makes more claims than this for each item. */
enum { CLAIMS_PER_ITEM = 10 };

void sure__verification_begin(Verification *verification, size_t problem) {
    verification->current = (Id)problem;
    verification->accept = lead_for(verification->oracle, verification->problems[problem].error);
    verification->reject = lead_for(verification->oracle,
                                    item_error(&verification->problems[problem]) / CLAIMS_PER_ITEM);
}

sure_status sure__verification_add(Verification *verification, Claim claim) {
    Pool *pool = &verification->oracle->job->pool;
    TRY(PUSH(pool, &verification->votes,
             open_claim(claim, verification->accept, verification->reject)));
    return PUSH(pool, &verification->owners, verification->current);
}

sure_status sure__verification_decide(Verification *verification) {
    Pool *pool = &verification->oracle->job->pool;
    TRY(run_votes(verification->oracle, verification->votes.items, verification->votes.count));
    for (size_t i = 0; i < verification->votes.count; i++)
        verification->problems[verification->owners.items[i]].failed |=
            !is_accepted(&verification->votes.items[i]);
    RELEASE(pool, &verification->votes);
    RELEASE(pool, &verification->owners);
    return SURE_OK;
}
