/* Any bytes as a journal, or if the first is odd, the rest after this job's header. The job must
 * end with a result or a refusal, and a journal that is refused must be left as it was. */
#include "fuzz/fuzz.h"

#include <sys/stat.h>

enum { ITEMS = 6 };

static const char HEADER[] =
    "surehull journal 1\n"
    "sort count=6 dim=1 algorithm=sift seed=0 error-rate=3fb999999999999a "
    "delta=3eb0c6f7a0b5ed8d label=cbf29ce484222325\n";

static bool answer(__attribute__((unused)) void *context, const sure_question *questions,
                   size_t count, uint32_t *yeses) {
    for (size_t i = 0; i < count; i++)
        yeses[i] = questions[i].index[0] < questions[i].index[1] ? questions[i].repeats : 0;
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0)
        return 0;
    size_t lead = data[0] % 2 ? sizeof HEADER - 1 : 0, total = lead + size - 1;
    char *bytes = malloc(total + 1);
    CHECK(bytes);
    memcpy(bytes, HEADER, lead);
    memcpy(bytes + lead, data + 1, size - 1);
    const char *path = file_of(bytes, total);
    free(bytes);

    sure_options options = sure_default_options();
    options.threads = 1;
    options.error_rate = 0.1;
    CHECK(sure_journal_open(path, NULL, 0, &options, &options.journal) == SURE_OK);
    sure_indices *order;
    sure_status status = sure_sort(answer, NULL, ITEMS, &options, &order);
    sure_journal_close(options.journal);
    struct stat after;
    CHECK(status == SURE_OK || status == SURE_ERROR_NOISE || status == SURE_ERROR_JOURNAL);
    CHECK(status != SURE_ERROR_JOURNAL ||
          (size > 1 && stat(path, &after) == 0 && (size_t)after.st_size == total));
    unsigned seen = 0;
    for (size_t i = 0; order && i < ITEMS; i++)
        seen |= 1U << sure_indices_items(order)[i];
    CHECK(!order || seen == (1U << ITEMS) - 1);
    sure_indices_free(order);
    return 0;
}
