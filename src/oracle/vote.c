/* Running ballots in rounds, and noticing an oracle that is worse than its bound. */
#include "oracle/vote.h"

#include "base/parallel.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum { PRECINCT_SIZE = 512, FEWEST_IN_PARALLEL = 2 * PRECINCT_SIZE };
enum { CALM_ROUNDS = 2, STRAGGLERS = 32 };

/* An oracle within its bound sets off an alarm with probability under e^-SURPRISE at any one time:
 * under 1e-33 over 2^64 of them. An alarm ends the run with an error, never with a wrong hull. */
#define SURPRISE 120.0

/* Asks for just the lead that is missing. */
#define PLAIN_PACE ((Pace){1 << STRETCH_BITS, 1})

Lead lead_for(const Oracle *oracle, double error) {
    double p = oracle->job->options.error_rate;
    if (p == 0)
        return 1;
    double lead = ceil(log(error) / (log(p) - log1p(-p)) * (1 + 0x1p-40));
    return lead < 1 ? 1 : (Lead)lead;
}

Blend blend_for(const Oracle *oracle, double error) {
    double p = oracle->job->options.error_rate, ratio = p / (1 - p);
    Lead lead = lead_for(oracle, error);
    if (lead == 1)
        return (Blend){1, 1};
    double shorter = pow(ratio, lead - 1);
    return (Blend){lead, (1 - error / shorter) / (1 - ratio) + 0x1p-30};
}

/* The lead for the vote with this number, when all share one delta and their count is not known
 * beforehand. The first N = 16 n take half of it in equal parts. Vote t > N takes the part
 * sqrt(N) / (4 t^1.5), and those add up to less than the other half. */
static Lead common_lead(const Oracle *oracle, uint64_t number) {
    double planned = 16 * (double)oracle->count, t = (double)number;
    double part = t <= planned ? 1 / (2 * planned) : sqrt(planned / t) / (4 * t);
    return lead_for(oracle, oracle->common_delta * part);
}

/* The lead that is missing cannot overshoot, but near p = 1/2 it would take thousands of rounds. So
 * there a round asks for half of the calls that it is expected to take, and no fewer than can move
 * the lead at all. */
Pace pace_of(const Oracle *oracle) {
    double drift = 1 - 2 * oracle->job->options.error_rate;
    if (drift >= 0.5)
        return PLAIN_PACE;
    return (Pace){(uint32_t)((1 << STRETCH_BITS) / (2 * drift)),
                  (uint32_t)ceil(0.1 / (drift * drift))};
}

/* How often to ask a ballot's question now. The pace's least number doubles for a ballot that drags
 * on, so the slowest of n ballots takes O(log log n) rounds.
 *
 * Once only a few stragglers are left, calls matter less than rounds. They are `hurried`: asked
 * often enough that one round most likely closes them, and rightly. */
static uint32_t repeats_for(const Ballot *ballot, Pace pace, double drift, bool hurried) {
    Lead to_yes = ballot->yes_at - ballot->lead, to_no = ballot->no_at + ballot->lead;
    Lead missing = to_yes < to_no ? to_yes : to_no;
    int doublings = ballot->rounds - CALM_ROUNDS;
    if (hurried && drift < 1) {
        missing = (Lead)((missing + 2 / drift) / drift) | 1;
        pace = PLAIN_PACE;
    } else if (drift < 0.5) {
        doublings -= CALM_ROUNDS;
    }
    if (doublings > 0)
        pace.least <<= doublings;
    return repeats_at(pace, missing);
}

/* Each precinct lists its own open ballots, so striking one off takes no pass over the others. */
typedef struct {
    size_t count;
    size_t first; /* the place of its first question in the round */
    Returns returns;
    uint16_t open[PRECINCT_SIZE];
} Precinct;

typedef struct {
    Oracle *oracle;
    Ballot *ballots;
    size_t count;
    Advance *advance;
    void *context;
    bool once, hurried;

    Precinct *precincts;
    size_t precinct_count;
    size_t open; /* the ballots of this round */
    Lead common;
} Poll;

static void list_open(Poll *poll, size_t index) {
    Precinct *precinct = &poll->precincts[index];
    const Ballot *ballots = poll->ballots + index * PRECINCT_SIZE;
    size_t size = min_size(PRECINCT_SIZE, poll->count - index * PRECINCT_SIZE), count = 0;
    for (size_t i = 0; i < size; i++) {
        precinct->open[count] = (uint16_t)i;
        count += is_open(&ballots[i]);
    }
    precinct->count = count;
}

static void gather(Poll *poll, size_t index) {
    Precinct *precinct = &poll->precincts[index];
    Ballot *ballots = poll->ballots + index * PRECINCT_SIZE;
    sure_question *questions = poll->oracle->questions.items + precinct->first;
    double drift = 1 - 2 * poll->oracle->job->options.error_rate;
    Pace pace = pace_of(poll->oracle);
    Returns returns = {0};
    for (size_t i = 0; i < precinct->count; i++) {
        Ballot *ballot = &ballots[precinct->open[i]];
        returns.opened += ballot->rounds == 0;
        if (poll->common > 0 && ballot->rounds == 0)
            ballot->yes_at = ballot->no_at = poll->common;
        questions[i] = ballot->question;
        questions[i].repeats = repeats_for(ballot, pace, drift, poll->hurried);
        returns.calls += questions[i].repeats;
    }
    precinct->returns = returns;
}

static uint32_t minority_of(const Ballot *ballot) {
    return (ballot->question.repeats - (uint32_t)abs(ballot->lead)) / 2;
}

/* Counts the answers, moves on the tasks whose ballots close, and strikes off those that are done.
 */
static void tally(Poll *poll, size_t index) {
    Precinct *precinct = &poll->precincts[index];
    const Oracle *oracle = poll->oracle;
    const sure_question *questions = oracle->questions.items + precinct->first;
    const uint32_t *yeses = oracle->yeses.items + precinct->first;
    double drift = 1 - 2 * oracle->job->options.error_rate;
    double patience = 8 * SURPRISE / (drift * drift), calls_per_lead = 2 / drift;
    Returns returns = precinct->returns;
    size_t kept = 0;
    for (size_t i = 0; i < precinct->count; i++) {
        size_t task = index * PRECINCT_SIZE + precinct->open[i];
        Ballot *ballot = &poll->ballots[task];
        uint32_t repeats = questions[i].repeats;
        returns.dissent -= minority_of(ballot);
        ballot->question.repeats += repeats;
        ballot->lead += 2 * (Lead)yeses[i] - (Lead)repeats;
        ballot->rounds++;
        returns.repeated += repeats > 1 || ballot->yes_at + ballot->no_at > 2 ? repeats : 0;
        returns.dissent += minority_of(ballot);
        if (is_open(ballot))
            returns.stuck |= ballot->question.repeats >
                             patience + calls_per_lead * (ballot->yes_at + ballot->no_at);
        else if (poll->advance)
            poll->advance(poll->context, task, ballot);
        precinct->open[kept] = precinct->open[i];
        kept += is_open(ballot);
    }
    precinct->count = kept;
    precinct->returns = returns;
}

typedef struct {
    Poll *poll;
    void (*step)(Poll *poll, size_t index);
} Pass;

static void pass_piece(void *context, size_t begin, size_t end) {
    const Pass *pass = context;
    for (size_t index = begin; index < end; index++)
        pass->step(pass->poll, index);
}

/* Takes each precinct through one step, in pieces of about as much work as a full precinct. */
static void each_precinct(Poll *poll, void (*step)(Poll *poll, size_t index)) {
    size_t grain =
        poll->open < FEWEST_IN_PARALLEL ? poll->precinct_count : poll->count / poll->open;
    parallel_for(poll->oracle->job, poll->precinct_count, grain, pass_piece, &(Pass){poll, step});
}

/* Gives each precinct its place in the round, and returns the number of open ballots. */
static size_t line_up(const Poll *poll) {
    size_t open = 0;
    for (size_t index = 0; index < poll->precinct_count; index++) {
        poll->precincts[index].first = open;
        open += poll->precincts[index].count;
    }
    return open;
}

static Returns total_returns(const Poll *poll) {
    Returns total = {0};
    for (size_t index = 0; index < poll->precinct_count; index++)
        add_returns(&total, poll->precincts[index].returns);
    return total;
}

/* Both alarms are Azuma's inequality. A ballot's lead must drift towards the truth by 1 - 2p a
 * call; and its minority is never more than its lies, which must stay near p of those calls. */
sure_status record_returns(Oracle *oracle, Returns returns) {
    oracle->votes += returns.opened;
    oracle->dissent += returns.dissent;
    oracle->repeated += returns.repeated;
    Job *job = oracle->job;
    double p = job->options.error_rate;
    double calls = (double)oracle->repeated, dissent = (double)oracle->dissent;
    if (dissent > p * calls + sqrt(SURPRISE * calls / 2))
        return FAIL(job, SURE_ERROR_NOISE,
                    "at least %.3g of the oracle's %" PRIu64
                    " repeated answers were wrong, which is above the error rate of %g",
                    dissent / calls, oracle->repeated, p);
    if (returns.stuck)
        return FAIL(job, SURE_ERROR_NOISE,
                    "the answers to one question reach no clear majority, so the oracle's error "
                    "rate is above %g (observed rate: %.3g)",
                    p, observed_rate(oracle));
    return SURE_OK;
}

static sure_status hold_round(Poll *poll) {
    Oracle *oracle = poll->oracle;
    TRY(RESERVE(&oracle->job->pool, &oracle->questions, poll->open));
    oracle->questions.count = poll->open;
    poll->common = oracle->common_delta > 0 ? common_lead(oracle, oracle->votes + poll->open) : 0;
    each_precinct(poll, gather);
    TRY(oracle_ask(oracle, total_returns(poll).calls));
    each_precinct(poll, tally);
    return record_returns(oracle, total_returns(poll));
}

static sure_status hold_rounds(Poll poll) {
    Pool *pool = &poll.oracle->job->pool;
    if (poll.count == 0)
        return SURE_OK;
    if (poll.count >= NO_ID)
        return SURE_ERROR_TOO_LARGE;
    poll.precinct_count = piece_count(poll.count, PRECINCT_SIZE);
    poll.precincts = NEW(pool, Precinct, poll.precinct_count);
    if (!poll.precincts)
        return SURE_ERROR_MEMORY;
    poll.open = poll.count;
    each_precinct(&poll, list_open);
    for (size_t started = 0; (poll.open = line_up(&poll)) > 0;) {
        started = max_size(started, poll.open);
        poll.hurried |= poll.open * STRAGGLERS < started;
        TRY(hold_round(&poll));
        if (poll.once)
            break;
    }
    pool_release(pool, poll.precincts);
    return SURE_OK;
}

sure_status vote(Oracle *oracle, Ballot *ballots, size_t count, Advance *advance, void *context) {
    return hold_rounds((Poll){oracle, ballots, count, advance, .context = context});
}

sure_status vote_once(Oracle *oracle, Ballot *ballots, size_t count, Advance *advance,
                      void *context, bool hurried) {
    return hold_rounds((Poll){oracle, ballots, count, advance, .context = context, .once = true,
                              .hurried = hurried});
}
