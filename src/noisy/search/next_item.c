/* While the place is open, a search asks where the answer has the greatest mutual information with
 * it; with equal known rates, that is probabilistic bisection. Then it asks to tell the likeliest
 * place from its strongest rival (Chernoff, "Sequential Design of Experiments", 1959). */
#include "noisy/search/next_item.h"

#include <math.h>

enum { CUTS_PER_INTERVAL = 16 };

/* Skipped items come in stretches. So a run of items counts so much less for each end at which it
 * meets one. */
#define BESIDE_A_SKIP 0.35

#define FAINT_MASS 1e-9

/* How many skipped items come before a place. */
static size_t skipped_before(const Sizes *skipped, size_t place) {
    size_t low = 0, high = skipped->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (skipped->items[middle] < place)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

size_t sure__testable_before(const Sizes *skipped, size_t place) {
    for (size_t at = skipped_before(skipped, place); at > 0 && skipped->items[at - 1] + 1 == place;
         at--)
        place--;
    return place > 0 ? place - 1 : SURE_NONE;
}

size_t sure__testable_from(const Sizes *skipped, size_t place, size_t count) {
    for (size_t at = skipped_before(skipped, place);
         at < skipped->count && skipped->items[at] == place; at++)
        place++;
    return place < count ? place : SURE_NONE;
}

/* The middle of the most promising run of testable items inside an interval. */
static size_t item_among_skips(const Sizes *skipped, const PlaceInterval *interval) {
    size_t best = SURE_NONE, at = skipped_before(skipped, interval->first);
    double most = 0;
    for (size_t start = interval->first; start < interval->last; at++) {
        bool meets_skip = at < skipped->count && skipped->items[at] < interval->last;
        size_t end = meets_skip ? skipped->items[at] : interval->last;
        double promise = (double)(end - start) * (start > interval->first ? BESIDE_A_SKIP : 1) *
                         (meets_skip ? BESIDE_A_SKIP : 1);
        if (promise > most)
            most = promise, best = start + (end - start) / 2;
        start = end + 1;
    }
    return best;
}

static double entropy_of(double chance) {
    return chance <= 0 || chance >= 1 ? 0 : -chance * log(chance) - (1 - chance) * log1p(-chance);
}

/* For one item, over the posterior: the chance of a yes, and the entropy given the place. */
typedef struct {
    double chance, entropy;
} Forecast;

/* What an interval adds to that if the item is reached for all its places, instead of for none. */
static Forecast step_of(const PlaceInterval *interval) {
    YesRates rates = interval->predicted;
    if (interval->mass < FAINT_MASS)
        return (Forecast){0};
    return (Forecast){interval->mass * (rates.after - rates.before),
                      interval->mass * (entropy_of(rates.after) - entropy_of(rates.before))};
}

typedef struct {
    size_t item;
    double information;
} ItemChoice;

/* `start` is the forecast for the item just before the interval. */
static void consider(ItemChoice *best, const PlaceInterval *interval, Forecast start, Forecast step,
                     size_t item) {
    if (item == SURE_NONE)
        return;
    double part =
        (double)(item + 1 - interval->first) / (double)(interval->last + 1 - interval->first);
    double information =
        entropy_of(start.chance + part * step.chance) - start.entropy - part * step.entropy;
    if (information > best->information)
        *best = (ItemChoice){item, information};
}

size_t sure__most_informative(const ChangePoint *model, const Sizes *skipped) {
    const PlaceInterval *begin = model->intervals.items, *end = begin + model->intervals.count;
    Forecast start = {0};
    ItemChoice best = {SURE_NONE, -HUGE_VAL};
    for (const PlaceInterval *interval = begin; interval < end; interval++) {
        if (interval->mass < FAINT_MASS)
            continue;
        start.chance += interval->mass * interval->predicted.before;
        start.entropy += interval->mass * entropy_of(interval->predicted.before);
    }
    for (const PlaceInterval *interval = begin; interval < end; interval++) {
        Forecast step = step_of(interval);
        size_t inner = interval->last - interval->first;
        size_t cuts = interval->mass < FAINT_MASS ? 0 : min_size(inner, CUTS_PER_INTERVAL - 1);
        if (skipped_before(skipped, interval->last) > skipped_before(skipped, interval->first))
            consider(&best, interval, start, step, item_among_skips(skipped, interval));
        else
            for (size_t cut = 1; cut <= cuts; cut++)
                consider(&best, interval, start, step,
                         interval->first + (size_t)(((uint64_t)inner + 1) * cut / (cuts + 1)) - 1);
        if (sure__testable_from(skipped, interval->last, model->count) == interval->last)
            consider(&best, interval, start, step, interval->last);
        start = (Forecast){start.chance + step.chance, start.entropy + step.entropy};
    }
    return best.item;
}

size_t sure__item_at_quantile(const ChangePoint *model, const Sizes *skipped, double share) {
    const PlaceInterval *interval = model->intervals.items;
    for (; interval->last < model->count && share > interval->mass; interval++)
        share -= interval->mass;
    double width = (double)(interval->last + 1 - interval->first);
    size_t places = interval->first + (size_t)round(fmin(share / interval->mass, 1) * width);
    size_t item = min_size(max_size(places, 1), model->count) - 1;
    return sure__testable_from(skipped, item, model->count) == item ? item : SURE_NONE;
}

/* What a call is expected to bring against the second chance of a yes, if the first is true. */
static double divergence(double own, double other) {
    other = fmin(fmax(other, 1e-9), 1 - 1e-9);
    return -entropy_of(own) - own * log(other) - (1 - own) * log1p(-other);
}

size_t sure__most_decisive(const ChangePoint *model, const Sizes *skipped, size_t rival) {
    const PlaceInterval *mode = &model->intervals.items[model->mode];
    YesRates own = mode->predicted, other = model->intervals.items[rival].best;
    size_t before = sure__testable_before(skipped, mode->first);
    size_t after = sure__testable_from(skipped, mode->last, model->count);
    if (before == SURE_NONE || after == SURE_NONE)
        return before == SURE_NONE ? after : before;
    /* The rival has both items on one side, and one rate must do for the two. */
    double shared = rival < model->mode ? other.after : other.before;
    bool is_pinned = rival < model->mode ? model->after.is_known : model->before.is_known;
    bool prefers_before = is_pinned
                              ? rival < model->mode
                              : divergence(own.before, shared) > divergence(own.after, shared);
    return prefers_before ? before : after;
}
