/* States with similar posteriors share a table entry; no guarantee rests on posteriors.
 * States that are proving a witness never do: their key holds the simplex, the sides touched, the
 * claim, and how many claims have held. So each path to a DISCARD comes from a BEGIN_TRY through
 * every claim of that witness, each at the try's full lead. */
#include "noisy/sift/transition_table.h"

#include "base/parallel.h"

enum { GRAIN = 32 };

/* The table starts with room for so many. */
enum { STATES_PER_SIMPLEX = 48, SPARE_STATES = 1 << 16 };

/* Odds are told apart in steps of 2^GRADE_BITS, which is about what one answer does to them. Those
 * under 2^-FAINTEST are as good as none, and those over 2^(30 - FAINTEST) as good as certain. */
enum { GRADE_BITS = 3, FAINTEST = 6 };

/* The odds of a side against the inside, as a number under 16. */
static uint32_t grade_of(const Posterior *posterior, int side) {
    float odds = posterior->chances[side] / posterior->chances[INSIDE] * (1 << FAINTEST);
    size_t bits = bit_length(odds < 0x1p30F ? (size_t)odds : 1U << 30);
    return (uint32_t)((bits + GRADE_BITS - 1) / GRADE_BITS);
}

/* All that matters of a state beside its simplex, four bits to a field. */
static uint32_t key_of(const WalkerState *state) {
    const Walker *walker = &state->walker;
    uint32_t key = 0;
    if (walker->phase == SEARCHING) {
        for (int side = 0; side < INSIDE; side++)
            key = key << 4 | grade_of(&walker->posterior, side);
        key = key << 4 | state->walk.side;
    } else if (walker->phase != STOPPED) {
        key = walker->witness.touching;
        key = key << 4 | (walker->phase == PROVEN ? 0 : walker->claim);
        key = key << 4 | (walker->phase == PROVING ? walker->proved : 0);
    }
    return key << 4 | walker->phase;
}

static Id *chain_for(const TransitionTable *transitions, Id simplex, uint32_t key) {
    size_t hash = (size_t)random_bits(&(Random){(uint64_t)simplex << 32 | key});
    return &transitions->newest[hash & (transitions->chains - 1)];
}

/* Among the transitions from `oldest` on. */
static Id look_up(const TransitionTable *transitions, Id simplex, uint32_t key, Id oldest) {
    const StateKey *keys = transitions->keys.items;
    Id at = *chain_for(transitions, simplex, key);
    while (at >= oldest && (keys[at].key != key || keys[at].simplex != simplex))
        at = keys[at].next;
    return at >= oldest ? at : UNKNOWN_STATE;
}

/* A try's first claim is the doubtful one, and is rejected early as in walker.c. The others hardly
 * ever fail, and a vote that is not ready to reject them takes half the rounds. */
static Transition transition_of(const WalkerSettings *settings, const WalkerState *state) {
    const Walker *walker = &state->walker;
    Transition transition = {.action = GIVE_UP};
    if (is_asking(walker)) {
        Vote vote;
        sure__walker_ask(settings, &state->walk, walker, &vote);
        transition.action = begins_try(walker) ? BEGIN_TRY : ASK;
        transition.kind = (uint8_t)vote.question.kind;
        transition.lead = vote.claimed ? vote.test.to_no : vote.test.to_yes;
        memcpy(transition.points, vote.question.index, sizeof transition.points);
        transition.needs_proof_lead[vote.claimed] = walker->phase == PROVING;
        transition.needs_proof_lead[!vote.claimed] =
            walker->phase == PROVING && !begins_try(walker);
    } else if (walker->phase == PROVEN) {
        transition.action = DISCARD;
        transition.touching = walker->witness.touching;
        memcpy(transition.points, walker->witness.corners, sizeof transition.points);
    }
    return transition;
}

/* Where one answer leads. */
typedef struct {
    Id simplex, transition;
    uint32_t key;
    bool is_first; /* no earlier answer has led there */
} Successor;

typedef struct {
    const TransitionTable *transitions;
    const Id *answers;
    Successor *successors;
    WalkerState *states; /* for each of those */
} Extension;

/* The retry counters are reset before a state is looked up, so that more states coincide. The table
 * therefore has cycles, and whoever follows it must limit the steps. */
static void find_successor(void *context, size_t i) {
    const Extension *extension = context;
    const TransitionTable *transitions = extension->transitions;
    Id from = extension->answers[i] / 2;
    Lead lead = transitions->rows.items[from].lead;
    WalkerState *state = &extension->states[i];
    *state = transitions->states.items[from];
    sure__walker_advance(transitions->settings, &state->walk, &state->walker,
                         extension->answers[i] % 2 ? lead : -lead);
    state->walk.steps = state->walk.retries = state->walker.posterior.answers = 0;
    Id simplex = state->walk.simplex;
    uint32_t key = key_of(state);
    extension->successors[i] =
        (Successor){simplex, look_up(transitions, simplex, key, UNKNOWN_STATE + 1), key, false};
}

static sure_status add_key(TransitionTable *transitions, Id simplex, uint32_t key) {
    if (transitions->keys.count >= NO_ID / 2)
        return SURE_ERROR_TOO_LARGE;
    Id *newest = chain_for(transitions, simplex, key);
    TRY(PUSH(&transitions->job->pool, &transitions->keys, (StateKey){simplex, key, *newest}));
    *newest = (Id)transitions->keys.count - 1;
    return SURE_OK;
}

static void enter_successor(void *context, size_t i) {
    const Extension *extension = context;
    const TransitionTable *transitions = extension->transitions;
    Successor successor = extension->successors[i];
    Id answer = extension->answers[i];
    if (successor.is_first) {
        transitions->states.items[successor.transition] = extension->states[i];
        transitions->rows.items[successor.transition] =
            transition_of(transitions->settings, &extension->states[i]);
    }
    __atomic_store_n(&transitions->rows.items[answer / 2].next[answer % 2], successor.transition,
                     __ATOMIC_RELAXED);
}

sure_status sure__transitions_extend(TransitionTable *transitions, const Id *answers,
                                     size_t count) {
    Job *job = transitions->job;
    Extension extension = {transitions, .answers = answers};
    Id oldest = (Id)transitions->rows.count;
    if (count == 0)
        return SURE_OK;
    TRY(ALLOCATE(&job->pool, &extension.successors, count));
    TRY(ALLOCATE(&job->pool, &extension.states, count));
    for_each(job, count, GRAIN, find_successor, &extension);
    for (Successor *next = extension.successors; next < extension.successors + count; next++) {
        if (next->transition != UNKNOWN_STATE)
            continue;
        next->is_first = look_up(transitions, next->simplex, next->key, oldest) == UNKNOWN_STATE;
        if (next->is_first)
            TRY(add_key(transitions, next->simplex, next->key));
        next->transition = look_up(transitions, next->simplex, next->key, oldest);
    }
    TRY(EXTEND(&job->pool, &transitions->rows, transitions->keys.count - oldest));
    TRY(EXTEND(&job->pool, &transitions->states, transitions->keys.count - oldest));
    for_each(job, count, GRAIN, enter_successor, &extension);
    FREE(&job->pool, extension.successors, extension.states);
    return SURE_OK;
}

static sure_status add_transition(TransitionTable *transitions, const WalkerState *state) {
    Pool *pool = &transitions->job->pool;
    TRY(add_key(transitions, state->walk.simplex, key_of(state)));
    TRY(PUSH(pool, &transitions->rows, transition_of(transitions->settings, state)));
    return PUSH(pool, &transitions->states, *state);
}

sure_status sure__transitions_start(TransitionTable *transitions, Job *job,
                                    const WalkerSettings *settings) {
    size_t room = STATES_PER_SIMPLEX * settings->triangulation->simplices.count + SPARE_STATES;
    *transitions = (TransitionTable){job, settings, .chains = (size_t)1 << bit_length(room / 8),
                                     .first = UNKNOWN_STATE + 1};
    TRY(ALLOCATE_FILLED_BY(job, &transitions->newest, transitions->chains, 0));
    TRY(RESERVE(&job->pool, &transitions->rows, room));
    TRY(RESERVE(&job->pool, &transitions->states, room));
    TRY(RESERVE(&job->pool, &transitions->keys, room));
    WalkerState state = {walk_from_root(NO_ID), {.phase = STOPPED}};
    TRY(add_transition(transitions, &state)); /* UNKNOWN_STATE */
    sure__walk_resume(settings->triangulation, &state.walk);
    sure__walker_begin(settings, &state.walk, &state.walker);
    return add_transition(transitions, &state);
}

void sure__transitions_release(TransitionTable *transitions) {
    FREE(&transitions->job->pool, transitions->rows.items, transitions->states.items,
         transitions->keys.items, transitions->newest);
}
