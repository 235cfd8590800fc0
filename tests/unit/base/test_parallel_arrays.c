/* Loops that build arrays give what a plain loop gives, on any number of threads. */
#include "base/collect.h"
#include "base/segments.h"
#include "tests/support/support.h"

static void on_all_sizes(void (*check)(Job *job, size_t count)) {
    static const size_t counts[] = {0, 1, 77, 5000, 300000};
    for (size_t i = 0; i < 2 * COUNT_OF(counts); i++) {
        Job job = noisy_job(0, 7);
        job.options.threads = i % 2 ? 3 : 1;
        check(&job, counts[i / 2]);
        sure__pool_clear(&job.pool);
    }
}

static size_t yield_of(const void *context, size_t item) {
    (void)context;
    return item == 50 ? 20000 : item % 7 % 4;
}

static sure_status repeat_item(void *failing, Job *own, size_t item, void *ids) {
    for (size_t i = 0; i < yield_of(NULL, item); i++)
        TRY(PUSH(&own->pool, (Ids *)ids, (Id)item));
    return failing && item == *(size_t *)failing ? SURE_ERROR_LIMIT : SURE_OK;
}

static void check_collect(Job *job, size_t count) {
    Ids ids = {0};
    size_t *starts, next = 1;
    REQUIRE_OK(ALLOCATE(&job->pool, &starts, count + 1));
    REQUIRE_OK(PUSH(&job->pool, &ids, NO_ID));
    REQUIRE_OK(COLLECT(job, count, 30, repeat_item, NULL, &ids, starts));
    for (size_t item = 0; item < count; item++) {
        REQUIRE(starts[item] == next);
        for (size_t i = 0; i < yield_of(NULL, item); i++)
            REQUIRE(ids.items[next++] == item);
    }
    REQUIRE(ids.items[0] == NO_ID && ids.count == next && starts[count] == next);
    size_t failing = count / 2;
    REQUIRE(count == 0 ||
            COLLECT(job, count, 30, repeat_item, &failing, &ids, NULL) == SURE_ERROR_LIMIT);
}

TEST(collecting_keeps_the_order_and_passes_a_failure_on) {
    on_all_sizes(check_collect);
}

typedef struct {
    size_t *starts, *sums;
} Segments;

static void add_segment(void *context, size_t segment, size_t begin, size_t end) {
    const Segments *all = context;
    for (size_t i = begin; i < end; i++)
        all->sums[all->starts[segment] + i] += segment + 1;
}

static void check_segments(Job *job, size_t count) {
    Segments all;
    size_t next = 0;
    REQUIRE_OK(sure__lay_out_segments(job, count, yield_of, NULL, &all.starts));
    REQUIRE_OK(ALLOCATE_FILLED_BY(job, &all.sums, all.starts[count], 0));
    sure__for_segments(job, all.starts, count, add_segment, &all);
    for (size_t segment = 0; segment < count; segment++)
        for (size_t i = 0; i < yield_of(NULL, segment); i++)
            REQUIRE(all.sums[next++] == segment + 1);
    REQUIRE(next == all.starts[count]);
}

TEST(each_item_of_each_segment_is_visited_once) {
    on_all_sizes(check_segments);
}

static void check_select(Job *job, size_t count) {
    uint8_t *marks;
    Ids places = {0};
    size_t next = 0;
    REQUIRE_OK(ALLOCATE(&job->pool, &marks, count));
    for (size_t i = 0; i < count; i++)
        marks[i] = (uint8_t)random_below(&job->random, 3);
    REQUIRE_OK(SELECT(job, NULL, marks, count, 2, &places));
    for (size_t i = 0; i < count; i++)
        REQUIRE(marks[i] != 2 || (next < places.count && places.items[next++] == i));
    REQUIRE(next == places.count);
}

TEST(selecting_keeps_the_order) {
    on_all_sizes(check_select);
}

/* In a random order, neighbours rise half of the time, give or take sqrt(n / 12), and the first
 * half has half of the lesser ids, give or take sqrt(n) / 4. */
static void check_permutation(Job *job, size_t count) {
    Ids ids = {0}, again = {0};
    Job alone = noisy_job(0, 7);
    bool *seen;
    double rises = 0, early = 0, n = (double)count;
    REQUIRE_OK(ALLOCATE_FILLED(&job->pool, &seen, count, 0));
    REQUIRE_OK(sure__random_permutation(job, count, &ids));
    REQUIRE_OK(sure__random_permutation(&alone, count, &again));
    for (size_t i = 0; i < count; i++) {
        REQUIRE(ids.items[i] < count && !seen[ids.items[i]] && ids.items[i] == again.items[i]);
        seen[ids.items[i]] = true;
        rises += i > 0 && ids.items[i - 1] < ids.items[i];
        early += 2 * i < count && 2 * (size_t)ids.items[i] < count;
    }
    REQUIRE(fabs(rises - n / 2) <= 1.2 * sqrt(n) && fabs(early - n / 4) <= sqrt(n));
    sure__pool_clear(&alone.pool);
}

TEST(a_permutation_is_random) {
    on_all_sizes(check_permutation);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(collecting_keeps_the_order_and_passes_a_failure_on),
        cmocka_unit_test(each_item_of_each_segment_is_visited_once),
        cmocka_unit_test(selecting_keeps_the_order), cmocka_unit_test(a_permutation_is_random)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
