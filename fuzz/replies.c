/* Any bytes as an oracle's replies. The first three choose the job. If the fourth is odd, each
 * later byte is instead a well-formed answer that lies if it is high, which reaches deep into the
 * algorithms. No answers may crash or hang a job. */
#include "cli/cli.h"
#include "cli/protocol.h"
#include "fuzz/fuzz.h"
#include "oracle/simulated/simulator.h"

enum { CHOICES = 4, MOST_POINTS = 24 };

typedef struct {
    Dialogue dialogue;
    Text rest;
    bool is_formed;
    Simulator truth;
    size_t calls;
} Script;

static bool reply_to_one(Script *script, Exchange *exchange) {
    sure_question question = exchange->questions[script->dialogue.answered.question];
    uint32_t yes = question.index[0] > 1;
    question.repeats = 1;
    if (question.kind != SURE_REACHED)
        CHECK(sure__simulator_answer(&script->truth, &question, 1, &yes));
    bool lies = (uint8_t)script->rest.start[script->calls++ % script->rest.size] >= 0xc0;
    return exchange_receive(exchange, text_of((yes != 0) != lies ? "1\n" : "0\n"));
}

static bool reply_in_bytes(Script *script, Exchange *exchange) {
    Text some = {script->rest.start, min_size(script->rest.size, 2)};
    script->rest = text_after(script->rest, some.size);
    return exchange_receive(exchange, some);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): the exchange writes through `yeses` */
static bool answer(void *context, const sure_question *questions, size_t count, uint32_t *yeses) {
    static char out[PIPE_BUFFER];
    Script *script = context;
    Exchange exchange = {&script->dialogue, questions, count, yeses, .out = out};
    exchange_start(&exchange);
    while (!is_answered(&exchange)) {
        exchange_sent(&exchange, exchange.size - exchange.sent);
        if (script->rest.size == 0 ||
            !(script->is_formed ? reply_to_one : reply_in_bytes)(script, &exchange))
            return false;
    }
    for (size_t i = 0; i < count; i++)
        CHECK(yeses[i] <= questions[i].repeats || yeses[i] == SURE_SKIP);
    return true;
}

static sure_status run(Script *script, unsigned task, size_t count, int dim, sure_options options) {
    sure_hull *hull = NULL;
    sure_indices *indices = NULL;
    options.algorithm = (sure_algorithm)(task % 3);
    sure_status status =
        task < 3 ? sure_hull_from_oracle(answer, script, count, dim, &options, &hull)
                 : (task == 3   ? sure_sort
                    : task == 4 ? sure_max
                                : sure_search)(answer, script, count, &options, &indices);
    size_t facet[3];
    for (size_t i = 0; hull && sure_hull_facet(hull, i, facet); i++)
        CHECK(facet[0] < count && facet[1] < count && facet[dim - 1] < count);
    sure_hull_free(hull);
    sure_indices_free(indices);
    return status;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const double rates[] = {0, 0.01, 0.1, SURE_ERROR_RATE_AUTO};
    static FILE *nowhere;
    if (size < CHOICES)
        return 0;
    nowhere = nowhere ? nowhere : fopen("/dev/null", "w");
    divert_messages(nowhere);
    unsigned task = data[0] % 6;
    int dim = task == SURE_ALGORITHM_PAPER ? 2 : 2 + data[0] / 6 % 2;
    sure_options options = sure_default_options();
    options.threads = 1;
    options.error_rate = rates[data[2] % 4];
    options.delta = data[2] & 4 ? 0.5 : 1e-3;
    options.best_effort = data[3] & 4;
    options.max_calls = data[3] & 8 ? 1U + 8U * data[1] : 20000;

    double xyz[3 * MOST_POINTS + 1];
    Random random = {data[2] / 8U};
    for (size_t i = 0; i < sizeof xyz / sizeof *xyz; i++)
        xyz[i] = (double)random_below(&random, 2 + data[3] / 16U);
    Job job = sure__job_start(&options);

    Script script = {{.marks_rounds = data[3] & 2},
                     {(const char *)data + CHOICES, size - CHOICES},
                     data[3] % 2,
                     .truth =
                         sure__simulator_start(&job, &(Cloud){xyz, MOST_POINTS, dim, NULL}, 0)};
    sure_status status = run(&script, task, data[1] % MOST_POINTS, dim, options);
    CHECK(status == SURE_OK || status == SURE_ERROR_ORACLE || status == SURE_ERROR_NOISE ||
          status == SURE_ERROR_LIMIT);
    sure__job_end(&job, SURE_OK);
    return 0;
}
