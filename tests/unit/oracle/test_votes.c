/* Votes and the simulated oracle, against their exact distributions. */
#include "oracle/simulated/simulator.h"
#include "oracle/vote.h"
#include "tests/support/support.h"

enum { TRIALS = 40000 };

/* `before 0 1` is true. */
static const Cloud PAIR = {(const double[]){0, 0, 1, 1}, 2, 2, NULL};

static void assert_near(double seen, double mean, double variance) {
    assert_true(fabs(seen - mean) <= 4.5 * sqrt(variance));
}

TEST(leads_are_the_least_that_meet_the_error) {
    const double rates[] = {1e-300, 1e-9, 0.01, 0.1, 0.3, 0.49}, errors[] = {0.5, 1e-6, 1e-45};
    for (size_t i = 0; i < COUNT_OF(rates) * COUNT_OF(errors); i++) {
        double p = rates[i / COUNT_OF(errors)], error = errors[i % COUNT_OF(errors)];
        NoiseModel noise = sure__noise_model(p, p);
        Lead lead = sure__least_lead(&noise, error);
        assert_true(pow(p / (1 - p), lead) <= error);
        assert_true(pow(p / (1 - p), lead - 1) > error * 0.999999);
    }
}

/* A repeat count's errors are binomial, in mean and in spread, and afresh in each round. */
TEST(each_call_errs_independently) {
    static sure_question questions[TRIALS];
    static uint32_t yeses[2][TRIALS];
    const uint32_t counts[] = {1, 5, 64, 200};
    for (size_t i = 0; i < 2 * COUNT_OF(counts); i++) {
        uint32_t repeats = counts[i / 2];
        double p = i % 2 ? 0.1 : 0.49, n = repeats, variance = n * p * (1 - p);
        Job job = noisy_job(p, i);
        Simulator simulator = sure__simulator_start(&job, &PAIR, p);
        for (size_t q = 0; q < TRIALS; q++)
            questions[q] = (sure_question){SURE_BEFORE, repeats, {1, 0}};
        for (; job.stats.rounds < 2; job.stats.rounds++)
            REQUIRE(sure__simulator_answer(&simulator, questions, TRIALS, yeses[job.stats.rounds]));
        double sum = 0, squares = 0, across_rounds = 0, across_places = 0;
        for (size_t q = 0; q < TRIALS; q++) {
            double off = yeses[0][q] - n * p;
            sum += off;
            squares += off * off;
            across_rounds += off * (yeses[1][q] - n * p);
            across_places += off * (yeses[0][(q + 1024) % TRIALS] - n * p);
        }
        assert_near(sum, 0, TRIALS * variance);
        assert_near(squares, TRIALS * variance, TRIALS * (2 * variance + 1) * variance);
        assert_near(across_rounds, 0, TRIALS * variance * variance);
        assert_near(across_places, 0, TRIALS * variance * variance);
    }
}

/* Pearson's test of the drawn counts against lies told call by call, with the rare counts pooled.
 */
TEST(drawn_errors_are_spread_like_those_of_single_calls) {
    enum { MOST_CALLS = 3 * CALLS_PER_DRAW };
    const uint32_t counts[] = {1, 2, 11, CALLS_PER_DRAW, CALLS_PER_DRAW + 1, MOST_CALLS};
    const double rates[] = {0.01, 0.1, 0.49};
    for (size_t i = 0; i < COUNT_OF(counts) * COUNT_OF(rates); i++) {
        uint32_t calls = counts[i / COUNT_OF(rates)];
        double p = rates[i % COUNT_OF(rates)], drawn[MOST_CALLS + 1] = {0},
               told[MOST_CALLS + 1] = {0};
        Random random = {i};
        Binomial errors;
        sure__binomial_start(&errors, p);
        for (size_t trial = 0; trial < TRIALS; trial++) {
            uint32_t count = 0;
            for (uint32_t call = 0; call < calls; call++)
                count += random_unit(&random) < p;
            told[count]++;
            drawn[binomial_draw(&errors, calls, &random)]++;
        }
        double statistic = 0, classes = 0, gap = 0, size = 0;
        for (uint32_t count = 0; count <= calls; count++) {
            gap += drawn[count] - told[count];
            size += drawn[count] + told[count];
            if (size >= 50) {
                statistic += gap * gap / size;
                classes++;
                gap = size = 0;
            }
        }
        assert_near(statistic, classes - 1, 2 * classes);
    }
}

/* No sample reaches the tails, on which a vote's error depends. */
TEST(the_table_of_errors_is_binomial_far_into_the_tail) {
    const double rates[] = {0, 1e-9, 0.1, 0.49};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        double p = rates[i];
        Binomial errors;
        sure__binomial_start(&errors, p);
        for (uint32_t calls = 1; calls <= CALLS_PER_DRAW; calls++) {
            double tail = 0, ways = 1;
            for (uint32_t count = calls; count > 0; count--) {
                tail += ways * pow(p, count) * pow(1 - p, calls - count);
                ways *= count / (calls - count + 1.0);
                uint64_t edge = errors.more_than[calls][count - 1];
                REQUIRE(fabs((double)edge - tail * 0x1p64) <= 1 + 1e-13 * tail * 0x1p64);
                REQUIRE(binomial_at(&errors, calls, edge) < count);
                REQUIRE(edge == 0 || binomial_at(&errors, calls, edge - 1) >= count);
            }
        }
    }
}

/* The gambler's ruin: with r = p / (1 - p), a lead of k errs with probability r^k / (1 + r^k).
 * Votes that drag on overshoot it, and so err a little less and cost a little more. */
TEST(votes_err_and_cost_as_theory_says) {
    static Vote votes[TRIALS];
    for (Lead lead = 1; lead <= 4; lead++) {
        Job job = noisy_job(0.2, (uint64_t)lead);
        Simulator simulator = sure__simulator_start(&job, &PAIR, 0.2);
        Oracle oracle = sure__simulator_oracle(&simulator);
        for (size_t i = 0; i < TRIALS; i++)
            votes[i] = open_vote(ask_before(0, 1), lead);
        REQUIRE_OK(run_votes(&oracle, votes, TRIALS));
        double wrong = 0, chance = 1 / (1 + pow(4, lead));
        for (size_t i = 0; i < TRIALS; i++) {
            REQUIRE(abs(votes[i].lead) >= lead);
            wrong += !said_yes(&votes[i]);
        }
        double calls = (double)job.stats.calls / (TRIALS * lead * (1 - 2 * chance) / 0.6);
        assert_true(wrong < TRIALS * chance + 4.5 * sqrt(TRIALS * chance) &&
                    wrong > 0.6 * TRIALS * chance);
        assert_true(calls > 0.98 && calls < 1.1);
        sure__pool_clear(&job.pool);
    }
}

/* The chance that a bet on yes ever reaches a lead within LONGEST calls, exactly. */
static double chance_to_reach(const NoiseModel *noise, double yes, Lead lead) {
    enum { LONGEST = 1500 };
    double open[LONGEST + 1] = {1}, reached = 0;
    for (uint32_t calls = 1; calls <= LONGEST; calls++) {
        for (uint32_t yeses = calls + 1; yeses-- > 0;) {
            open[yeses] = open[yeses] * (1 - yes) + (yeses > 0 ? open[yeses - 1] * yes : 0);
            if (open[yeses] > 0 && lead_of(noise, yeses, calls - yeses) >= lead) {
                reached += open[yeses];
                open[yeses] = 0;
            }
        }
    }
    return reached;
}

TEST(a_false_claim_wins_within_its_error_under_each_model) {
    const double bounds[][2] = {
        {SURE_ERROR_RATE_AUTO, SURE_ERROR_RATE_AUTO}, {0.01, 0.6}, {0.7, 0}, {0.3, 0.2}};
    for (size_t i = 0; i < 2 * COUNT_OF(bounds); i++) {
        NoiseModel noise = sure__noise_model(bounds[i / 2][0], bounds[i / 2][1]);
        double error = i % 2 ? 1e-9 : 0.1;
        double chance = chance_to_reach(&noise, noise.false_yes, sure__least_lead(&noise, error));
        assert_true(chance <= error && chance > error / 40);
    }
}

TEST(with_no_rate_every_vote_ends) {
    NoiseModel noise = sure__noise_model(SURE_ERROR_RATE_AUTO, SURE_ERROR_RATE_AUTO);
    Lead lead = sure__least_lead(&noise, 1e-45);
    for (uint32_t calls = 150000, yeses = calls / 2; yeses <= calls; yeses++)
        REQUIRE(lead_of(&noise, yeses, calls - yeses) >= lead ||
                is_too_close(yeses, calls - yeses));
    assert_true(is_too_close(1450, 1450) && !is_too_close(1300, 1300) && !is_too_close(5500, 4500));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(leads_are_the_least_that_meet_the_error),
        cmocka_unit_test(each_call_errs_independently),
        cmocka_unit_test(drawn_errors_are_spread_like_those_of_single_calls),
        cmocka_unit_test(the_table_of_errors_is_binomial_far_into_the_tail),
        cmocka_unit_test(votes_err_and_cost_as_theory_says),
        cmocka_unit_test(a_false_claim_wins_within_its_error_under_each_model),
        cmocka_unit_test(with_no_rate_every_vote_ends),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
