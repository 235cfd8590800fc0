/* Prefix sums, the pushdown walk, search, max-find and sort: their results and their costs. */
#include "base/parallel.h"
#include "noisy/order/order.h"
#include "paper/toolbox/binary_search.h"
#include "paper/toolbox/pushdown_walk.h"
#include "paper/toolbox/sample_sort.h"
#include "tests/support/clouds.h"

/* Points on the x-axis: integers under `range` at random, or 0, 1, ... if that is 0. */
static Points on_axis(size_t count, size_t range, uint64_t seed) {
    Points points = {calloc(2 * count + 1, sizeof(double)), count, 2};
    REQUIRE(points.xyz);
    Random random = {seed};
    for (size_t i = 0; i < count; i++)
        points.xyz[2 * i] = (double)(range ? random_below(&random, range) : i);
    return points;
}

TEST(prefix_sums_and_compaction_match_plain_loops) {
    enum { MOST = 100003 };
    static size_t values[MOST + 1];
    static Id ids[MOST], kept[MOST];
    const size_t counts[] = {0, 1, 16384, 16385, MOST};
    for (size_t c = 0; c < 2 * COUNT_OF(counts); c++) {
        Job job = noisy_job(0, c);
        job.options.threads = c % 2 ? 3 : 1;
        size_t count = counts[c / 2], sum = 0, next = 0;
        for (size_t i = 0; i < count; i++) {
            values[i] = i * i % 7;
            ids[i] = values[i] % 2 ? NO_ID : (Id)i;
        }
        size_t total = sure__prefix_sums(&job, values, count),
               left = sure__compact(&job, ids, count, kept);
        for (size_t i = 0; i < count; sum += i * i % 7, i++)
            REQUIRE(values[i] == sum && (ids[i] == NO_ID || kept[next++] == i));
        REQUIRE(total == sum && left == next);
    }
}

static Claim at_or_before(const void *context, const Search *search, Id position) {
    (void)context;
    return (Claim){ask_before(position, search->owner), false};
}

/* Calls for each search; *wrong is the share that failed. */
static double run_searches(size_t size, double noise, double error, double *wrong) {
    enum { SEARCHES = 3000 };
    static Search searches[SEARCHES];
    Points points = on_axis(size, 0, 0);
    Rig rig;
    rig_start(&rig, points, noise, size);
    for (size_t i = 0; i < SEARCHES; i++)
        searches[i] =
            (Search){0, (Id)size - 1, (Id)(i * (size - 1) / (SEARCHES - 1)), .error = error};
    REQUIRE_OK(sure__noisy_search(&rig.oracle, searches, SEARCHES, at_or_before, NULL));
    *wrong = 0;
    for (size_t i = 0; i < SEARCHES; i++)
        *wrong += (searches[i].found != searches[i].owner) / (double)SEARCHES;
    sure__pool_clear(&rig.job.pool);
    free(points.xyz);
    return (double)rig.job.stats.calls / SEARCHES;
}

TEST(a_search_keeps_its_error_and_its_costs_add) {
    double wrong, rates[] = {0, 0.1, 0.3, 0.45};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        for (size_t size = 1; size < 2000; size = 3 * size - 1) {
            (void)run_searches(size, rates[i], 0.05, &wrong);
            assert_true(wrong <= (rates[i] == 0 ? 0 : 0.05));
        }
    }
    /* Certainty costs the same in a long list as in a short one. */
    double few = run_searches(1 << 8, 0.1, 1e-20, &wrong) - run_searches(1 << 8, 0.1, 1e-4, &wrong);
    double many =
        run_searches(1 << 18, 0.1, 1e-20, &wrong) - run_searches(1 << 18, 0.1, 1e-4, &wrong);
    assert_true(few > 30 && many < 1.15 * few);
}

/* A graph that is no tree: the lattice paths from (0, 0) to a walk's own point (x, y). */
enum { SIDE = 12, LATTICE = SIDE * SIDE };
typedef struct {
    Id at[2];
    int axis;
} Corner;

static Id target_of(size_t walk, int axis) {
    return (Id)(axis == 0 ? walk % SIDE : walk / SIDE);
}

static double start_at_origin(void *context, size_t walk, void *node) {
    (void)context, (void)walk;
    *(Corner *)node = (Corner){0};
    return 1e-9;
}

static bool probe_axis(void *context, size_t walk, const void *node, Claim *claim) {
    (void)context;
    const Corner *corner = node;
    if (corner->axis < 2)
        *claim = (Claim){ask_before(corner->at[corner->axis], target_of(walk, corner->axis)), true};
    return corner->axis < 2;
}

static bool follow_axis(void *context, size_t walk, void *node, bool held) {
    (void)context, (void)walk;
    Corner *corner = node;
    if (held && corner->at[corner->axis] + 1 < SIDE)
        corner->at[corner->axis]++;
    else
        corner->axis++;
    return true;
}

static bool invariant_of(void *context, size_t walk, const void *node, int i, Claim *claim) {
    (void)context;
    const Corner *corner = node;
    sure_question past = ask_before(target_of(walk, i % 2), corner->at[i % 2]);
    *claim = (Claim){i < 2 ? past : reversed(past), false};
    return i < 2 || corner->axis > i % 2;
}

static void note_end(void *context, size_t walk, const void *node) {
    ((Corner *)context)[walk] = *(const Corner *)node;
}

TEST(the_walk_serves_any_graph) {
    Corner ends[LATTICE] = {0};
    SearchGraph graph = {sizeof(Corner), 1,       4, start_at_origin, probe_axis, follow_axis,
                         invariant_of,   note_end};
    Points points = on_axis(SIDE, 0, 0);
    Rig rig;
    rig_start(&rig, points, 0.3, 0);
    REQUIRE_OK(sure__pushdown_walk(&rig.oracle, &graph, ends, (size_t)2 * SIDE, LATTICE));
    for (size_t walk = 0; walk < LATTICE; walk++)
        REQUIRE(ends[walk].at[0] == target_of(walk, 0) && ends[walk].at[1] == target_of(walk, 1));
    sure__pool_clear(&rig.job.pool);
    free(points.xyz);
}

static Claim is_greater(const void *context, size_t tournament, Id later, Id earlier) {
    (void)context, (void)tournament;
    return (Claim){ask_before(earlier, later), true};
}

TEST(max_finds_the_first_greatest_in_linear_calls) {
    Points points = on_axis(1 << 16, 50, 1);
    Rig rig;
    rig_start(&rig, points, 0.2, 0);
    Tournament tournaments[100];
    for (Id i = 0; i < COUNT_OF(tournaments); i++)
        tournaments[i] = (Tournament){3 * i, i + 1, .error = 1e-8};
    REQUIRE_OK(sure__noisy_max(&rig.oracle, tournaments, COUNT_OF(tournaments), is_greater, NULL));
    for (const Tournament *tournament = tournaments;
         tournament < tournaments + COUNT_OF(tournaments); tournament++) {
        size_t best = tournament->first;
        for (size_t i = best; i < tournament->first + tournament->count; i++)
            best = points.xyz[2 * i] > points.xyz[2 * best] ? i : best;
        assert_int_equal(tournament->winner, best);
    }
    double each[2];
    for (int i = 0; i < 2; i++) {
        Tournament tournament = {0, i ? 1 << 16 : 1 << 9, .error = 1e-8};
        uint64_t before = rig.job.stats.calls;
        REQUIRE_OK(sure__noisy_max(&rig.oracle, &tournament, 1, is_greater, NULL));
        each[i] = (double)(rig.job.stats.calls - before) / tournament.count;
    }
    assert_true(each[1] < 1.05 * each[0]);
    sure__pool_clear(&rig.job.pool);
    free(points.xyz);
}

static void check_sorted(Points points, const Id *order, Span span) {
    for (size_t i = span.begin; i < end_of(span); i++) {
        REQUIRE(order[i] >= span.begin && order[i] < end_of(span));
        if (i > span.begin) {
            double a = points.xyz[2 * (size_t)order[i - 1]], b = points.xyz[2 * (size_t)order[i]];
            REQUIRE(a < b || (a == b && order[i - 1] < order[i]));
        }
    }
}

/* Children are solved so carelessly that many fail. */
TEST(sorts_share_rounds_and_sweep_their_failures) {
    enum { SORTS = 40, TOTAL = SORTS * SORTS * SORTS / 3 };
    static Id order[TOTAL];
    Points points = on_axis(TOTAL, 700, 2);
    Rig rig;
    rig_start(&rig, points, 0.2, 0);
    Problem problems[SORTS];
    for (size_t i = 0; i < SORTS; i++)
        problems[i] = (Problem){{i ? end_of(problems[i - 1].items) : 0, i * i},
                                .view = plain_view(SURE_LEFT),
                                .error = 1e-9};
    for (Id i = 0; i < TOTAL; i++)
        order[i] = i;
    SampleSort sorter;
    sure__sorter_start(&sorter, &rig.oracle, (SweepConstants){.risk = 50, .budget = 1e9}, order);
    REQUIRE_OK(sure__noisy_sort(&sorter, problems, SORTS));
    for (size_t i = 0; i < SORTS; i++)
        check_sorted(points, order, problems[i].items);
    assert_true(rig_count(&rig, "buckets recomputed") > 100);
    assert_true(rig.job.stats.rounds < 1000);

    Problem *last = &problems[SORTS - 1];
    size_t distinct = 1;
    for (size_t i = last->items.begin + 1; i < end_of(last->items); i++)
        distinct += points.xyz[2 * (size_t)order[i - 1]] < points.xyz[2 * (size_t)order[i]];
    REQUIRE_OK(sure__drop_equals(&sorter, last));
    assert_int_equal(last->items.count, distinct);
    sure__pool_clear(&rig.job.pool);
    free(points.xyz);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(prefix_sums_and_compaction_match_plain_loops),
        cmocka_unit_test(a_search_keeps_its_error_and_its_costs_add),
        cmocka_unit_test(the_walk_serves_any_graph),
        cmocka_unit_test(max_finds_the_first_greatest_in_linear_calls),
        cmocka_unit_test(sorts_share_rounds_and_sweep_their_failures),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
