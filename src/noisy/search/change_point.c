/* The evidence against a place is a mixture likelihood ratio (Robbins, "Statistical Methods Related
 * to the Law of the Iterated Logarithm", 1970): the likelihood of the answers under a mixture of
 * the other places and of the unknown rates, over their likelihood under that place at its own best
 * rates. Over the true rates it would be a supermartingale, and the best rates only make it smaller
 * (Wasserman, Ramdas and Balakrishnan, "Universal Inference", 2020). A rate that is known enters at
 * its bound, which keeps that so for any errors within it. No guarantee rests on the shapes of the
 * mixtures. */
#include "noisy/search/change_point.h"

#include "oracle/sprt.h"

#include <math.h>

/* The priors: that an item which is not reached never says yes, that one which is always does, and
 * that a wrong place is next to the right one. */
#define NEVER_BEFORE 0.15
#define ALWAYS_AFTER 0.1
#define NEIGHBOR_SHARE 0.25
#define LEAST_DENSITY 0.05

/* Where one answer rules out all places on one side, the other side takes all but this. */
#define TOKEN_SHARE 1e-3

/* A term so many nats under the greatest is left out of a sum, which only lessens the evidence. */
#define NEGLIGIBLE 30.0

static double log_of(double chance) {
    return log(fmax(chance, LEAST_RATE));
}

static void add_rate(RatePrior *prior, double rate, double weight) {
    prior->at[prior->count].rate = rate;
    prior->at[prior->count].log_yes = log_of(rate);
    prior->at[prior->count].log_no = log_of(1 - rate);
    prior->at[prior->count++].weight = weight;
}

/* Even steps in the arcsine of the root, which are equally hard to tell apart. The weights are
 * beta densities: tests mostly fail seldom before the step, and after it at any rate. */
static void spread_rates(RatePrior *prior, double least, double most, bool is_before) {
    double from = asin(sqrt(least)), to = asin(sqrt(most));
    for (int k = 0; k <= RATE_STEPS; k++) {
        double t = (double)k / RATE_STEPS, root = sin(from + t * (to - from));
        double weight = is_before ? 110 * t * pow(1 - t, 9) * (1 - NEVER_BEFORE) + LEAST_DENSITY
                                  : 20 * t * pow(1 - t, 3) * (1 - ALWAYS_AFTER) + LEAST_DENSITY;
        double atom = is_before ? (k == 0) * NEVER_BEFORE : (k == RATE_STEPS) * ALWAYS_AFTER;
        add_rate(prior,
                 k == 0            ? least
                 : k == RATE_STEPS ? most
                                   : root * root,
                 weight / RATE_STEPS + atom);
    }
}

/* The prior on the pair is the product where the second is greater, so that must add up to 1. */
static void normalize(ChangePoint *model) {
    double total = 0;
    for (int b = 0; b < model->after.count; b++)
        for (int a = 0; a < model->before.count; a++)
            if (model->before.at[a].rate < model->after.at[b].rate)
                total += model->before.at[a].weight * model->after.at[b].weight;
    for (int b = 0; b < model->after.count; b++)
        model->after.at[b].weight /= total;
}

void sure__change_point_start(ChangePoint *model, Pool *pool, size_t count, double false_yes,
                              double false_no) {
    *model = (ChangePoint){pool, count, .before.is_known = false_yes != SURE_ERROR_RATE_AUTO,
                           .after.is_known = false_no != SURE_ERROR_RATE_AUTO};
    double least = model->before.is_known ? false_yes : 0;
    double most = model->after.is_known ? 1 - false_no : 1;
    if (model->before.is_known)
        add_rate(&model->before, least, 1);
    else
        spread_rates(&model->before, least, most, true);
    if (model->after.is_known)
        add_rate(&model->after, most, 1);
    else
        spread_rates(&model->after, least, most, false);
    normalize(model);
    model->later_share = (false_yes == 0) == (false_no == 0) ? 0.5
                         : false_yes == 0                    ? 1 - TOKEN_SHARE
                                                             : TOKEN_SHARE;
}

static bool *ruled_out_flag(ChangePoint *model, size_t interval) {
    return interval == 0 ? &model->is_first_ruled_out
                         : &model->tested.items[interval - 1].is_ruled_out;
}

sure_status sure__change_point_add(ChangePoint *model, size_t item, Tally answers) {
    size_t at = 0;
    while (at < model->tested.count && model->tested.items[at].item < item)
        at++;
    if (at == model->tested.count || model->tested.items[at].item != item) {
        TRY(RESERVE(model->pool, &model->tested, model->tested.count + 1));
        TestedItem *tested = model->tested.items + at;
        memmove(tested + 1, tested, (model->tested.count++ - at) * sizeof *tested);
        *tested = (TestedItem){item, .is_ruled_out = *ruled_out_flag(model, at)};
    }
    model->tested.items[at].answers.yeses += answers.yeses;
    model->tested.items[at].answers.noes += answers.noes;
    return SURE_OK;
}

static double fit_at(const PlaceInterval *interval, YesRates rates) {
    return interval->before.yeses * log_of(rates.before) +
           interval->before.noes * log_of(1 - rates.before) +
           interval->after.yeses * log_of(rates.after) +
           interval->after.noes * log_of(1 - rates.after);
}

static double share_of_yeses(Tally sample, double if_empty) {
    return answer_count(sample) > 0 ? sample.yeses / answer_count(sample) : if_empty;
}

static YesRates best_rates(const ChangePoint *model, Tally before, Tally after) {
    double least = model->before.at[0].rate, most = model->after.at[model->after.count - 1].rate;
    YesRates best = {model->before.is_known ? least : fmin(share_of_yeses(before, least), most),
                     model->after.is_known ? most : fmax(share_of_yeses(after, most), least)};
    if (best.before > best.after)
        best.before = best.after =
            share_of_yeses((Tally){before.yeses + after.yeses, before.noes + after.noes}, 0);
    return best;
}

/* Sets each rate's weight times its likelihood, over the greatest likelihood; returns the logarithm
 * of that. */
static double weigh_rates(const RatePrior *prior, Tally sample, double *weights) {
    double greatest = -HUGE_VAL;
    for (int k = 0; k < prior->count; k++) {
        weights[k] = sample.yeses * prior->at[k].log_yes + sample.noes * prior->at[k].log_no;
        greatest = weights[k] > greatest ? weights[k] : greatest;
    }
    for (int k = 0; k < prior->count; k++)
        weights[k] = weights[k] > greatest - NEGLIGIBLE
                         ? prior->at[k].weight * exp(weights[k] - greatest)
                         : 0;
    return greatest;
}

/* The logarithm of an interval's likelihood under the prior. Also sets its predicted rates. */
static double mix_rates(const ChangePoint *model, PlaceInterval *interval) {
    double before[RATE_STEPS + 1], after[RATE_STEPS + 1];
    double scale = weigh_rates(&model->before, interval->before, before) +
                   weigh_rates(&model->after, interval->after, after);
    double total = 0, lower = 0, lower_moment = 0;
    YesRates moments = {0};
    for (int a = 0, b = 0; b < model->after.count; b++) {
        for (; a < model->before.count && model->before.at[a].rate < model->after.at[b].rate; a++) {
            lower += before[a];
            lower_moment += before[a] * model->before.at[a].rate;
        }
        total += after[b] * lower;
        moments.before += after[b] * lower_moment;
        moments.after += after[b] * lower * model->after.at[b].rate;
    }
    if (total == 0)
        return -HUGE_VAL;
    interval->predicted = (YesRates){moments.before / total, moments.after / total};
    return scale + log(total);
}

/* Returns the interval with the best fit. */
static size_t lay_out_intervals(ChangePoint *model) {
    const TestedItem *tested = model->tested.items;
    Tally before = {0}, after = {0};
    size_t best = 0;
    for (size_t k = 0; k < model->tested.count; k++)
        after = (Tally){after.yeses + tested[k].answers.yeses, after.noes + tested[k].answers.noes};
    for (size_t k = 0; k < model->intervals.count; k++) {
        PlaceInterval *interval = &model->intervals.items[k];
        bool is_last = k == model->tested.count;
        *interval = (PlaceInterval){k == 0 ? 0 : tested[k - 1].item + 1,
                                    is_last ? model->count : tested[k].item, before, after,
                                    .best = best_rates(model, before, after)};
        interval->best_fit = fit_at(interval, interval->predicted = interval->best);
        best = interval->best_fit > model->intervals.items[best].best_fit ? k : best;
        Tally moved = is_last ? (Tally){0} : tested[k].answers;
        before = (Tally){before.yeses + moved.yeses, before.noes + moved.noes};
        after = (Tally){after.yeses - moved.yeses, after.noes - moved.noes};
    }
    return best;
}

sure_status sure__change_point_fit(ChangePoint *model) {
    TRY(RESERVE(model->pool, &model->intervals, model->tested.count + 1));
    size_t count = model->intervals.count = model->tested.count + 1;
    PlaceInterval *intervals = model->intervals.items;
    model->mode = lay_out_intervals(model);
    double least = intervals[model->mode].best_fit - NEGLIGIBLE - log((double)model->count + 1);
    for (size_t k = 0; k < count; k++) /* for now, logarithms */
        intervals[k].density =
            intervals[k].best_fit > least ? mix_rates(model, &intervals[k]) : -HUGE_VAL;
    for (size_t k = 0; k < count; k++)
        model->mode = intervals[k].density > intervals[model->mode].density ? k : model->mode;
    model->mode_fit = intervals[model->mode].density;
    double total = 0;
    for (size_t k = 0; k < count; k++) {
        PlaceInterval *interval = &intervals[k];
        interval->density = k == model->mode ? 1
                            : interval->density == -HUGE_VAL
                                ? 0
                                : exp(interval->density - model->mode_fit);
        total += interval->mass =
            interval->density * (double)(interval->last - interval->first + 1);
    }
    for (size_t k = 0; k < count; k++)
        intervals[k].mass /= total;
    return SURE_OK;
}

/* Of one side's mixture, the share of the places at this distance or more. Beyond the neighbour it
 * falls as 1 / distance does, which is how bisection leaves the likelihoods. */
static double share_beyond(const ChangePoint *model, size_t distance) {
    double reach = fmax((double)model->count + 2, 9); /* so that no place outweighs a nearer one */
    return distance <= 1 ? 1
                         : (1 - NEIGHBOR_SHARE) * log(reach / (double)(distance - 1)) / log(reach);
}

double sure__evidence_against(const ChangePoint *model, size_t interval) {
    const PlaceInterval *own = &model->intervals.items[interval];
    double mixture = 0;
    for (size_t k = 0; k < model->intervals.count; k++) {
        const PlaceInterval *other = &model->intervals.items[k];
        if (k == interval || other->density < 1e-6)
            continue;
        /* From the farthest place of its own interval, for which the share is least. */
        size_t nearest = k > interval ? other->first - own->first : own->last - other->last;
        double share = share_beyond(model, nearest) -
                       share_beyond(model, nearest + other->last - other->first + 1);
        mixture +=
            other->density * share * (k > interval ? model->later_share : 1 - model->later_share);
    }
    return log(mixture) + model->mode_fit - own->best_fit;
}

bool sure__rule_out(ChangePoint *model, size_t interval, double threshold, double *evidence) {
    bool *is_ruled_out = ruled_out_flag(model, interval);
    if (!*is_ruled_out || interval == model->mode) {
        *evidence = sure__evidence_against(model, interval);
        *is_ruled_out = *evidence >= threshold;
    }
    return *is_ruled_out;
}

/* The best fit of an interval among rates that differ by at least `step`. */
static double fit_with_step(const ChangePoint *model, const PlaceInterval *interval, double step) {
    YesRates best = interval->best;
    if (best.after - best.before >= step)
        return interval->best_fit;
    double low = model->after.is_known    ? best.after - step
                 : model->before.is_known ? best.before
                                          : 0;
    double high = model->after.is_known || model->before.is_known ? low : 1 - step;
    while (high - low > 1e-4) { /* the fit is concave */
        double left = (2 * low + high) / 3, right = (low + 2 * high) / 3;
        if (fit_at(interval, (YesRates){left, left + step}) <
            fit_at(interval, (YesRates){right, right + step}))
            low = left;
        else
            high = right;
    }
    return fit_at(interval, (YesRates){low, low + step});
}

bool sure__is_level(const ChangePoint *model, double step, double nats) {
    const PlaceInterval *intervals = model->intervals.items;
    size_t last = model->intervals.count - 1;
    double level = model->after.is_known ? intervals[0].best_fit : intervals[last].best_fit;
    for (size_t k = !model->before.is_known; k + !model->after.is_known <= last; k++)
        if (intervals[k].best_fit > level - nats && k != (model->after.is_known ? 0 : last) &&
            fit_with_step(model, &intervals[k], step) > level - nats)
            return false;
    return true;
}
