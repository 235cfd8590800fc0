/* Running votes in rounds. */
#include "oracle/vote.h"

#include "base/parallel.h"
#include "oracle/alarms.h"
#include "oracle/round_cost.h"

enum { CHUNK_SIZE = 128, FEWEST_IN_PARALLEL = 2 * CHUNK_SIZE };
enum { CALM_ROUNDS = 2, STRAGGLERS = 32 };

enum { PLANNED_VOTES_PER_POINT = 16 };

/* The lead for the vote with this number, or 0 if each has its own. */
static Lead common_lead(const Oracle *oracle, uint64_t number) {
    if (oracle->common_delta == 0)
        return 0;
    double planned = PLANNED_VOTES_PER_POINT * (double)oracle->count;
    return lead_for(oracle, oracle->common_delta * sure__share_of_test((double)number, planned));
}

/* How often to ask a vote's question now. The least batch doubles for a vote that drags on, so the
 * slowest of n votes takes O(log log n) rounds.
 *
 * Once only a few stragglers are left, calls matter less than rounds. They are `hurried`: asked
 * often enough that one round most likely closes them, and rightly. */
static uint32_t repeats_for(const Vote *vote, const NoiseModel *noise, BatchSize batch,
                            bool hurried) {
    if (noise->kind != ONE_RATE)
        return sure__repeats_to_end(noise, vote->test, vote->question.repeats) << hurried;
    double drift = 1 - 2 * noise->false_yes;
    Lead missing = sprt_missing(&vote->test);
    int doublings = vote->rounds - CALM_ROUNDS;
    if (hurried && drift < 1) {
        missing = (Lead)((missing + 2 / drift) / drift) | 1;
        batch = PLAIN_BATCH;
    } else if (drift < 0.5) {
        doublings -= CALM_ROUNDS;
    }
    if (doublings > 0)
        batch.least <<= doublings;
    return repeats_at(batch, missing);
}

static bool is_overdue(const Vote *vote, const NoiseModel *noise, Deadline deadline) {
    double width = (double)vote->test.to_yes + vote->test.to_no;
    return vote->question.repeats > deadline.calls + deadline.calls_per_lead * width ||
           (noise->kind == NO_RATE && is_too_close(vote->yeses, noes_of(vote)));
}

/* Closes a vote on its majority, or if there is none, as claimed. */
static void settle(Vote *vote) {
    uint32_t noes = noes_of(vote);
    bool yes = vote->yeses == noes ? vote->claimed : vote->yeses > noes;
    vote->test = (Sprt){!yes, yes};
}

/* Each chunk of the votes lists its own open ones, so striking one off takes no pass over the
 * others. */
typedef struct {
    size_t count;
    size_t first; /* the place of its first question in the round */
    VoteStats stats;
    uint16_t open[CHUNK_SIZE];
} Chunk;

typedef struct {
    Oracle *oracle;
    Vote *votes;
    size_t count;
    Advance *advance;
    void *context;
    bool once, hurried;
    size_t urgent; /* as Urgency.last */

    Chunk *chunks;
    size_t chunk_count;
    size_t open; /* the votes of this round */
    Lead common;
    Deadline deadlines[2]; /* for other votes, and for guesses */
    Haste hastes[2][2];    /* likewise; and for other votes, and for urgent ones */
    uint32_t most_repeats; /* for one question, where the calls are running out */
} VoteRun;

static void list_open(VoteRun *run, size_t index) {
    Chunk *chunk = &run->chunks[index];
    const Vote *votes = run->votes + index * CHUNK_SIZE;
    size_t size = min_size(CHUNK_SIZE, run->count - index * CHUNK_SIZE), count = 0;
    for (size_t i = 0; i < size; i++) {
        chunk->open[count] = (uint16_t)i;
        count += is_open(&votes[i]);
    }
    chunk->count = count;
}

static bool is_guess(const Oracle *oracle, const Vote *vote) {
    return oracle->is_guessing && !vote->is_proof;
}

static const NoiseModel *noise_of(const Oracle *oracle, const Vote *vote) {
    return is_guess(oracle, vote) ? &oracle->guess_noise : &oracle->noise;
}

static void gather(VoteRun *run, size_t index) {
    Chunk *chunk = &run->chunks[index];
    Vote *votes = run->votes + index * CHUNK_SIZE;
    sure_question *questions = run->oracle->questions.items + chunk->first;
    const Vote *first_urgent = run->votes + run->count - run->urgent;
    BatchSize batch = sure__batch_size(&run->oracle->noise);
    VoteStats stats = {0};
    for (size_t i = 0; i < chunk->count; i++) {
        Vote *vote = &votes[chunk->open[i]];
        stats.opened += vote->rounds == 0;
        if (run->common > 0 && vote->rounds == 0)
            vote->test = (Sprt){run->common, run->common};
        questions[i] = vote->question;
        uint32_t repeats = repeats_for(vote, noise_of(run->oracle, vote), batch, run->hurried);
        const Haste *haste = &run->hastes[is_guess(run->oracle, vote)][vote >= first_urgent];
        if (haste->spare > 0)
            repeats = sure__hasty_repeats(
                haste, vote->test, vote->lead == 0 ? vote->claimed : vote->lead > 0, repeats);
        questions[i].repeats = (uint32_t)min_size(repeats, run->most_repeats);
        add_calls(&stats.calls, questions[i].repeats, vote->is_proof);
    }
    chunk->stats = stats;
}

static uint32_t minority_of(const Vote *vote) {
    return (uint32_t)min_size(vote->yeses, noes_of(vote));
}

/* A vote that is still open closes on its majority if it is overdue and may. Returns whether it
 * holds up its stage. One that has had no answer this round has run out of calls. */
static bool check_deadline(const VoteRun *run, Vote *vote, bool was_asked) {
    const Oracle *oracle = run->oracle;
    bool guess = is_guess(oracle, vote);
    if (was_asked && !is_overdue(vote, noise_of(oracle, vote), run->deadlines[guess]))
        return false;
    if (guess || oracle->patience == SETTLING)
        settle(vote);
    return was_asked && !guess;
}

/* Counts the answers, moves on the tasks whose votes close, and strikes off those that are done. */
static void tally(VoteRun *run, size_t index) {
    Chunk *chunk = &run->chunks[index];
    const Oracle *oracle = run->oracle;
    const sure_question *questions = oracle->questions.items + chunk->first;
    const uint32_t *yeses = oracle->yeses.items + chunk->first;
    VoteStats stats = chunk->stats;
    size_t kept = 0;
    for (size_t i = 0; i < chunk->count; i++) {
        size_t task = index * CHUNK_SIZE + chunk->open[i];
        Vote *vote = &run->votes[task];
        uint32_t repeats = questions[i].repeats;
        stats.minority -= minority_of(vote);
        ASSERT(is_open(vote) && yeses[i] <= repeats);
        vote->question.repeats += repeats;
        vote->yeses += yeses[i];
        Lead lead = lead_of(noise_of(oracle, vote), vote->yeses, noes_of(vote));
        sprt_advance(&vote->test, lead - vote->lead);
        vote->lead = lead;
        vote->rounds = (uint8_t)min_size(vote->rounds + 1U, UINT8_MAX);
        stats.repeated += repeats > 1 || vote->test.to_yes + vote->test.to_no > 2 ? repeats : 0;
        stats.minority += minority_of(vote);
        if (is_open(vote))
            stats.stuck |= check_deadline(run, vote, repeats > 0);
        if (!is_open(vote) && run->advance)
            run->advance(run->context, task, vote);
        chunk->open[kept] = chunk->open[i];
        kept += is_open(vote);
    }
    chunk->count = kept;
    chunk->stats = stats;
}

typedef struct {
    VoteRun *run;
    void (*step)(VoteRun *run, size_t index);
} ChunkPass;

static void pass_piece(void *context, size_t begin, size_t end) {
    const ChunkPass *pass = context;
    for (size_t index = begin; index < end; index++)
        pass->step(pass->run, index);
}

/* Takes each chunk through one step, in pieces of about as much work as a full chunk. */
static void each_chunk(VoteRun *run, void (*step)(VoteRun *run, size_t index)) {
    size_t grain = run->open < FEWEST_IN_PARALLEL ? run->chunk_count : run->count / run->open;
    sure__parallel_for(run->oracle->job, run->chunk_count, grain, pass_piece,
                       &(ChunkPass){run, step});
}

/* Gives each chunk its place in the round, and returns the number of open votes. */
static size_t line_up(const VoteRun *run) {
    size_t open = 0;
    for (size_t index = 0; index < run->chunk_count; index++) {
        run->chunks[index].first = open;
        open += run->chunks[index].count;
    }
    return open;
}

static VoteStats total_stats(const VoteRun *run) {
    VoteStats total = {0};
    for (size_t index = 0; index < run->chunk_count; index++)
        add_stats(&total, run->chunks[index].stats);
    return total;
}

/* Shares what calls are left among the votes. With none for each, all get no answer and settle. */
static sure_status ask_what_fits(VoteRun *run) {
    Oracle *oracle = run->oracle;
    run->most_repeats = (uint32_t)min_count(sure__calls_left(oracle) / run->open, UINT32_MAX);
    each_chunk(run, gather);
    if (run->most_repeats > 0)
        return sure__oracle_ask(oracle, total_stats(run).calls);
    oracle->job->stats.proof = SURE_UNPROVED_LIMIT;
    TRY(RESERVE(&oracle->job->pool, &oracle->yeses, run->open));
    memset(oracle->yeses.items, 0, run->open * sizeof *oracle->yeses.items);
    return SURE_OK;
}

static sure_status hold_round(VoteRun *run) {
    Oracle *oracle = run->oracle;
    TRY(RENEW(&oracle->job->pool, &oracle->questions, run->open));
    oracle->questions.count = run->open;
    run->common = common_lead(oracle, oracle->vote_count + run->open);
    run->deadlines[0] = sure__deadline(oracle);
    if (oracle->is_guessing)
        run->deadlines[1] = sure__deadline_of_guesses(&oracle->guess_noise);
    for (int i = 0; i < 4 && oracle->job->options.round_cost > 0; i++)
        run->hastes[i / 2][i % 2] = sure__haste(
            oracle, i / 2 && oracle->is_guessing ? &oracle->guess_noise : &oracle->noise,
            i % 2 ? max_size(run->urgent, 1) : run->open);
    run->most_repeats = UINT32_MAX;
    each_chunk(run, gather);
    Calls calls = total_stats(run).calls;
    bool fits = oracle->patience != SETTLING || !may_stop_early(oracle->job) ||
                calls.all <= sure__calls_left(oracle);
    TRY(fits ? sure__oracle_ask(oracle, calls) : ask_what_fits(run));
    each_chunk(run, tally);
    return sure__record_stats(oracle, total_stats(run));
}

static sure_status hold_rounds(VoteRun run) {
    Pool *pool = &run.oracle->job->pool;
    if (run.count == 0)
        return SURE_OK;
    if (run.count >= NO_ID)
        return SURE_ERROR_TOO_LARGE;
    run.chunk_count = piece_count(run.count, CHUNK_SIZE);
    TRY(ALLOCATE(pool, &run.chunks, run.chunk_count));
    run.open = run.count;
    each_chunk(&run, list_open);
    for (size_t started = 0; (run.open = line_up(&run)) > 0;) {
        started = max_size(started, run.open);
        run.hurried |= run.open * STRAGGLERS < started;
        TRY(hold_round(&run));
        if (run.once)
            break;
    }
    FREE(pool, run.chunks);
    return SURE_OK;
}

sure_status sure__run_tasks(Oracle *oracle, Vote *votes, size_t count, Advance *advance,
                            void *context) {
    return hold_rounds((VoteRun){oracle, votes, count, advance, .context = context});
}

sure_status sure__run_round(Oracle *oracle, Vote *votes, size_t count, Advance *advance,
                            void *context, Urgency urgency) {
    return hold_rounds((VoteRun){oracle, votes, count, advance, .context = context, .once = true,
                                 .hurried = urgency.all, .urgent = urgency.last});
}
