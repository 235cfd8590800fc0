/* In plain words: what is proved of a noisy result, under which assumption, and what is open. */
#include "formats/text.h"
#include "formats/write/write.h"

#include <stdarg.h>

enum { CANDIDATES_SHOWN = 12 };

PRINTF_LIKE(2) static void append(Sentence *sentence, const char *format, ...) {
    size_t used = strlen(sentence->text);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(sentence->text + used, sizeof sentence->text - used, format, arguments);
    va_end(arguments);
}

Sentence describe_candidates(const sure_hull *hull) {
    Sentence sentence = {""};
    size_t count = sure_hull_candidate_count(hull);
    append(&sentence, "every true vertex is among %zu candidates:", count);
    for (size_t i = 0; i < min_size(count, CANDIDATES_SHOWN); i++)
        append(&sentence, " %zu", sure_hull_candidates(hull)[i]);
    append(&sentence, "%s", count > CANDIDATES_SHOWN ? " ..." : "");
    return sentence;
}

static void append_rates(Sentence *sentence, const sure_stats *stats, bool is_search) {
    double yes = stats->false_yes_rate, no = stats->false_no_rate;
    bool knows_yes = yes != SURE_ERROR_RATE_AUTO, knows_no = no != SURE_ERROR_RATE_AUTO;
    if (knows_yes && yes == no)
        append(sentence, "each answer is wrong with probability at most %g", yes);
    else if (knows_yes && knows_no)
        append(sentence, "a false yes has probability at most %g, and a false no at most %g", yes,
               no);
    else if (!is_search)
        append(sentence, "each answer is right with probability at least 1/2");
    else if (knows_yes)
        append(sentence,
               "the chance of a yes (a failure) is at most %g before the result, and one greater "
               "value from there on",
               yes);
    else if (knows_no)
        append(sentence,
               "the chance of a yes (a failure) is at least %g from the result on, and one smaller "
               "value before",
               1 - no);
    else
        append(sentence,
               "the chance of a yes (a failure) is one value before the result, and a greater one "
               "from there on");
}

static bool has_replayed(const sure_stats *stats) {
    for (size_t i = 0; i < stats->stage_count; i++)
        if (strcmp(stats->stages[i].name, "calls replayed") == 0)
            return stats->stages[i].count > 0;
    return false;
}

static const struct {
    const char *name, *text;
} REASONS[] = {
    [SURE_UNPROVED_LIMIT] = {"limit", "the calls ran out"},
    [SURE_UNPROVED_CLOSE_CALL] = {"close call", "some questions are too close to call"},
    [SURE_UNPROVED_NO_STEP] = {"no step",
                               "a yes seems as likely for the first items as for the last"},
    [SURE_UNPROVED_SKIPPED] = {"skipped", "the items that would tell were skipped"},
};

void summarize_proof(FILE *out, PutLine *put, const sure_stats *stats, bool is_search,
                     const char *partial) {
    Sentence proved = {""}, assumed = {""}, open = {""};
    if (stats->delta == 0)
        return;
    if (stats->proof == SURE_PROVED)
        append(&proved, "yes: it is wrong with probability at most %g", stats->delta);
    else if (partial)
        append(&proved, "only this, but for a chance of %g: %s", stats->delta, partial);
    else
        append(&proved, "no");
    put(out, "proved", proved.text);
    append_rates(&assumed, stats, is_search);
    if (stats->least_step > 0)
        append(&assumed, "; the step between them would be at least %g%%", 100 * stats->least_step);
    if (has_replayed(stats))
        append(&assumed, "; the errors in the journal are independent, also of when a run stopped");
    if (stats->proof == SURE_PROVED || partial)
        put(out, "assuming", assumed.text);
    if (stats->proof != SURE_PROVED) {
        append(&open, "the result is a best guess, as %s", REASONS[stats->proof].text);
        put(out, "open", open.text);
    }
}

void write_proof(FILE *out, const sure_stats *stats) {
    if (stats->delta > 0)
        fprintf(out, "  \"proved\": %s,\n", stats->proof == SURE_PROVED ? "true" : "false");
    if (stats->proof != SURE_PROVED)
        fprintf(out, "  \"open\": \"%s\",\n", REASONS[stats->proof].name);
    if (stats->least_step > 0)
        fprintf(out, "  \"least_step\": %s,\n", json_number(stats->least_step).text);
}

static void append_item(Sentence *sentence, const OrderModel *model, size_t index) {
    if (index == model->count)
        append(sentence, "none");
    else if (model->lines)
        append(sentence, "\"%s\"", excerpt(text_of(model->lines[index])).text);
    else
        append(sentence, "%zu", index);
}

static Sentence describe_ranks(const OrderModel *model) {
    const sure_range *ranks = sure_indices_ranks(model->found);
    Sentence sentence = {""};
    size_t settled = 0, widest = 0;
    for (size_t item = 0; item < model->count; item++) {
        settled += ranks[item].first == ranks[item].last;
        widest = max_size(widest, ranks[item].last - ranks[item].first + 1);
    }
    append(&sentence,
           "%zu of the %zu items are in their true places, and each other has a range of at most "
           "%zu places",
           settled, model->count, widest);
    return sentence;
}

Sentence describe_order(const OrderModel *model) {
    enum { RANGES_SHOWN = 3 };
    if (model->task == SURE_TASK_SORT)
        return describe_ranks(model);
    const sure_range *ranges = sure_indices_candidate_ranges(model->found);
    size_t count = sure_indices_candidate_range_count(model->found), candidates = 0;
    Sentence sentence = {""};
    for (size_t i = 0; i < count; i++)
        candidates += ranges[i].last - ranges[i].first + 1;
    append(&sentence, "the %s is among %zu candidates: ",
           model->task == SURE_TASK_MAX ? "greatest" : "first to fail", candidates);
    for (size_t i = 0; i < min_size(count, RANGES_SHOWN); i++) {
        append(&sentence, "%s", i > 0 ? ", " : "");
        append_item(&sentence, model, ranges[i].first);
        if (ranges[i].last > ranges[i].first) {
            append(&sentence, " to ");
            append_item(&sentence, model, ranges[i].last);
        }
    }
    append(&sentence, "%s", count > RANGES_SHOWN ? ", ..." : "");
    return sentence;
}
