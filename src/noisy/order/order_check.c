/* The cross-checks of sort and max. */
#include "noisy/order/order.h"

#include "noisy/order/matches.h"
#include "oracle/cross_check.h"

#include <math.h>

#define CHECK_SHARE 0.038

typedef struct {
    Id greatest;
    size_t count, next;
} CheckedMax;

/* Goes through the other items in turn, so that none is drawn twice before all are. */
static Claim draw_lesser(void *context, Random *random) {
    CheckedMax *result = context;
    size_t others = result->count - 1;
    result->next =
        result->next == SIZE_MAX ? random_below(random, others) : (result->next + 1) % others;
    Id other = (Id)result->next + (result->next >= result->greatest);
    return (Claim){ask_before(result->greatest, other), false};
}

sure_status sure__cross_check_max(Oracle *oracle, Id greatest, double spared) {
    Claim claim;
    bool denied = false;
    if (oracle->count > 2)
        TRY(sure__cross_check(oracle, CHECK_SHARE + spared, draw_lesser,
                              &(CheckedMax){greatest, oracle->count, SIZE_MAX}, &claim, &denied));
    return !denied
               ? SURE_OK
               : FAIL(oracle->job, SURE_ERROR_NOISE,
                      CONTRADICTION
                      "putting item %u before %u, though its other answers prove that %u is the "
                      "greatest",
                      (unsigned)greatest, (unsigned)claim.question.index[1], (unsigned)greatest);
}

/* A misplaced item shows against near items that it never met, and a wrong answer about any two
 * shows by itself. So distances from 2 on are drawn evenly in their logarithm. */
static Claim draw_pair(void *context, Random *random) {
    const Ids *order = context;
    size_t distance = (size_t)(2 * pow((double)order->count / 2, random_unit(random)));
    distance = min_size(distance, order->count - 1);
    size_t first = random_below(random, order->count - distance);
    return claim_ascending(order->items[first], order->items[first + distance]);
}

/* Halves the cycle until it has three items. */
sure_status sure__show_cycle(Oracle *oracle, const Ids *cycle) {
    const Id *items = cycle->items;
    size_t low = 0, high = cycle->count - 1;
    for (bool firm = true; firm && high - low > 1;) {
        size_t middle = low + (high - low) / 2;
        unsigned a = items[low], b = items[middle], c = items[high];
        Claim steps[] = {claim_ascending(a, b), claim_ascending(b, c)};
        bool first = steps[0].answer, second = steps[1].answer;
        TRY(sure__ask_firmly(oracle, steps, 2, &firm));
        if (firm && steps[0].answer == first && steps[1].answer == second)
            return FAIL(oracle->job, SURE_ERROR_NOISE,
                        CONTRADICTION "putting item %u before %u, %u before %u, and %u before %u",
                        a, b, b, c, c, a);
        if (firm)
            *(steps[0].answer != first ? &high : &low) = middle;
    }
    return FAIL(oracle->job, SURE_ERROR_NOISE,
                CONTRADICTION
                "putting item %u before %u, though its other answers prove the reverse",
                (unsigned)items[high], (unsigned)items[low]);
}

sure_status sure__cross_check_order(Oracle *oracle, const Ids *order) {
    Claim claim;
    bool denied = false;
    if (order->count > 2)
        TRY(sure__cross_check(oracle, CHECK_SHARE, draw_pair, (void *)order, &claim, &denied));
    if (!denied)
        return SURE_OK;
    size_t low = SIZE_MAX, high = 0;
    for (size_t place = 0; place < order->count; place++) {
        Id item = order->items[place];
        if (item == claim.question.index[0] || item == claim.question.index[1])
            low = min_size(low, place), high = place;
    }
    return sure__show_cycle(oracle, &(Ids){order->items + low, .count = high - low + 1});
}
