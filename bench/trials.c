#include "bench/trials.h"

#include "bench/bench.h"

#include <math.h>

sure_options trial_options(double false_yes, double false_no, double delta, uint64_t max_calls) {
    sure_options options = sure_default_options();
    options.threads = 1;
    options.error_rate = SURE_ERROR_RATE_PAIR;
    options.false_yes_rate = false_yes;
    options.false_no_rate = false_no;
    options.delta = delta;
    options.max_calls = max_calls;
    options.best_effort = true;
    return options;
}

/* Returns whether there is a result. */
static bool count_status(Trials *trials, sure_status status, const sure_error *error) {
    if (status != SURE_OK && status != SURE_ERROR_NOISE)
        give_up("a trial failed", error->message);
    trials->runs++;
    trials->refused += status != SURE_OK;
    trials->contradictions += strstr(error->message, "it keeps") != NULL;
    return status == SURE_OK;
}

static void count_result(Trials *trials, const sure_stats *stats, const sure_options *options,
                         uint64_t calls, bool is_right) {
    if (stats->calls != calls || (options->max_calls > 0 && calls > options->max_calls))
        give_up("a trial failed", "its calls are miscounted, or pass the limit");
    trials->by_proof[stats->proof]++;
    trials->wrong += stats->proof == SURE_PROVED && !is_right;
    trials->calls += (double)calls;
    trials->rounds += (double)stats->rounds;
}

static Trials with_means(Trials trials) {
    double results = fmax((double)(trials.runs - trials.refused), 1);
    trials.calls /= results;
    trials.rounds /= results;
    trials.candidates /= results;
    trials.places_off /= results;
    return trials;
}

static void count_candidates(Trials *trials, const sure_indices *found, size_t truth) {
    const sure_range *ranges = sure_indices_candidate_ranges(found);
    size_t guess = sure_indices_items(found)[0];
    bool has_truth = false, has_guess = false;
    for (size_t i = 0; i < sure_indices_candidate_range_count(found); i++) {
        has_truth |= ranges[i].first <= truth && truth <= ranges[i].last;
        has_guess |= ranges[i].first <= guess && guess <= ranges[i].last;
        trials->candidates += (double)(ranges[i].last - ranges[i].first + 1);
    }
    if (!has_guess)
        give_up("a trial failed", "its result is no candidate");
    trials->missed += !has_truth;
}

Trials try_searches(FlakyTest test, ptrdiff_t first_skip, size_t count, sure_options options,
                    size_t runs) {
    Trials trials = {0};
    sure_error error;
    options.error = &error;
    for (uint64_t run = 0; run < runs; run++) {
        test.random = random_branch((Random){count}, run);
        test.first = 1 + random_below(&test.random, count - 1);
        test.skipped.begin =
            max_size(test.first, (size_t)-first_skip * (first_skip < 0)) + (size_t)first_skip;
        test.calls = 0;
        sure_indices *found;
        if (!count_status(&trials, sure_search(ask_flaky_test, &test, count, &options, &found),
                          &error))
            continue;
        size_t guess = sure_indices_items(found)[0];
        count_result(&trials, sure_indices_stats(found), &options, test.calls, guess == test.first);
        count_candidates(&trials, found, test.first);
        trials.places_off += fabs((double)guess - (double)test.first);
        sure_indices_free(found);
    }
    return with_means(trials);
}

static double *start_run(Instrument *judge, size_t count, uint64_t run) {
    double *points = calloc(count + 1, (size_t)judge->dim * sizeof *points);
    if (!points)
        give_up("a trial failed", "out of memory");
    judge->points = points;
    judge->random = random_branch((Random){count}, run);
    judge->bias = random_bits(&judge->random);
    judge->calls = 0;
    return points;
}

static size_t rank_of(const double *scores, size_t count, size_t item) {
    size_t rank = 0;
    for (size_t other = 0; other < count; other++)
        rank += scores[other] < scores[item];
    return rank;
}

/* Returns whether the order is right. */
static bool count_ranks(Trials *trials, const sure_indices *found, const double *scores,
                        size_t count) {
    double off = 0;
    bool missed = false;
    for (size_t place = 0; place < count; place++) {
        size_t item = sure_indices_items(found)[place], rank = rank_of(scores, count, item);
        sure_range range = sure_indices_ranks(found)[item];
        if (place < range.first || place > range.last)
            give_up("a trial failed", "an item is put outside its own ranks");
        missed |= rank < range.first || rank > range.last;
        off += fabs((double)rank - (double)place) / (double)count;
        trials->candidates += (double)(range.last - range.first + 1) / (double)count;
    }
    trials->missed += missed;
    trials->places_off += off;
    return off == 0;
}

static bool count_max(Trials *trials, const sure_indices *found, const double *scores,
                      size_t count) {
    size_t greatest = 0, guess = sure_indices_items(found)[0];
    for (size_t item = 0; item < count; item++)
        greatest = scores[item] > scores[greatest] ? item : greatest;
    count_candidates(trials, found, greatest);
    trials->places_off += (double)(count - 1 - rank_of(scores, count, guess));
    return guess == greatest;
}

Trials try_orders(sure_task task, Instrument judge, size_t count, sure_options options,
                  size_t runs) {
    Trials trials = {0};
    sure_error error;
    options.error = &error;
    judge.dim = 1;
    for (uint64_t run = 0; run < runs; run++) {
        double *scores = start_run(&judge, count, run);
        for (size_t i = 0; i < count; i++)
            scores[i] = judge.near_rate > 0 ? random_unit(&judge.random) : gaussian(&judge.random);
        sure_indices *found;
        sure_status status = (task == SURE_TASK_SORT ? sure_sort : sure_max)(
            ask_instrument, &judge, count, &options, &found);
        if (count_status(&trials, status, &error)) {
            bool is_right =
                (task == SURE_TASK_SORT ? count_ranks : count_max)(&trials, found, scores, count);
            count_result(&trials, sure_indices_stats(found), &options, judge.calls, is_right);
        }
        sure_indices_free(found);
        free(scores);
    }
    return with_means(trials);
}

static double depth_in(const sure_hull *hull, const double *point, int dim) {
    double depth = HUGE_VAL, plane[4];
    for (size_t facet = 0; sure_hull_facet_plane(hull, facet, plane); facet++) {
        double height = plane[dim];
        for (int axis = 0; axis < dim; axis++)
            height += plane[axis] * point[axis];
        depth = fmin(depth, -height);
    }
    return depth;
}

static size_t count_among_candidates(const sure_hull *vertices, const sure_hull *hull) {
    size_t found = 0;
    for (size_t i = 0; i < sure_hull_vertex_count(vertices); i++)
        found += bsearch(&sure_hull_vertices(vertices)[i], sure_hull_candidates(hull),
                         sure_hull_candidate_count(hull), sizeof(size_t), compare_sizes) != NULL;
    return found;
}

static bool count_hull(Trials *trials, const sure_hull *hull, const Instrument *judge,
                       size_t count) {
    sure_hull *exact;
    if (sure_hull_from_points(judge->points, count, judge->dim, NULL, &exact) != SURE_OK ||
        count_among_candidates(hull, hull) < sure_hull_vertex_count(hull))
        give_up("a trial failed", "a vertex is no candidate");
    trials->missed += count_among_candidates(exact, hull) < sure_hull_vertex_count(exact);
    trials->candidates += (double)sure_hull_candidate_count(hull);
    for (size_t i = 0; i < sure_hull_candidate_count(hull); i++) {
        const double *point = judge->points + sure_hull_candidates(hull)[i] * (size_t)judge->dim;
        trials->deepest = fmax(trials->deepest, depth_in(exact, point, judge->dim));
    }
    bool is_right = same_vertices(hull, exact);
    sure_hull_free(exact);
    return is_right;
}

Trials try_hulls(Instrument judge, size_t count, sure_options options, size_t runs) {
    Trials trials = {0};
    sure_error error;
    options.error = &error;
    for (uint64_t run = 0; run < runs; run++) {
        double *points = start_run(&judge, count, run);
        for (size_t i = 0; i < count; i++)
            shape_point(shape_named(judge.dim == 2 ? "disk" : "ball"), run, count, i,
                        points + i * (size_t)judge.dim);
        for (size_t i = 0; i < count * (size_t)judge.dim; i++)
            points[i] /= 2;
        sure_hull *hull;
        sure_status status =
            sure_hull_from_oracle(ask_instrument, &judge, count, judge.dim, &options, &hull);
        if (count_status(&trials, status, &error))
            count_result(&trials, sure_hull_stats(hull), &options, judge.calls,
                         count_hull(&trials, hull, &judge, count));
        sure_hull_free(hull);
        free(points);
    }
    return with_means(trials);
}
