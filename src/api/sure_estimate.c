/* Estimating a job's cost by running it, on made-up items behind an oracle that errs at its bounds.
 * A large job is run at two smaller sizes, and its cost for each item carried on in the logarithm
 * of the size. */
#include "api/arguments.h"
#include "api/call.h"
#include "oracle/simulated/simulator.h"

#include <math.h>

/* Runs are repeated until they have had so many items in all. */
enum { MOST_ITEMS = 1 << 14, SIZE_RATIO = 8, ITEMS_PER_MEAN = 1 << 16, MOST_RUNS = 32 };

/* Where a rate is unknown, the dear end assumes this one, or for a search this step. */
#define DEAR_RATE 0.2
#define DEAR_STEP 0.1

/* The cost for each item falls as a hull gets small beside them, but not without end. */
#define LEAST_FACTOR 0.75

typedef struct {
    sure_task task;
    size_t count;
    int dim;
} EstimateInput;

typedef struct {
    Simulator truth;   /* which never errs */
    size_t first;      /* that a search reaches */
    double rates[2];   /* of a lie, where the truth is no and yes */
    Binomial rarer[2]; /* for each: the lies, or if they are the rule, the others */
    Random random;
} MadeUpOracle;

static bool answer(void *context, const sure_question *questions, size_t count, uint32_t *yeses) {
    MadeUpOracle *own = context;
    if (questions[0].kind != SURE_REACHED &&
        !sure__simulator_answer(&own->truth, questions, count, yeses))
        return false;
    for (size_t i = 0; i < count; i++) {
        uint32_t repeats = questions[i].repeats;
        bool truth =
            questions[i].kind == SURE_REACHED ? questions[i].index[0] >= own->first : yeses[i] > 0;
        uint32_t rare = binomial_draw(&own->rarer[truth], repeats, &own->random);
        yeses[i] = truth == (own->rates[truth] < 0.5) ? repeats - rare : rare;
    }
    return true;
}

static void set_rates(const sure_stats *assumed, sure_task task, bool is_dear, MadeUpOracle *own) {
    double bounds[] = {assumed->false_yes_rate, assumed->false_no_rate};
    double unknown = is_dear && task != SURE_TASK_SEARCH ? DEAR_RATE : 0;
    for (int i = 0; i < 2; i++)
        own->rates[i] = bounds[i] == SURE_ERROR_RATE_AUTO ? unknown : bounds[i];
    int open = bounds[1] == SURE_ERROR_RATE_AUTO;
    if (is_dear && task == SURE_TASK_SEARCH && bounds[open] == SURE_ERROR_RATE_AUTO)
        own->rates[open] = fmax(1 - own->rates[!open] - DEAR_STEP, 0);
    for (int i = 0; i < 2; i++)
        sure__binomial_start(&own->rarer[i],
                             fmin(fmin(own->rates[i], 1 - own->rates[i]), 0.4999999));
}

/* In a square or cube; or for the dear end, on a sphere. */
static void make_up_points(Random *random, int dim, bool is_dear, double *points, size_t count) {
    for (size_t i = 0; i < count; i++) {
        double *point = points + i * (size_t)dim, squares = 0;
        for (int axis = 0; axis < dim; axis++) {
            point[axis] = 2 * random_unit(random) - 1;
            squares += point[axis] * point[axis];
        }
        for (int axis = 0; axis < dim && is_dear; axis++)
            point[axis] /= sqrt(squares);
    }
}

typedef struct {
    double calls, rounds;
} Expense;

static sure_status run_once(Job *job, EstimateInput input, MadeUpOracle *own, Expense *sum) {
    sure_options options = job->options;
    options.seed = random_bits(&job->random);
    options.error = &job->error;
    sure_hull *hull = NULL;
    sure_indices *indices = NULL;
    TRY(input.task == SURE_TASK_HULL
            ? sure_hull_from_oracle(answer, own, input.count, input.dim, &options, &hull)
            : (input.task == SURE_TASK_SORT ? sure_sort
               : input.task == SURE_TASK_MAX
                   ? sure_max
                   : sure_search)(answer, own, input.count, &options, &indices));
    const sure_stats *stats = hull ? sure_hull_stats(hull) : sure_indices_stats(indices);
    sum->calls += (double)stats->calls;
    sum->rounds += (double)stats->rounds;
    sure_hull_free(hull);
    sure_indices_free(indices);
    return SURE_OK;
}

static sure_status mean_expense(Job *job, EstimateInput input, bool is_dear, Expense *mean) {
    bool searches = input.task == SURE_TASK_SEARCH;
    size_t count = searches ? 0 : input.count,
           runs = min_size(ITEMS_PER_MEAN / (count + 1) + 1, MOST_RUNS);
    MadeUpOracle *own;
    double *points;
    TRY(ALLOCATE_FILLED(&job->pool, &own, 1, 0));
    TRY(ALLOCATE(&job->pool, &points, count * (size_t)input.dim));
    set_rates(&job->stats, input.task, is_dear, own);
    *mean = (Expense){0};
    for (size_t run = 0; run < runs; run++) {
        make_up_points(&job->random, input.dim, is_dear, points, count);
        own->truth = sure__simulator_start(job, &(Cloud){points, count, input.dim, NULL}, 0);
        own->first = (size_t)(((double)run + 0.5) / (double)runs * (double)input.count);
        own->random = (Random){random_bits(&job->random)};
        TRY(run_once(job, input, own, mean));
    }
    *mean = (Expense){mean->calls / (double)runs, mean->rounds / (double)runs};
    FREE(&job->pool, own, points);
    return SURE_OK;
}

static double carried_on(double small, double large, double steps) {
    return fmax(large + (large - small) * steps, LEAST_FACTOR * large);
}

static sure_status expense_of(Job *job, EstimateInput input, bool is_dear, Expense *expense) {
    if (input.count <= MOST_ITEMS || input.task == SURE_TASK_SEARCH)
        return mean_expense(job, input, is_dear, expense);
    Expense small, large;
    double count = (double)input.count, steps = log(count / MOST_ITEMS) / log(SIZE_RATIO);
    TRY(mean_expense(job, (EstimateInput){input.task, MOST_ITEMS / SIZE_RATIO, input.dim}, is_dear,
                     &small));
    TRY(mean_expense(job, (EstimateInput){input.task, MOST_ITEMS, input.dim}, is_dear, &large));
    *expense =
        (Expense){carried_on(small.calls * SIZE_RATIO, large.calls, steps) * count / MOST_ITEMS,
                  carried_on(small.rounds, large.rounds, steps)};
    return SURE_OK;
}

static sure_status estimate_cost(Job *job, const void *given, void *made) {
    EstimateInput input = *(const EstimateInput *)given;
    TRY(check_given(job, made, "the place for the estimate"));
    if ((unsigned)input.task > SURE_TASK_SEARCH)
        return FAIL(job, SURE_ERROR_ARGUMENT, "there is no task %d", (int)input.task);
    input.dim = input.task == SURE_TASK_HULL ? input.dim : 2;
    TRY(sure__check_dimension(job, input.dim));
    job->options.journal = NULL;
    job->options.max_calls = 0;
    job->options.best_effort = true;
    Oracle checked;
    TRY(sure__callers_oracle(job, "", answer, NULL, input.count,
                             input.task == SURE_TASK_SEARCH ? SEARCHING_DIMENSION : input.dim,
                             &checked));
    Expense cheap, dear;
    TRY(expense_of(job, input, false, &cheap));
    dear = cheap;
    if (input.task == SURE_TASK_HULL || checked.noise.kind == NO_RATE)
        TRY(expense_of(job, input, true, &dear));
    *(sure_estimate *)made =
        (sure_estimate){{fmin(cheap.calls, dear.calls), fmax(cheap.calls, dear.calls)},
                        {fmin(cheap.rounds, dear.rounds), fmax(cheap.rounds, dear.rounds)}};
    return SURE_OK;
}

sure_status sure_estimate_cost(sure_task task, size_t count, int dim, const sure_options *options,
                               sure_estimate *estimate) {
    return sure__run_call(estimate_cost, &(EstimateInput){task, count, dim}, estimate, options);
}
