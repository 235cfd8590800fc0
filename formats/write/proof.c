/* In plain words: what is proved of a noisy result, under which assumption, and what is open. */
#include "formats/write/write.h"

#include <stdarg.h>

enum { CANDIDATES_SHOWN = 12 };

void add_words(Sentence *sentence, const char *format, ...) {
    size_t used = strlen(sentence->text);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(sentence->text + used, sizeof sentence->text - used, format, arguments);
    va_end(arguments);
}

Sentence describe_candidates(const sure_hull *hull) {
    Sentence sentence = {""};
    size_t count = sure_hull_candidate_count(hull);
    add_words(&sentence, "every true vertex is among %zu candidates:", count);
    for (size_t i = 0; i < min_size(count, CANDIDATES_SHOWN); i++)
        add_words(&sentence, " %zu", sure_hull_candidates(hull)[i]);
    add_words(&sentence, "%s", count > CANDIDATES_SHOWN ? " ..." : "");
    return sentence;
}

static void add_rates(Sentence *sentence, const sure_stats *stats, bool is_search) {
    double yes = stats->false_yes_rate, no = stats->false_no_rate;
    bool knows_yes = yes != SURE_ERROR_RATE_AUTO, knows_no = no != SURE_ERROR_RATE_AUTO;
    if (knows_yes && yes == no)
        add_words(sentence, "each answer is wrong with probability at most %g", yes);
    else if (knows_yes && knows_no)
        add_words(sentence, "a false yes has probability at most %g, and a false no at most %g",
                  yes, no);
    else if (!is_search)
        add_words(sentence, "each answer is right with probability at least 1/2");
    else if (knows_yes)
        add_words(
            sentence,
            "the chance of a yes (a failure) is at most %g before the result, and one greater "
            "value from there on",
            yes);
    else if (knows_no)
        add_words(
            sentence,
            "the chance of a yes (a failure) is at least %g from the result on, and one smaller "
            "value before",
            1 - no);
    else
        add_words(
            sentence,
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
        add_words(&proved, "yes: it is wrong with probability at most %g", stats->delta);
    else if (partial)
        add_words(&proved, "in part, with probability at least 1 - %g: %s", stats->delta, partial);
    else
        add_words(&proved, "no");
    put(out, "proved", proved.text);
    add_rates(&assumed, stats, is_search);
    if (stats->least_step > 0)
        add_words(&assumed, "; the step between them would be at least %g%%",
                  100 * stats->least_step);
    if (has_replayed(stats))
        add_words(&assumed,
                  "; the errors in the journal are independent, also of when a run stopped");
    if (stats->proof == SURE_PROVED || partial)
        put(out, "assuming", assumed.text);
    if (stats->proof != SURE_PROVED) {
        add_words(&open, "the result is a best guess, as %s", REASONS[stats->proof].text);
        put(out, "open", open.text);
    }
}

void write_proof(FILE *out, const sure_stats *stats) {
    if (stats->delta > 0)
        fprintf(out, "  \"proved\": %s,\n", stats->proof == SURE_PROVED ? "true" : "false");
    if (stats->proof != SURE_PROVED)
        fprintf(out, "  \"open\": \"%s\",\n", REASONS[stats->proof].name);
    if (stats->least_step > 0)
        fprintf(out, "  \"least_step\": %s,\n", format_double(stats->least_step).text);
}
