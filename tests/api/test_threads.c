/* Calls side by side, each with threads of its own. `make test-races` runs this under
 * ThreadSanitizer. */
#include "platform/system.h"
#include "tests/support/clouds.h"
#include "tests/support/jobs.h"

enum { CALLERS = 4, MOST_JOBS = 64, CLOUDS = 64 };

typedef struct {
    Thread thread;
    size_t number;
    const sure_hull *shared;
    Points points;
    uint64_t hashes[MOST_JOBS];
    int8_t places[5000];
    double volumes;
    bool failed;
} Caller;

static void read_and_batch(Caller *caller, const sure_options *options) {
    sure_array arrays[CLOUDS] = {array_of(caller->points)};
    caller->failed |=
        sure_hull_classify(caller->shared, arrays, options, caller->places) != SURE_OK;
    for (size_t i = 0; i < CLOUDS; i++)
        arrays[i] = (sure_array){point_at(caller->points, i), 50, .dim = 3};
    sure_hull *hulls[CLOUDS];
    caller->failed |= sure_hulls_from_arrays(arrays, CLOUDS, options, hulls) != SURE_OK;
    for (size_t i = 0; i < CLOUDS && !caller->failed; i++) {
        caller->volumes += sure_hull_volume(hulls[i]) / sure_hull_volume(caller->shared);
        sure_hull_free(hulls[i]);
    }
}

/* Two callers run each job, at about the same time. */
static void call_all(Thread *thread) {
    Caller *caller = (Caller *)thread;
    sure_options options = sure_default_options();
    options.threads = 2 + (int)(caller->number / 2);
    read_and_batch(caller, &options);
    for (size_t job = caller->number % 2; job < JOB_COUNT; job += 2)
        caller->failed |= run_job(job, options, &caller->hashes[job]) != SURE_OK;
}

TEST(concurrent_calls_give_what_one_thread_gives) {
    REQUIRE(JOB_COUNT <= MOST_JOBS);
    static Caller callers[CALLERS];
    Points points = shape_points("ball", COUNT_OF(callers->places), 0);
    sure_hull *shared = hull_by(EXACT, (Points){points.xyz, 500, 3}, NULL);
    for (size_t i = 0; i < CALLERS; i++) {
        callers[i] = (Caller){{.run = call_all}, i, shared, .points = points};
        REQUIRE(sure__thread_start(&callers[i].thread));
    }
    for (size_t i = 0; i < CALLERS; i++) {
        sure__thread_join(&callers[i].thread);
        REQUIRE(!callers[i].failed);
        REQUIRE(callers[i].volumes == callers[0].volumes);
        assert_memory_equal(callers[i].places, callers[0].places, points.count);
    }
    sure_options options = sure_default_options();
    options.threads = 1;
    for (size_t job = 0; job < JOB_COUNT; job++) {
        uint64_t hash;
        REQUIRE_OK(run_job(job, options, &hash));
        REQUIRE(callers[job % 2].hashes[job] == hash && callers[2 + job % 2].hashes[job] == hash);
    }
    sure_hull_free(shared);
    free(points.xyz);
}

/* Large enough for every loop between the rounds to have several pieces. */
TEST(a_noisy_run_is_the_same_on_any_threads) {
    static const struct {
        Route route;
        const char *shape;
        size_t count;
        double round_cost;
    } runs[] = {{SIFT, "sphere", 6000, 0},  {SIFT, "circle", 20000, 0},  {SIFT, "ball", 5000, 5e4},
                {SIFT, "grid", 8000, 0},    {REPEAT, "sphere", 3000, 0}, {PAPER, "disk", 10000, 0},
                {PAPER, "sphere", 2000, 0}, {PAPER, "ball", 3000, 3e4},  {PAPER, "grid", 1000, 0}};
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        Points points = shape_points(runs[i].shape, runs[i].count, i);
        sure_options options = sure_default_options();
        options.round_cost = runs[i].round_cost;
        options.threads = 1;
        sure_hull *one = hull_by(runs[i].route, points, &options);
        options.threads = 3;
        sure_hull *three = hull_by(runs[i].route, points, &options);
        const sure_stats *a = sure_hull_stats(one), *b = sure_hull_stats(three);
        REQUIRE(same_hull(one, three) && a->calls == b->calls && a->rounds == b->rounds);
        sure_hull_free(one);
        sure_hull_free(three);
        free(points.xyz);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(concurrent_calls_give_what_one_thread_gives),
        cmocka_unit_test(a_noisy_run_is_the_same_on_any_threads)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
