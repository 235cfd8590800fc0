/* Jobs whose oracle is a Python function. It gets a round as bytes and yields tallies as they come,
 * which go to the journal at once: an exception loses no answer. */
#include "python/binding/binding.h"

typedef struct {
    uint32_t question, yeses, noes;
} AnswerCount;

typedef struct {
    Call call;
    PyObject *answer; /* borrowed */
} PythonOracle;

static bool take_tallies(sure_journal *journal, PyObject *bytes, size_t count, uint32_t *yeses) {
    char *start;
    Py_ssize_t size;
    if (PyBytes_AsStringAndSize(bytes, &start, &size) != 0)
        return false;
    for (size_t at = 0; at + sizeof(AnswerCount) <= (size_t)size; at += sizeof(AnswerCount)) {
        AnswerCount tally;
        memcpy(&tally, start + at, sizeof tally);
        if (tally.question >= count)
            return false;
        bool skips = tally.yeses == SURE_SKIP;
        uint32_t *sum = &yeses[tally.question];
        *sum = skips || *sum == SURE_SKIP ? SURE_SKIP : *sum + tally.yeses;
        if (!skips)
            sure_journal_note(journal, tally.question, tally.yeses, tally.noes);
    }
    return sure_journal_flush(journal);
}

static bool put_round(PythonOracle *judge, const void *questions, size_t size, size_t count,
                      uint32_t *yeses) {
    take_gil(&judge->call);
    PyObject *tallies = PyObject_CallFunction(judge->answer, "y#", (const char *)questions,
                                              (Py_ssize_t)(count * size));
    PyObject *iterator = tallies ? PyObject_GetIter(tallies) : NULL;
    bool goes_on = iterator != NULL;
    for (PyObject *next; goes_on && (next = PyIter_Next(iterator)); Py_DECREF(next))
        goes_on = take_tallies(judge->call.options.journal, next, count, yeses);
    Py_XDECREF(iterator);
    Py_XDECREF(tallies);
    goes_on = goes_on && !PyErr_Occurred();
    release_gil(&judge->call);
    return goes_on;
}

static bool answer_round(void *judge, const sure_question *questions, size_t count,
                         uint32_t *yeses) {
    return put_round(judge, questions, sizeof *questions, count, yeses);
}

static bool answer_orients(void *judge, const sure_orient_question *questions, size_t count,
                           uint32_t *yeses) {
    return put_round(judge, questions, sizeof *questions, count, yeses);
}

typedef struct {
    const char *task;
    Py_ssize_t count;
    int dim;
    const char *path, *label; /* of the journal; the path is empty for none */
    Py_ssize_t label_size;
    sure_hull *hull;
    sure_indices *indices;
} OracleRequest;

static sure_status run_request(PythonOracle *judge, OracleRequest *request) {
    sure_options *options = &judge->call.options;
    size_t count = (size_t)request->count;
    sure_status status = request->path[0] == '\0' ? SURE_OK
                                                  : sure_journal_open(request->path, request->label,
                                                                      (size_t)request->label_size,
                                                                      options, &options->journal);
    if (status != SURE_OK)
        return status;
    if (request->dim > 3)
        status = sure_hull_from_orient_oracle(answer_orients, judge, count, request->dim, options,
                                              &request->hull);
    else if (strcmp(request->task, "hull") == 0)
        status = sure_hull_from_oracle(answer_round, judge, count, request->dim, options,
                                       &request->hull);
    else
        status = (strcmp(request->task, "sort") == 0 ? sure_sort
                  : strcmp(request->task, "max") == 0
                      ? sure_max
                      : sure_search)(answer_round, judge, count, options, &request->indices);
    sure_journal_close(options->journal);
    return status;
}

FUNCTION(run_oracle_job, arguments) {
    OracleRequest request = {0};
    PythonOracle judge;
    if (!PyArg_ParseTuple(arguments, "sniOyy#O&", &request.task, &request.count, &request.dim,
                          &judge.answer, &request.path, &request.label, &request.label_size,
                          to_call, &judge.call) ||
        !RUN(&judge.call, run_request(&judge, &request)))
        return NULL;
    if (request.hull)
        return wrap(&HULL, request.hull);
    PyObject *items = bytes_of(sure_indices_items(request.indices),
                               sure_indices_count(request.indices), sizeof(size_t));
    const sure_indices *found = request.indices;
    const sure_range *ranks = sure_indices_ranks(found);
    PyObject *ranges = !items  ? NULL
                       : ranks ? bytes_of(ranks, (size_t)request.count, sizeof *ranks)
                               : bytes_of(sure_indices_candidate_ranges(found),
                                          sure_indices_candidate_range_count(found), sizeof *ranks);
    PyObject *stats = ranges ? stats_of(sure_indices_stats(found)) : NULL;
    sure_indices_free(request.indices);
    return Py_BuildValue("NNN", items, ranges, stats);
}

FUNCTION(estimate, arguments) {
    int task, dim;
    Py_ssize_t count;
    Call call;
    sure_estimate made;
    if (!PyArg_ParseTuple(arguments, "iniO&", &task, &count, &dim, to_call, &call) ||
        !RUN(&call, sure_estimate_cost((sure_task)task, (size_t)count, dim, &call.options, &made)))
        return NULL;
    return Py_BuildValue("(dd)(dd)", made.calls[0], made.calls[1], made.rounds[0], made.rounds[1]);
}

PyMethodDef ORACLE_FUNCTIONS[] = {
    LISTED(run_oracle_job, METH_VARARGS), LISTED(estimate, METH_VARARGS), {0}};
