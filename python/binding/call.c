/* Options, the GIL, signals and errors. A callback that raises leaves its exception set, and makes
 * the library stop. */
#include "python/binding/binding.h"

#include "platform/system.h"

/* Taking the GIL may mean waiting for another thread, so it is not done at every report. */
#define SECONDS_PER_LOOK 0.05

void release_gil(Call *call) {
    call->thread = PyEval_SaveThread();
}

void take_gil(Call *call) {
    PyEval_RestoreThread(call->thread);
}

static bool tell(PyObject *callback, const sure_progress *progress) {
    PyObject *answer = PyObject_CallFunction(
        callback, "sKKKK", progress->stage, (unsigned long long)progress->done,
        (unsigned long long)progress->total, (unsigned long long)progress->calls,
        (unsigned long long)progress->rounds);
    Py_XDECREF(answer);
    return answer != NULL;
}

static bool report(void *context, const sure_progress *progress) {
    Call *call = context;
    bool is_watched = call->progress != Py_None;
    if (!is_watched && sure__clock_seconds() < call->next_look)
        return true;
    take_gil(call);
    bool goes_on = PyErr_CheckSignals() == 0 && (!is_watched || tell(call->progress, progress));
    release_gil(call);
    call->next_look = sure__clock_seconds() + SECONDS_PER_LOOK;
    return goes_on;
}

int to_call(PyObject *options, void *call) {
    Call *own = call;
    sure_options *to = &own->options;
    int skip_nan, algorithm, best_effort, paper_constants, geographic, vertices_only, furthest_site;
    unsigned long long seed, max_calls;
    *to = sure_default_options();
    if (!PyArg_ParseTuple(options, "ipKiddKOddIpdidIpppI", &to->threads, &skip_nan, &seed,
                          &algorithm, &to->error_rate, &to->delta, &max_calls, &own->progress,
                          &to->false_yes_rate, &to->false_no_rate, &to->parallel_calls,
                          &best_effort, &to->round_cost, &paper_constants, &to->tolerance,
                          &to->max_vertices, &geographic, &vertices_only, &furthest_site,
                          &to->max_facets))
        return 0;
    to->skip_nan = skip_nan;
    to->best_effort = best_effort;
    to->geographic = geographic;
    to->vertices_only = vertices_only;
    to->furthest_site = furthest_site;
    to->seed = seed;
    to->algorithm = (sure_algorithm)algorithm;
    to->paper_constants = (sure_paper_constants)paper_constants;
    to->max_calls = max_calls;
    to->progress = report;
    to->progress_context = own;
    to->error = &own->error;
    own->next_look = sure__clock_seconds() + SECONDS_PER_LOOK;
    return 1;
}

/* The message may hold a path, in any bytes. */
static void raise_failure(sure_status status, const char *message) {
    PyObject *errors = PyImport_ImportModule("surehull._errors");
    PyObject *error =
        errors ? PyObject_CallMethod(errors, "error_for", "iy", (int)status, message) : NULL;
    if (error)
        PyErr_SetObject((PyObject *)Py_TYPE(error), error);
    Py_XDECREF(error);
    Py_XDECREF(errors);
}

bool end_call(Call *call, sure_status status) {
    take_gil(call);
    if (status != SURE_OK && !PyErr_Occurred())
        raise_failure(status, call->error.message);
    return status == SURE_OK;
}
