/* Pruning, after Amato, Goodrich and Ramos (the paper's Appendix E.1.2).
 *
 * Each vertex of a contour is an edge of the intersection that passes the wall, and is labelled by
 * its two halfspaces. A label seen twice round a cone is an edge that goes right through; the
 * others are entries, and end at a vertex inside. A halfspace on a contour owns a vertex inside if
 * and only if it is in an entry, so just those stay. The paper drops each halfspace that is on two
 * contours, which loses vertices.
 *
 * Any other halfspace stays in one cone at most; see suspects.c. So the children have each
 * halfspace once, and three more for each vertex. */
#include "paper/hull3d/suspects.h"

typedef struct {
    Division *division;
    size_t *starts; /* for each cone: of its entries, and later of its child's points */
    Suspects suspects;
    size_t *first_suspects;
} Pruning;

/* Appends the labels that occur once round a cone. */
static sure_status find_entries(void *context, Job *own, size_t c, void *array) {
    const Division *division = ((const Pruning *)context)->division;
    const Cone *cone = &division->cones.items[c];
    KeyedArray *labels = array;
    size_t first = labels->count, kept = first;
    for (const ConeSide *side = cone->sides;
         side < cone->sides + 3 && !problem_of(division, cone)->failed; side++)
        for (size_t i = 1; i < contour_size(division, *side); i++)
            TRY(PUSH(&own->pool, labels,
                     (Keyed){.key = edge_key(contour_at(division, *side, i - 1),
                                             contour_at(division, *side, i))}));
    if (labels->count > first)
        TRY(sure__sort_keyed(own, labels->items + first, labels->count - first));
    for (size_t i = first; i < labels->count; i++) {
        if (i + 1 < labels->count && labels->items[i].key == labels->items[i + 1].key)
            i++;
        else
            labels->items[kept++] = labels->items[i];
    }
    labels->count = kept;
    return SURE_OK;
}

static sure_status list_owners(Job *own, const Keyed *entries, size_t count, Ids *points) {
    Keyed *owners;
    TRY(ALLOCATE(&own->pool, &owners, 2 * count));
    for (size_t i = 0; i < 2 * count; i++)
        owners[i] = (Keyed){.key = (Id)(entries[i / 2].key >> i % 2 * 32)};
    TRY(sure__sort_keyed(own, owners, 2 * count));
    for (size_t i = 0; i < 2 * count; i++)
        if (i == 0 || owners[i].key != owners[i - 1].key)
            TRY(PUSH(&own->pool, points, (Id)owners[i].key));
    FREE(&own->pool, owners);
    return SURE_OK;
}

static sure_status list_child(void *context, Job *own, size_t c, void *array) {
    const Pruning *pruning = context;
    const Division *division = pruning->division;
    const Cone *cone = &division->cones.items[c];
    Ids *points = array;
    if (cone->entries.count == 0)
        return SURE_OK;
    for (int side = 0; side < 3; side++)
        TRY(PUSH(&own->pool, points, cone->sides[side].wall));
    TRY(list_owners(own, division->entries.items + cone->entries.begin, cone->entries.count,
                    points));
    for (size_t i = pruning->first_suspects[c]; i < pruning->first_suspects[c + 1]; i++)
        if (!pruning->suspects.items[i].is_dropped)
            TRY(PUSH(&own->pool, points, pruning->suspects.items[i].point));
    return SURE_OK;
}

/* The edges that go right through a cone are those that the paper adds back. */
static size_t edges_through(const Division *division, const Cone *cone) {
    size_t labels = 0;
    for (int side = 0; side < 3 && !problem_of(division, cone)->failed; side++)
        labels += contour_size(division, cone->sides[side]) - 1;
    return (labels - cone->entries.count) / 2;
}

sure_status sure__prune_cones(Division *division) {
    Recursion *recursion = division->recursion;
    Job *job = job_of(recursion);
    size_t count = division->cones.count, grain = heavy_grain(count, 16), through = 0;
    Pruning pruning = {.division = division};
    TRY(ALLOCATE(&job->pool, &pruning.starts, count + 1));
    TRY(ALLOCATE(&job->pool, &pruning.first_suspects, count + 1));
    TRY(COLLECT(job, count, grain, find_entries, &pruning, &division->entries, pruning.starts));
    for (size_t c = 0; c < count; c++) {
        division->cones.items[c].entries = segment_at(pruning.starts, c);
        through += edges_through(division, &division->cones.items[c]);
    }
    TRY(sure__judge_suspects(division, &pruning.suspects, pruning.first_suspects));
    TRY(COLLECT(job, count, grain, list_child, &pruning, &recursion->points, pruning.starts));
    for (size_t c = 0; c < count; c++) {
        Cone *cone = &division->cones.items[c];
        if (cone->entries.count == 0)
            continue;
        cone->child = (Id)division->children.count;
        TRY(PUSH(&job->pool, &division->children,
                 (Problem){segment_at(pruning.starts, c), .parent = cone->sample}));
    }
    sure__job_count(job, "pruning", pruning.suspects.count);
    sure__job_count(job, "edges added back", through);
    FREE(&job->pool, pruning.starts, pruning.first_suspects, pruning.suspects.items);
    return SURE_OK;
}
