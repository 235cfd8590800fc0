/* A topological sort by depth-first search, and counting each item's predecessors and successors.
 */
#include "noisy/order/partial_order.h"

/* Each item's list is from starts[item] up to starts[item + 1]. */
typedef struct {
    Id *starts, *others;
} Adjacency;

static sure_status list_neighbors(Job *job, const OrderedPairs *pairs, size_t count, bool earlier,
                                  Adjacency *lists) {
    TRY(ALLOCATE_FILLED(&job->pool, &lists->starts, count + 1, 0));
    TRY(ALLOCATE(&job->pool, &lists->others, pairs->count));
    for (size_t i = 0; i < pairs->count; i++)
        lists->starts[earlier ? pairs->items[i].later : pairs->items[i].earlier]++;
    for (size_t item = 0; item < count; item++)
        lists->starts[item + 1] += lists->starts[item];
    for (size_t i = 0; i < pairs->count; i++) {
        OrderedPair pair = pairs->items[i];
        lists->others[--lists->starts[earlier ? pair.later : pair.earlier]] =
            earlier ? pair.earlier : pair.later;
    }
    return SURE_OK;
}

typedef struct {
    Adjacency predecessors;
    enum { UNSEEN, ON_PATH, PLACED } * states;
    Id *next; /* for each item, where it is in its list */
    Ids path, placed;
} DepthFirst;

/* Stops at a cycle, which the path then ends in. */
static sure_status place_after_predecessors(Pool *pool, DepthFirst *search, Id root) {
    TRY(PUSH(pool, &search->path, root));
    while (search->path.count > 0) {
        Id item = search->path.items[search->path.count - 1];
        search->states[item] = ON_PATH;
        if (search->next[item] == search->predecessors.starts[item + 1]) {
            search->states[item] = PLACED;
            search->path.count--;
            TRY(PUSH(pool, &search->placed, item));
            continue;
        }
        Id other = search->predecessors.others[search->next[item]++];
        if (search->states[other] != PLACED)
            TRY(PUSH(pool, &search->path, other));
        if (search->states[other] == ON_PATH)
            break;
    }
    return SURE_OK;
}

sure_status sure__respect_pairs(Job *job, const OrderedPairs *pairs, Ids *order, Ids *cycle) {
    Pool *pool = &job->pool;
    DepthFirst search = {0};
    TRY(list_neighbors(job, pairs, order->count, true, &search.predecessors));
    TRY(ALLOCATE_FILLED(pool, &search.states, order->count, 0));
    TRY(ALLOCATE(pool, &search.next, order->count));
    memcpy(search.next, search.predecessors.starts, order->count * sizeof(Id));
    for (size_t i = 0; i < order->count && search.path.count == 0; i++)
        if (search.states[order->items[i]] == UNSEEN)
            TRY(place_after_predecessors(pool, &search, order->items[i]));
    for (size_t at = search.path.count;
         at > 0 && (cycle->count == 0 || search.path.items[at - 1] != cycle->items[0]); at--)
        TRY(PUSH(pool, cycle, search.path.items[at - 1]));
    if (cycle->count == 0 && order->count > 0)
        memcpy(order->items, search.placed.items, order->count * sizeof(Id));
    FREE(pool, search.predecessors.starts, search.predecessors.others, search.states, search.next,
         search.path.items, search.placed.items);
    return SURE_OK;
}

/* Goes through the order from one end, and follows 64 items at a time, a bit for each. */
static sure_status count_relatives(Job *job, const OrderedPairs *pairs, const Ids *order,
                                   bool earlier, sure_range *ranks) {
    size_t count = order->count;
    Adjacency lists;
    uint64_t *reached;
    TRY(list_neighbors(job, pairs, count, earlier, &lists));
    TRY(ALLOCATE(&job->pool, &reached, count));
    for (size_t first = 0; first < count && pairs->count > 0; first += 64) {
        memset(reached, 0, count * sizeof *reached);
        for (size_t step = first; step < count; step++) {
            Id item = order->items[earlier ? step : count - 1 - step];
            for (Id at = lists.starts[item]; at < lists.starts[item + 1]; at++)
                reached[item] |= reached[lists.others[at]];
            size_t found = (size_t)__builtin_popcountll(reached[item]);
            ranks[item].first += earlier ? found : 0;
            ranks[item].last -= earlier ? 0 : found;
            reached[item] |= step < first + 64 ? UINT64_C(1) << (step - first) : 0;
        }
        TRY(sure__job_report(job));
    }
    FREE(&job->pool, lists.starts, lists.others, reached);
    return SURE_OK;
}

sure_status sure__bound_ranks(Job *job, const OrderedPairs *pairs, const Ids *order,
                              sure_range *ranks) {
    for (size_t item = 0; item < order->count; item++)
        ranks[item] = (sure_range){0, order->count - 1};
    TRY(count_relatives(job, pairs, order, true, ranks));
    return count_relatives(job, pairs, order, false, ranks);
}
