/* The result of a sort, max or search: a summary for a person, and JSON for a program. */
#include "formats/text.h"
#include "formats/write/write.h"

enum { INDICES_SHOWN = 12 };

static void add_item(Sentence *sentence, const OrderModel *model, size_t index) {
    if (index == model->count)
        add_words(sentence, "none");
    else if (model->lines)
        add_words(sentence, "\"%s\"", excerpt(text_of(model->lines[index])).text);
    else
        add_words(sentence, "%zu", index);
}

static Sentence describe_ranks(const OrderModel *model) {
    const sure_range *ranks = sure_indices_ranks(model->found);
    Sentence sentence = {""};
    size_t settled = 0, widest = 0;
    for (size_t item = 0; item < model->count; item++) {
        settled += ranks[item].first == ranks[item].last;
        widest = max_size(widest, ranks[item].last - ranks[item].first + 1);
    }
    add_words(&sentence, "%zu of the %zu items have one possible place, and none has more than %zu",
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
    add_words(&sentence, "the %s is among %zu candidates: ",
              model->task == SURE_TASK_MAX ? "greatest" : "first to fail", candidates);
    for (size_t i = 0; i < min_size(count, RANGES_SHOWN); i++) {
        add_words(&sentence, "%s", i > 0 ? ", " : "");
        add_item(&sentence, model, ranges[i].first);
        if (ranges[i].last > ranges[i].first) {
            add_words(&sentence, " to ");
            add_item(&sentence, model, ranges[i].last);
        }
    }
    add_words(&sentence, "%s", count > RANGES_SHOWN ? ", ..." : "");
    return sentence;
}

void write_order_summary(FILE *out, const OrderModel *model) {
    const size_t *items = sure_indices_items(model->found);
    size_t count = sure_indices_count(model->found);
    const sure_stats *stats = sure_indices_stats(model->found);
    fprintf(out, "%-10s ",
            model->task == SURE_TASK_SORT  ? "order"
            : model->task == SURE_TASK_MAX ? "greatest"
                                           : "first");
    if (count == 0 || items[0] == model->count) {
        fputs("none", out);
    } else {
        write_indices(out, items, min_size(count, INDICES_SHOWN), " ");
        if (model->lines && model->task != SURE_TASK_SORT)
            fprintf(out, ": \"%s\"", excerpt(text_of(model->lines[items[0]])).text);
    }
    fprintf(out, "%s, of %zu item%s\n", count > INDICES_SHOWN ? " ..." : "", model->count,
            model->count == 1 ? "" : "s");
    summarize_proof(out, put_line, stats, model->task == SURE_TASK_SEARCH,
                    describe_order(model).text);
    summarize_cost(out, put_line, stats, model->count, "item");
}

void write_order_json(FILE *out, const OrderModel *model) {
    const sure_indices *found = model->found;
    const sure_range *ranks = sure_indices_ranks(found),
                     *ranges = sure_indices_candidate_ranges(found);
    fprintf(out, "{\n  \"items\": %zu,\n  \"indices\": [", model->count);
    write_indices(out, sure_indices_items(found), sure_indices_count(found), ", ");
    fprintf(out, "],\n  \"%s\": [", model->task == SURE_TASK_SORT ? "ranks" : "candidates");
    for (size_t item = 0; ranks && item < model->count; item++)
        fprintf(out, "%s[%zu, %zu]", item > 0 ? ", " : "", ranks[item].first, ranks[item].last);
    for (size_t i = 0; i < sure_indices_candidate_range_count(found); i++)
        for (size_t index = ranges[i].first; index <= ranges[i].last; index++)
            fprintf(out, "%s%zu", index > ranges[0].first ? ", " : "", index);
    fputs("],\n", out);
    write_stats(out, sure_indices_stats(found));
    fputs("}\n", out);
}
