/* Batches large enough for sift to eliminate them in bulk, and the transition table that their
 * walks follow. */
#include "noisy/incremental/initial_simplex.h"
#include "noisy/sift/elimination.h"
#include "noisy/sift/transition_table.h"
#include "tests/support/clouds.h"

enum { LARGE = 150000, WALKS = 20000, MOST_STEPS = 200 };

/* Rounding makes duplicates and flat faces. A scale of 0 leaves the points as they are. */
static Points rounded_points(const char *shape, size_t count, double scale) {
    Points points = shape_points(shape, count, 1);
    for (size_t i = 0; scale > 0 && i < count * (size_t)points.dim; i++)
        points.xyz[i] = round(points.xyz[i] * scale);
    return points;
}

TEST(runs_are_right_at_any_thread_count) {
    static const struct {
        const char *shape;
        double scale, noise;
    } cases[] = {
        {"ball", 0, 0.1}, {"disk", 0, 0.4}, {"cube", 6, 0.1}, {"disk", 12, 0.1}, {"gauss3", 0, 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Points points = rounded_points(cases[i].shape, LARGE, cases[i].scale);
        sure_hull *exact = hull_by(EXACT, points, NULL), *noisy[2];
        sure_options options = sure_default_options();
        for (int t = 0; t < 2; t++) {
            options.threads = t + 1;
            REQUIRE_OK(sure_hull_from_noisy_points(points.xyz, points.count, points.dim,
                                                   cases[i].noise, &options, &noisy[t]));
            REQUIRE(same_hull(exact, noisy[t]) &&
                    stage_count(noisy[t], "eliminated in bulk") > LARGE / 2);
        }
        REQUIRE(sure_hull_stats(noisy[0])->calls == sure_hull_stats(noisy[1])->calls);
        REQUIRE(sure_hull_stats(noisy[0])->rounds == sure_hull_stats(noisy[1])->rounds);
        sure_hull_free(noisy[0]);
        sure_hull_free(noisy[1]);
        sure_hull_free(exact);
        free(points.xyz);
    }
}

/* A user's oracle that counts its calls. After `honest_calls` of them it is a coin. */
typedef struct {
    Rig rig;
    uint64_t calls, honest_calls;
} Counter;

static bool count_calls(void *context, const sure_question *questions, size_t count,
                        uint32_t *yeses) {
    Counter *counter = context;
    if (counter->calls > counter->honest_calls)
        sure__binomial_start(&counter->rig.simulator.errors, 0.499);
    for (size_t i = 0; i < count; i++) {
        REQUIRE(questions[i].repeats > 0 && questions[i].index[3] == 0);
        for (int j = 0; j < 3; j++)
            REQUIRE(questions[i].index[j] < LARGE);
        counter->calls += questions[i].repeats;
    }
    counter->rig.job.stats.rounds++;
    return sure__simulator_answer(&counter->rig.simulator, questions, count, yeses);
}

/* Returns the calls that the oracle saw. */
static uint64_t run_counted(uint64_t honest_calls, uint64_t max_calls, sure_status expected) {
    Points points = shape_points("disk", LARGE, 2);
    Counter counter = {.honest_calls = honest_calls};
    rig_start(&counter.rig, points, 0.1, 2);
    sure_options options = sure_default_options();
    options.error_rate = 0.1;
    options.max_calls = max_calls;
    sure_hull *hull;
    REQUIRE(sure_hull_from_oracle(count_calls, &counter, LARGE, 2, &options, &hull) == expected);
    if (expected == SURE_OK) {
        REQUIRE(sure_hull_stats(hull)->calls == counter.calls);
        REQUIRE(stage_count(hull, "eliminated in bulk") > LARGE / 2);
        sure_hull_free(hull);
    }
    sure__pool_clear(&counter.rig.job.pool);
    free(points.xyz);
    return counter.calls;
}

/* Half of the calls are made well inside the stream. */
TEST(each_call_is_counted_and_a_run_can_be_stopped) {
    uint64_t calls = run_counted(UINT64_MAX, 0, SURE_OK);
    REQUIRE(run_counted(UINT64_MAX, calls / 2, SURE_ERROR_LIMIT) <= calls / 2);
    REQUIRE(run_counted(calls / 2, 0, SURE_ERROR_NOISE) < calls * 3 / 4);
}

static bool is_among(Claim claim, const Claim *held, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (held[i].answer == claim.answer &&
            compare_questions(&held[i].question, &claim.question) == 0)
            return true;
    return false;
}

/* Follows answers that have nothing to do with any point. Returns whether they end in a discard. */
static bool follow_at_random(TransitionTable *transitions, Random *random) {
    Claim held[MOST_STEPS];
    size_t count = 0;
    Id id = transitions->first;
    for (int step = 0; step < MOST_STEPS && transitions->rows.items[id].action < DISCARD; step++) {
        Transition transition = transitions->rows.items[id];
        bool yes = random_bits(random) & 1;
        if (transition.action == BEGIN_TRY)
            count = 0;
        if (transition.needs_proof_lead[yes])
            held[count++] = (Claim){{transition.kind,
                                     0,
                                     {transition.points[0], transition.points[1],
                                      transition.points[2], transition.points[3]}},
                                    yes};
        REQUIRE_OK(sure__transitions_extend(transitions, (Id[]){2 * id + yes}, 1));
        id = transitions->rows.items[id].next[yes];
    }
    const Transition *end = &transitions->rows.items[id];
    if (end->action != DISCARD)
        return false;
    SimplexWitness witness = {.touching = end->touching};
    memcpy(witness.corners, end->points, sizeof witness.corners);
    sure_question_kind orientation = transitions->settings->orientation;
    for (int i = 0; i < claim_count(&witness, orientation); i++)
        REQUIRE(is_among(claim_of(&witness, orientation, NO_ID, i), held, count));
    return true;
}

TEST(each_path_to_a_discard_upholds_all_claims_in_one_try) {
    for (int dim = 2; dim <= 3; dim++) {
        Points points = shape_points(dim == 2 ? "disk" : "ball", 500, 3);
        Rig rig;
        rig_start(&rig, points, 0.1, 3);
        Ids order;
        InitialSimplex initial;
        REQUIRE_OK(sure__shuffled_points(&rig.oracle, &order));
        REQUIRE_OK(
            sure__find_initial_simplex(&rig.oracle, order.items, order.count, dim, 1e-6, &initial));
        Incremental hull = {
            .oracle = &rig.oracle, .orientation = initial.orientation, .risk = 1e-6};
        Elimination elimination;
        REQUIRE_OK(sure__elimination_start(&elimination, &hull, 1e-6, NULL));
        sure__elimination_restart(&elimination);
        REQUIRE_OK(sure__incremental_start(&hull, &initial));
        REQUIRE_OK(sure__incremental_add(&hull, &initial, order.items, order.count));

        TransitionTable transitions;
        REQUIRE_OK(sure__transitions_start(&transitions, &rig.job, &elimination.settings));
        size_t discards = 0;
        for (size_t walk = 0; walk < WALKS; walk++)
            discards += follow_at_random(&transitions, &rig.job.random);
        REQUIRE(discards > WALKS / 20);
        sure__pool_clear(&rig.job.pool);
        free(points.xyz);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(runs_are_right_at_any_thread_count),
        cmocka_unit_test(each_call_is_counted_and_a_run_can_be_stopped),
        cmocka_unit_test(each_path_to_a_discard_upholds_all_claims_in_one_try),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
