#include "noisy/hull.h"

sure_status sure__list_survivors(Oracle *oracle, const Findings *findings, Ids *survivors) {
    TRY(sure__shuffled_points(oracle, survivors));
    size_t kept = 0;
    for (size_t i = 0; findings && i < survivors->count; i++)
        if (!findings->discarded[survivors->items[i]])
            survivors->items[kept++] = survivors->items[i];
    survivors->count = findings ? kept : survivors->count;
    return SURE_OK;
}
