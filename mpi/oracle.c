/* Rank 0 runs the algorithm and keeps the journal. It deals each round out, and every rank puts its
 * share to an oracle process of its own. */
#include "mpi/routes.h"

#include "cli/child.h"

/* What all ranks hear before a round. With no questions, the job is over. */
typedef struct {
    size_t count;
    bool is_done;
} RoundHeader;

typedef struct {
    bool is_whole;
    Cursor answered;
} Reply;

typedef struct {
    World *world;
    Process *process;
    Exit exit; /* of this rank's own part */
} OracleRanks;

/* The questions whose first call falls in a rank's part of the calls. Rank 0 always has a share, so
 * its process is the first to start. */
static Span share_of(const World *world, int rank, const sure_question *questions, size_t count) {
    uint64_t all = 0, before = 0;
    Span share = {0};
    for (size_t i = 0; i < count; i++)
        all += questions[i].repeats;
    for (size_t i = 0; i < count; before += questions[i++].repeats) {
        uint64_t owner = before * (uint64_t)world->size / all;
        share.begin += owner < (uint64_t)rank;
        share.count += owner == (uint64_t)rank;
    }
    return share;
}

static Reply answer_own(OracleRanks *ranks, const sure_question *questions, size_t count,
                        uint32_t *yeses) {
    ranks->world->account.questions += count;
    if (count == 0)
        return (Reply){.is_whole = true};
    if (!process_answer(ranks->process, questions, count, yeses))
        ranks->exit = EXIT_ORACLE;
    return (Reply){ranks->exit == EXIT_DONE, ranks->process->dialogue.answered};
}

/* Whatever a rank has got goes to the journal, even if its oracle then failed. */
static bool collect(const OracleRanks *ranks, int rank, Span share, const sure_question *questions,
                    uint32_t *yeses) {
    Reply reply;
    receive_from(rank, &reply, sizeof reply);
    receive_from(rank, yeses + share.begin, share.count * sizeof *yeses);
    sure_journal *journal = ranks->process->dialogue.journal;
    size_t partial = share.begin + reply.answered.question;
    for (size_t i = share.begin; i < end_of(share) && i <= partial; i++) {
        uint32_t answers = i < partial ? questions[i].repeats : reply.answered.repeat;
        sure_journal_note(journal, i, yeses[i], answers - yeses[i]);
    }
    return sure_journal_flush(journal) && reply.is_whole;
}

static bool share_round(void *context, const sure_question *questions, size_t count,
                        uint32_t *yeses) {
    OracleRanks *ranks = context;
    World *world = ranks->world;
    if (count == 0)
        return true;
    MPI_Bcast(&(RoundHeader){count, false}, sizeof(RoundHeader), MPI_BYTE, 0, MPI_COMM_WORLD);
    for (int rank = 1; rank < world->size; rank++)
        send_to(world, rank, &(size_t){share_of(world, rank, questions, count).count},
                sizeof(size_t));
    if (!holds_for_all(true))
        return false;
    for (int rank = 1; rank < world->size; rank++) {
        Span share = share_of(world, rank, questions, count);
        send_to(world, rank, questions + share.begin, share.count * sizeof *questions);
    }
    bool is_whole =
        answer_own(ranks, questions, share_of(world, 0, questions, count).count, yeses).is_whole;
    for (int rank = 1; rank < world->size; rank++)
        is_whole &= collect(ranks, rank, share_of(world, rank, questions, count), questions, yeses);
    return is_whole;
}

static void serve_round(OracleRanks *ranks) {
    size_t count;
    receive_from(0, &count, sizeof count);
    Pool pool = {0};
    sure_question *questions;
    uint32_t *yeses = NULL;
    if (ALLOCATE(&pool, &questions, count) != SURE_OK || ALLOCATE(&pool, &yeses, count) != SURE_OK)
        ranks->exit = check_status(SURE_ERROR_MEMORY, NULL);
    if (holds_for_all(ranks->exit == EXIT_DONE) && questions && yeses) {
        receive_from(0, questions, count * sizeof *questions);
        memset(yeses, 0, count * sizeof *yeses);
        Reply reply = answer_own(ranks, questions, count, yeses);
        send_to(ranks->world, 0, &reply, sizeof reply);
        send_to(ranks->world, 0, yeses, count * sizeof *yeses);
    }
    sure__pool_clear(&pool);
}

static Exit serve(World *world, const Option *given) {
    Process process = {given[ORACLE].value, .dialogue.marks_rounds = given[ORACLE_ROUNDS].value};
    OracleRanks ranks = {world, &process, EXIT_DONE};
    RoundHeader header;
    catch_signals();
    while (MPI_Bcast(&header, sizeof header, MPI_BYTE, 0, MPI_COMM_WORLD), header.count > 0)
        serve_round(&ranks);
    Exit ending = process_finish(&process, header.is_done);
    (void)holds_for_all(!process.dialogue.out_of_step);
    (void)agree(world, ranks.exit != EXIT_DONE ? ranks.exit : ending);
    release_signals();
    return agree(world, EXIT_DONE); /* rank 0 has the last word */
}

static Exit lead(World *world, HullRequest *request, OracleJob *job) {
    OracleRanks ranks = {world, &job->process, EXIT_DONE};
    sure_status status = sure_hull_from_oracle(share_round, &ranks, request->count,
                                               request->reader.dim, &job->options, &request->hull);
    MPI_Bcast(&(RoundHeader){0, status == SURE_OK}, sizeof(RoundHeader), MPI_BYTE, 0,
              MPI_COMM_WORLD);
    job->process.dialogue.out_of_step |= !holds_for_all(true);
    Exit first = agree(world, ranks.exit), own = end_oracle_job(job, status);
    return agree(world, first != EXIT_DONE ? first : own);
}

Exit hull_by_oracles(World *world, HullRequest *request) {
    if (world->rank > 0) {
        OR_EXIT(agree(world, EXIT_DONE));
        return serve(world, request->given);
    }
    OracleJob job;
    OR_EXIT(agree(world, begin_oracle_job(request->given, &request->settings, text_of(""), &job)));
    return lead(world, request, &job);
}
