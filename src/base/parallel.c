/* A pool of worker threads that all calls share. Workers start when a loop first needs them.
 *
 * A loop's caller offers the loop to some workers and then runs pieces itself. When none is left,
 * it takes back the offers that were not accepted, and waits only for workers that are running a
 * piece. So a worker that is slow to wake, or that could not be started, holds nothing up.
 *
 * The pieces are cut into a lane for each thread, which helps the others once its own is done.
 * Loops that follow each other over the same data then mostly find it in their own core's cache. */
#include "base/parallel.h"

#include "platform/system.h"

#include <stdalign.h>

/* Loops often follow each other closely, so a waiting thread spins this long before it sleeps. */
#define SPIN_SECONDS 1e-3
enum { SPINS_PER_YIELD = 64, MOST_WORKERS = MOST_THREADS - 1, MOST_LANES = 64 };

typedef struct {
    alignas(64) atomic_size_t next; /* the first piece that no thread has taken */
    size_t end;
} Lane;

typedef struct {
    LoopBody *body;
    void *context;
    size_t count, grain, lane_count;
    Lane *lanes;
} Loop;

/* A worker's state is one of these; or the address of a loop that it is offered; or that address
 * plus ACCEPTED while it runs the loop. */
enum { NOT_STARTED = 0, STARTING = 2, IDLE = 4, STOPPING = 6, ACCEPTED = 1 };

typedef struct {
    alignas(64) Thread thread;
    atomic_uintptr_t state;
    atomic_int sleepers; /* threads that sleep until the state changes */
} Worker;

static Worker workers[MOST_WORKERS];

static void run_pieces(const Loop *loop, size_t thread) {
    for (size_t i = 0; i < loop->lane_count; i++) {
        Lane *lane = &loop->lanes[(thread + i) % loop->lane_count];
        for (size_t piece; lane->next < lane->end && (piece = lane->next++) < lane->end;)
            loop->body(loop->context, piece * loop->grain,
                       min_size((piece + 1) * loop->grain, loop->count));
    }
}

/* False if the state was not `from`. */
static bool change_state(Worker *worker, uintptr_t from, uintptr_t to) {
    if (worker->state != from || !atomic_compare_exchange_strong(&worker->state, &from, to))
        return false;
    if (worker->sleepers > 0)
        sure__wake_sleepers();
    return true;
}

static void wait_while(Worker *worker, uintptr_t state) {
    for (double end = sure__clock_seconds() + SPIN_SECONDS; sure__clock_seconds() < end;
         sure__thread_yield())
        for (int spin = 0; spin < SPINS_PER_YIELD; spin++, spin_hint())
            if (worker->state != state)
                return;
    worker->sleepers++;
    sure__sleep_while(&worker->state, state);
    worker->sleepers--;
}

static void serve(Thread *thread) {
    Worker *worker = (Worker *)thread;
    for (uintptr_t state; (state = worker->state) != STOPPING;) {
        if (state == IDLE || state == STARTING) {
            wait_while(worker, state);
        } else if (change_state(worker, state, state + ACCEPTED)) {
            /* NOLINTNEXTLINE(performance-no-int-to-ptr) */
            run_pieces((const Loop *)state, (size_t)(worker - workers) + 1);
            (void)change_state(worker, state + ACCEPTED, IDLE);
        }
    }
}

static void stop_idle_workers(void) {
    for (Worker *worker = workers; worker < workers + MOST_WORKERS; worker++) {
        if (change_state(worker, IDLE, STOPPING)) {
            sure__thread_join(&worker->thread);
            worker->state = NOT_STARTED;
        }
    }
}

static void forget_workers(void) {
    for (Worker *worker = workers; worker < workers + MOST_WORKERS; worker++)
        if (worker->state != NOT_STARTED) /* so that unused pages stay untouched */
            memset(worker, 0, sizeof *worker);
}

/* Offers a loop to at most so many workers, and returns the end of those that it has looked at. */
static Worker *offer_loop(uintptr_t loop, size_t wanted) {
    Worker *worker = workers;
    for (; wanted > 0 && worker < workers + MOST_WORKERS; worker++) {
        if (change_state(worker, NOT_STARTED, STARTING)) {
            sure__guard_threads(stop_idle_workers, forget_workers);
            worker->thread.run = serve;
            bool started = sure__thread_start(&worker->thread);
            (void)change_state(worker, STARTING, started ? IDLE : NOT_STARTED);
            if (!started)
                break;
        }
        wanted -= change_state(worker, IDLE, loop);
    }
    return worker;
}

void sure__parallel_for(const Job *job, size_t count, size_t grain, LoopBody *body, void *context) {
    ASSERT(grain > 0);
    if (count <= grain || job->options.threads == 1) {
        for (size_t begin = 0; begin < count; begin += grain)
            body(context, begin, min_size(begin + grain, count));
        return;
    }
    size_t pieces = piece_count(count, grain),
           threads = min_size(pieces, (size_t)job->options.threads);
    Lane lanes[MOST_LANES];
    Loop loop = {body, context, count, grain, min_size(threads, MOST_LANES), lanes};
    for (size_t i = 0, next = 0; i < loop.lane_count; i++) {
        atomic_init(&lanes[i].next, next);
        lanes[i].end = next += (pieces - next) / (loop.lane_count - i);
    }
    uintptr_t offer = (uintptr_t)&loop;
    Worker *end = offer_loop(offer, threads - 1);
    run_pieces(&loop, 0);
    for (Worker *worker = workers; worker < end; worker++)
        if (!change_state(worker, offer, IDLE))
            wait_while(worker, offer + ACCEPTED);
}
