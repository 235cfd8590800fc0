/* Running votes in rounds, and noticing an oracle that is worse than its bound. */
#include "oracle/vote.h"

#include "base/parallel.h"

#include <inttypes.h>
#include <math.h>

enum { CHUNK_SIZE = 512, FEWEST_IN_PARALLEL = 2 * CHUNK_SIZE };
enum { CALM_ROUNDS = 2, STRAGGLERS = 32 };

/* An oracle within its bound sets off an alarm with probability under e^-ALARM_EXPONENT at any one
 * time: under 1e-33 over 2^64 of them. An alarm ends the run with an error, never with a wrong
 * hull. */
#define ALARM_EXPONENT 120.0

enum { PLANNED_VOTES_PER_POINT = 16 };

/* An impatient oracle lets a vote take about so many times what it would at the observed rate. */
#define IMPATIENCE 6.0
#define SPARE_NATS 4.0

/* The same for a guess. */
#define GUESS_PATIENCE 4.0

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

/* A vote is overdue after `calls`, and `calls_per_lead` for each step between its thresholds. */
typedef struct {
    double calls, calls_per_lead;
} Deadline;

/* With a bound, it is Azuma's inequality. An open vote's share of yeses is near the one at which
 * its lead stands still, and each truth keeps that share away by a margin. */
static Deadline deadline_of(const Oracle *oracle) {
    const NoiseModel *noise = &oracle->noise;
    if (noise->kind != NO_RATE) {
        double stride = noise->per_yes + noise->per_no, still = noise->per_no / stride;
        double margin = fmin(still - noise->false_yes, 1 - noise->false_no - still);
        return (Deadline){fmin(2 * ALARM_EXPONENT / (margin * margin), INT32_MAX),
                          2 * noise->unit / (stride * margin)};
    }
    if (oracle->patience != IMPATIENT)
        return (Deadline){HUGE_VAL, 0};
    /* One close call can raise the observed rate a long way, and use up a small budget. */
    bool is_strict = may_stop_early(oracle->job) && oracle->guess_noise.unit > 0;
    double rate = is_strict ? oracle->guess_noise.false_yes : sure__observed_rate(oracle);
    double pace = sure__evidence_per_call(fmin(rate, HARDEST_RATE));
    double times = is_strict ? IMPATIENCE / 2 : IMPATIENCE;
    return (Deadline){times * SPARE_NATS / pace, times / 2 * noise->unit / pace};
}

static Deadline deadline_of_guesses(const NoiseModel *noise) {
    double pace = (1 - noise->false_yes - noise->false_no) * fmin(noise->per_yes, noise->per_no);
    return (Deadline){GUESS_PATIENCE, GUESS_PATIENCE * noise->unit / pace};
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

    Chunk *chunks;
    size_t chunk_count;
    size_t open; /* the votes of this round */
    Lead common;
    Deadline deadlines[2]; /* for other votes, and for guesses */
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
    BatchSize batch = sure__batch_size(&run->oracle->noise);
    VoteStats stats = {0};
    for (size_t i = 0; i < chunk->count; i++) {
        Vote *vote = &votes[chunk->open[i]];
        stats.opened += vote->rounds == 0;
        if (run->common > 0 && vote->rounds == 0)
            vote->test = (Sprt){run->common, run->common};
        questions[i] = vote->question;
        questions[i].repeats = (uint32_t)min_size(
            repeats_for(vote, noise_of(run->oracle, vote), batch, run->hurried), run->most_repeats);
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

/* Azuma's inequality again: a vote's minority is never more than its wrong answers, which must stay
 * near p of those calls. */
static sure_status sound_alarms(Oracle *oracle, bool stuck) {
    double p = fmax(oracle->noise.false_yes, oracle->noise.false_no);
    double calls = (double)oracle->repeated, minority = (double)oracle->minority;
    if (minority > p * calls + sqrt(ALARM_EXPONENT * calls / 2))
        return FAIL(oracle->job, SURE_ERROR_NOISE,
                    "at least %.3g of the oracle's %" PRIu64
                    " repeated answers were wrong, which is above the error rate of %g",
                    minority / calls, oracle->repeated, p);
    if (stuck)
        return FAIL(oracle->job, SURE_ERROR_NOISE,
                    "the answers to one question reach no clear majority, so the oracle's error "
                    "rate is above %g (observed rate: %.3g)",
                    p, sure__observed_rate(oracle));
    return SURE_OK;
}

sure_status sure__give_up_as_too_close(Oracle *oracle) {
    oracle->too_close = true;
    return FAIL(oracle->job, SURE_ERROR_NOISE,
                "some questions are too close to call: the oracle's answers to them are like a "
                "coin's (observed error rate: %.3g)",
                sure__observed_rate(oracle));
}

sure_status sure__record_stats(Oracle *oracle, VoteStats stats) {
    oracle->vote_count += stats.opened;
    oracle->minority += stats.minority;
    oracle->repeated += stats.repeated;
    if (oracle->noise.kind != NO_RATE)
        return sound_alarms(oracle, stats.stuck);
    if (!stats.stuck)
        return SURE_OK;
    sure_status status = sure__give_up_as_too_close(oracle);
    return oracle->patience == SETTLING ? unless_cut_short(oracle, status) : status;
}

/* Shares what calls are left among the votes. With none for each, all get no answer and settle. */
static sure_status ask_what_fits(VoteRun *run) {
    Oracle *oracle = run->oracle;
    run->most_repeats = (uint32_t)min_size(sure__calls_left(oracle) / run->open, UINT32_MAX);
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
    TRY(RESERVE(&oracle->job->pool, &oracle->questions, run->open));
    oracle->questions.count = run->open;
    run->common = common_lead(oracle, oracle->vote_count + run->open);
    run->deadlines[0] = deadline_of(oracle);
    if (oracle->is_guessing)
        run->deadlines[1] = deadline_of_guesses(&oracle->guess_noise);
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
                            void *context, bool hurried) {
    return hold_rounds((VoteRun){oracle, votes, count, advance, .context = context, .once = true,
                                 .hurried = hurried});
}
