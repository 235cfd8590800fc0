/* Eliminating many points through a triangulation that stands still.
 *
 * Nothing is inserted meanwhile, so the walks can follow a transition table, and the order of the
 * points is free. Each group of walkers takes one range of the points, and a walker that is done
 * starts on its group's next point. So a walker's state and question stay in one place, a round is
 * one pass beside the oracle's, and whatever is stored by index is read in order.
 *
 * Each transition is one sequential test (oracle/sprt.h), and each try has its lead from the
 * witness table. A walk that is handed back to the incremental construction begins a new try there.
 *
 * Rounds: those of POINTS_PER_WALKER walks, one after another. */
#include "noisy/sift/elimination.h"

#include "base/collect.h"
#include "noisy/sift/transition_table.h"
#include "oracle/alarms.h"

/* Fewer walkers keep to the cache, and more take fewer rounds. */
enum { GROUP_SIZE = 512, POINTS_PER_WALKER = 32, FEWEST_GROUPS = 16, PIECES = 16 };

/* So many walkers have a bit each in one word. */
enum { BLOCK = 64 };

/* A walk is handed back after so many rounds, and all are once only one in so many is left. */
enum { MOST_ROUNDS = 512, STRAGGLERS = 32 };

typedef struct {
    Id point;      /* NO_ID if it needs one */
    Id transition; /* whose vote it holds, */
    Id next[2];    /* and a copy of what follows that, which may be out of date */
    Sprt test;
    Lead accept; /* the lead of the point's latest try */
    int16_t rounds_left;
    bool is_proof;
} BulkWalker;

/* A walker halts, with no question, where it needs what its group cannot do alone. */
typedef struct {
    Span supply;     /* the points that it has yet to start */
    VoteStats stats; /* the answers of the last round, and the calls of the next */
    size_t discarded, halted_count;
    Id halted[GROUP_SIZE];
} WalkerGroup;

typedef struct {
    WitnessTable *table;
    Incremental *hull;
    const Id *points;
    BatchSize batch;
    TransitionTable transitions;
    BulkWalker *walkers;
    sure_question *questions; /* the oracle's: one for each walker */
    WalkerGroup *groups;
    size_t group_count;
    Ids unknown;  /* the answers for which the table has to be extended */
    bool drained; /* every point has been started */
} BulkElimination;

/* Starts the test of a transition that asks, and adds the calls of its first round. */
static inline void begin_transition(const Transition *rows, Id id, BatchSize batch,
                                    BulkWalker *walker, sure_question *question, Calls *calls) {
    const Transition *transition = &rows[id];
    Id point = walker->point, index[4];
    for (int i = 0; i < 4; i++)
        index[i] = transition->points[i] & (point | -(Id)(transition->points[i] != NO_ID));
    Lead more = walker->accept - transition->lead;
    Sprt test = {transition->lead + transition->needs_proof_lead[1] * more,
                 transition->lead + transition->needs_proof_lead[0] * more};
    uint32_t repeats = repeats_at(batch, sprt_missing(&test));
    bool is_proof = transition->needs_proof_lead[0] | transition->needs_proof_lead[1];

    walker->transition = id;
    memcpy(walker->next, transition->next, sizeof walker->next);
    walker->test = test;
    walker->is_proof = is_proof;
    question->kind = transition->kind;
    question->repeats = repeats;
    memcpy(question->index, index, sizeof index);
    add_calls(calls, repeats, is_proof);
}

/* The transition that a walker's answers have led to: its own while the test goes on. */
static Id destination(const BulkElimination *bulk, const BulkWalker *walker) {
    const Transition *transition = &bulk->transitions.rows.items[walker->transition];
    return sprt_missing(&walker->test) > 0 ? walker->transition
                                           : transition->next[sprt_said_yes(&walker->test)];
}

/* Frees a walker of its point if it has come to a proof that allows it. */
static void try_to_discard(const BulkElimination *bulk, WalkerGroup *group, BulkWalker *walker,
                           const Transition *transition) {
    if (transition->action != DISCARD)
        return;
    SimplexWitness witness = {.lead = walker->accept, .touching = transition->touching};
    memcpy(witness.corners, transition->points, sizeof witness.corners);
    if (later_duplicate(&witness, bulk->table->orientation, walker->point) < 0) {
        discard_point(bulk->table, walker->point, &witness);
        group->discarded++;
        walker->point = NO_ID;
    }
}

/* Takes a walker whose vote has closed, or that needs a point, to its next question. Returns false
 * if it halts; so does a second call, unless the table or the supply has grown. */
static bool move_on(const BulkElimination *bulk, WalkerGroup *group, size_t task) {
    BulkWalker *walker = &bulk->walkers[task];
    Id id = destination(bulk, walker);
    if (walker->point != NO_ID)
        try_to_discard(bulk, group, walker, &bulk->transitions.rows.items[id]);
    if (walker->point == NO_ID) {
        if (group->supply.count == 0)
            return false;
        group->supply.count--;
        id = bulk->transitions.first;
        *walker = (BulkWalker){bulk->points[group->supply.begin++], id, .test = {1, 1},
                               .rounds_left = MOST_ROUNDS};
    }
    Action action = bulk->transitions.rows.items[id].action;
    if (action >= DISCARD || walker->rounds_left < 0 ||
        (action == BEGIN_TRY && !begin_try(bulk->table, walker->point, &walker->accept)))
        return false;
    begin_transition(bulk->transitions.rows.items, id, bulk->batch, walker, &bulk->questions[task],
                     &group->stats.calls);
    return true;
}

/* Counts the answers of up to BLOCK walkers, and asks on where a vote is still open. Returns a bit
 * for each of the others, whose vote has closed or whose time is up, and sets the transition that
 * each seems to go on to. Which they are is up to chance, so neither a branch nor an address of a
 * store depends on it. */
static uint64_t count_answers(const BulkElimination *bulk, size_t first, size_t count, Id *next,
                              VoteStats *stats) {
    const uint32_t *yeses = bulk->hull->oracle->yeses.items + first;
    const Transition *rows = bulk->transitions.rows.items;
    BulkWalker *walkers = bulk->walkers + first;
    sure_question *questions = bulk->questions + first;
    BatchSize batch = bulk->batch;
    VoteStats sum = {0};
    uint64_t movers = 0;
    for (size_t i = count; i-- > 0;) {
        BulkWalker *walker = &walkers[i];
        uint32_t repeats = questions[i].repeats, yes = yeses[i], no = repeats - yes;
        sum.repeated += repeats - (repeats == 1);
        sum.minority += no < yes ? no : yes;
        Lead gain = (Lead)yes - (Lead)no;
        sprt_advance(&walker->test, gain);
        Lead missing = sprt_missing(&walker->test);
        uint32_t moves = (uint32_t)((missing - 1) | --walker->rounds_left) >> 31;
        questions[i].repeats = repeats_at(batch, missing) & (moves - 1);
        add_calls(&sum.calls, questions[i].repeats, walker->is_proof);
        next[i] = walker->next[gain > 0];
        __builtin_prefetch(&rows[next[i]]);
        movers = 2 * movers + moves;
    }
    sum.opened = (uint64_t)__builtin_popcountll(movers);
    add_stats(stats, sum);
    return movers;
}

/* Most moves only lead to the next vote. Makes those, and returns the bits of the others. */
static uint64_t make_plain_moves(const BulkElimination *bulk, size_t first, uint64_t movers,
                                 const Id *next, VoteStats *stats) {
    const Transition *rows = bulk->transitions.rows.items;
    BulkWalker *walkers = bulk->walkers + first;
    sure_question *questions = bulk->questions + first;
    BatchSize batch = bulk->batch;
    uint64_t others = 0;
    Calls calls = stats->calls;
    for (uint64_t left = movers; left != 0; left &= left - 1) {
        int i = __builtin_ctzll(left);
        others |= (uint64_t)((rows[next[i]].action != ASK) | (walkers[i].rounds_left < 0)) << i;
    }
    for (uint64_t left = movers & ~others; left != 0; left &= left - 1) {
        int i = __builtin_ctzll(left);
        begin_transition(rows, next[i], batch, &walkers[i], &questions[i], &calls);
    }
    stats->calls = calls;
    return others;
}

static void step_group(void *context, size_t begin, size_t end) {
    const BulkElimination *bulk = context;
    WalkerGroup *group = &bulk->groups[begin / GROUP_SIZE];
    for (size_t first = begin; first < end; first += BLOCK) {
        Id next[BLOCK];
        uint64_t movers =
            count_answers(bulk, first, min_size(BLOCK, end - first), next, &group->stats);
        movers = make_plain_moves(bulk, first, movers, next, &group->stats);
        for (; movers != 0; movers &= movers - 1) {
            size_t task = first + (size_t)__builtin_ctzll(movers);
            if (!move_on(bulk, group, task))
                group->halted[group->halted_count++] = (Id)task;
        }
    }
}

/* Gives a group that has run dry half of the largest supply. False if no point is left. */
static bool replenish(BulkElimination *bulk, WalkerGroup *dry) {
    if (bulk->drained)
        return false;
    Span *largest = &dry->supply;
    for (size_t i = 0; i < bulk->group_count; i++)
        if (bulk->groups[i].supply.count > largest->count)
            largest = &bulk->groups[i].supply;
    size_t half = (largest->count + 1) / 2;
    largest->count -= half;
    dry->supply = (Span){end_of(*largest), half};
    bulk->drained = half == 0;
    return !bulk->drained;
}

/* Leaves a walker's point to the incremental construction, at the simplex that it has reached. */
static sure_status hand_back(const BulkElimination *bulk, BulkWalker *walker, Pool *pool,
                             Walks *backlog) {
    Walk walk = bulk->transitions.states.items[destination(bulk, walker)].walk;
    walk.point = walker->point;
    walker->point = NO_ID;
    return PUSH(pool, backlog, walk);
}

static sure_status list_unknown(void *context, Job *own, size_t g, void *array) {
    const BulkElimination *bulk = context;
    const WalkerGroup *group = &bulk->groups[g];
    Ids *unknown = array;
    for (size_t i = 0; i < group->halted_count; i++) {
        const BulkWalker *walker = &bulk->walkers[group->halted[i]];
        if (walker->point != NO_ID && destination(bulk, walker) == UNKNOWN_STATE)
            TRY(PUSH(&own->pool, unknown, 2 * walker->transition + sprt_said_yes(&walker->test)));
    }
    return SURE_OK;
}

/* Afterwards, a walker is halted only for want of a point. */
static sure_status restart_group(void *context, Job *own, size_t g, void *backlog) {
    const BulkElimination *bulk = context;
    WalkerGroup *group = &bulk->groups[g];
    size_t kept = 0;
    for (size_t i = 0; i < group->halted_count; i++) {
        Id task = group->halted[i];
        bool moves;
        while (!(moves = move_on(bulk, group, task)) && bulk->walkers[task].point != NO_ID)
            TRY(hand_back(bulk, &bulk->walkers[task], &own->pool, backlog));
        group->halted[kept] = task;
        kept += !moves;
    }
    group->halted_count = kept;
    return SURE_OK;
}

/* Finds a halted walker a point, or if none is left, puts the last in its place. */
static sure_status restart(BulkElimination *bulk, WalkerGroup *group, size_t task) {
    BulkWalker *walker = &bulk->walkers[task];
    while (!move_on(bulk, group, task)) {
        if (walker->point != NO_ID) {
            TRY(hand_back(bulk, walker, &bulk->transitions.job->pool, &bulk->hull->backlog));
        } else if (!replenish(bulk, group)) {
            size_t last = --bulk->hull->oracle->questions.count;
            *walker = bulk->walkers[last];
            bulk->questions[task] = bulk->questions[last];
            break;
        }
    }
    return SURE_OK;
}

/* Restarts the halted walkers, and adds up what the groups report. It goes from the last walker
 * down, so one that is moved to fill a gap is never still halted. */
static sure_status review(BulkElimination *bulk, VoteStats *total) {
    Job *job = bulk->transitions.job;
    size_t grain = piece_count(bulk->group_count, PIECES);
    bulk->unknown.count = 0;
    TRY(COLLECT(job, bulk->group_count, grain, list_unknown, bulk, &bulk->unknown, NULL));
    TRY(sure__transitions_extend(&bulk->transitions, bulk->unknown.items, bulk->unknown.count));
    TRY(COLLECT(job, bulk->group_count, grain, restart_group, bulk, &bulk->hull->backlog, NULL));
    *total = (VoteStats){0};
    for (size_t i = bulk->group_count; i-- > 0;) {
        WalkerGroup *group = &bulk->groups[i];
        while (group->halted_count > 0)
            TRY(restart(bulk, group, group->halted[--group->halted_count]));
        add_stats(total, group->stats);
        bulk->table->discarded += group->discarded;
        bulk->hull->settled += group->discarded;
        group->stats = (VoteStats){0};
        group->discarded = 0;
    }
    return SURE_OK;
}

static sure_status hold_rounds(BulkElimination *bulk) {
    Oracle *oracle = bulk->hull->oracle;
    Job *job = oracle->job;
    size_t stragglers = oracle->questions.count / STRAGGLERS;
    for (;;) {
        VoteStats stats;
        TRY(review(bulk, &stats));
        TRY(sure__record_stats(oracle, stats));
        if (oracle->questions.count <= stragglers)
            break;
        job->progress.done = min_size(bulk->hull->settled, job->progress.total);
        TRY(sure__oracle_ask(oracle, stats.calls));
        sure__parallel_for(job, oracle->questions.count, GROUP_SIZE, step_group, bulk);
    }
    for (size_t task = 0; task < oracle->questions.count; task++)
        TRY(hand_back(bulk, &bulk->walkers[task], &job->pool, &bulk->hull->backlog));
    return SURE_OK;
}

/* Each group starts with an equal share of the points, and with all its walkers halted. */
static sure_status lay_out_groups(BulkElimination *bulk, size_t count) {
    Oracle *oracle = bulk->hull->oracle;
    Pool *pool = &oracle->job->pool;
    bulk->group_count = max_size(count / POINTS_PER_WALKER / GROUP_SIZE, FEWEST_GROUPS);
    size_t walkers = bulk->group_count * GROUP_SIZE;
    TRY(ALLOCATE(pool, &bulk->groups, bulk->group_count));
    TRY(ALLOCATE(pool, &bulk->walkers, walkers));
    TRY(RESERVE(pool, &oracle->questions, walkers));
    oracle->questions.count = walkers;
    bulk->questions = oracle->questions.items;
    for (size_t i = 0, begin = 0; i < bulk->group_count; i++) {
        WalkerGroup *group = &bulk->groups[i];
        *group = (WalkerGroup){.supply = {begin, (count - begin) / (bulk->group_count - i)}};
        begin = end_of(group->supply);
        for (size_t task = i * GROUP_SIZE; task < (i + 1) * GROUP_SIZE; task++) {
            bulk->walkers[task] = (BulkWalker){.point = NO_ID};
            group->halted[group->halted_count++] = (Id)task;
        }
    }
    return SURE_OK;
}

static void shuffle_walks(Random *random, Walks *walks) {
    for (size_t left = walks->count; left > 1; left--) {
        Walk *drawn = &walks->items[random_below(random, left)], held = *drawn;
        *drawn = walks->items[left - 1];
        walks->items[left - 1] = held;
    }
}

sure_status sure__eliminate_in_bulk(Elimination *elimination, Incremental *hull, const Id *points,
                                    size_t count) {
    Job *job = hull->oracle->job;
    BulkElimination bulk = {&elimination->table, hull, points,
                            .batch = sure__batch_size(&hull->oracle->noise)};
    TRY(sure__transitions_start(&bulk.transitions, job, &elimination->settings));
    TRY(lay_out_groups(&bulk, count));
    TRY(hold_rounds(&bulk));
    shuffle_walks(&job->random, &hull->backlog);
    sure__job_count(job, "eliminated in bulk", count - hull->backlog.count);
    sure__transitions_release(&bulk.transitions);
    FREE(&job->pool, bulk.walkers, bulk.groups, bulk.unknown.items);
    return SURE_OK;
}
