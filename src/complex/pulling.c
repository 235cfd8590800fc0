/* The facets of a facet are the greatest of its intersections with the others. */
#include "complex/pulling.h"

/* A face, whose own vertices are numbered from 0. */
typedef struct {
    Ids vertices;
    IdLists facets, facets_at; /* its facets, and those at each vertex */
    Ids numbers;               /* for each facet, its place among those that meet one; else NO_ID */
} PulledFace;

typedef struct {
    Pool *pool;
    SimplexTaker *take;
    void *context;
    int dimension;
    Id facet, simplex[MOST_ENTRIES];
    PulledFace faces[MOST_ENTRIES]; /* one of each dimension */
    Ids met;
    IdLists meetings, shared;
} Pulling;

static bool is_subset(const Id *small, size_t count, const Id *large, size_t size) {
    for (size_t i = 0, k = 0; i < count; i++, k++) {
        while (k < size && large[k] < small[i])
            k++;
        if (k == size || large[k] != small[i])
            return false;
    }
    return true;
}

/* Of equal ones, the first. Any that holds it has its first vertex. */
static bool is_greatest(const Pulling *pulling, Id meeting) {
    const IdLists *shared = &pulling->shared;
    Span own = list_at(shared, meeting),
         rivals = list_at(&pulling->meetings, shared->items.items[own.begin]);
    for (size_t i = rivals.begin; i < end_of(rivals); i++) {
        Id rival = pulling->meetings.items.items[i];
        Span other = list_at(shared, rival);
        if ((other.count > own.count || (other.count == own.count && rival < meeting)) &&
            is_subset(shared->items.items + own.begin, own.count, shared->items.items + other.begin,
                      other.count))
            return false;
    }
    return true;
}

/* Makes one facet of the face of some dimension the face of the next lower. */
static sure_status enter_facet(Pulling *pulling, int dimension, Id facet) {
    Pool *pool = pulling->pool;
    PulledFace *face = &pulling->faces[dimension], *inner = face - 1;
    Span own = list_at(&face->facets, facet);
    inner->vertices.count = inner->facets.items.count = inner->facets.ends.count = 0;
    pulling->met.count = pulling->meetings.items.count = pulling->meetings.ends.count = 0;
    for (const Id *vertex = face->facets.items.items + own.begin; own.count-- > 0; vertex++) {
        TRY(PUSH(pool, &inner->vertices, face->vertices.items[*vertex]));
        Span others = list_at(&face->facets_at, *vertex);
        for (const Id *other = face->facets_at.items.items + others.begin; others.count-- > 0;
             other++) {
            if (*other != facet && face->numbers.items[*other] == NO_ID) {
                face->numbers.items[*other] = (Id)pulling->met.count;
                TRY(PUSH(pool, &pulling->met, *other));
            }
            if (*other != facet)
                TRY(PUSH(pool, &pulling->meetings.items, face->numbers.items[*other]));
        }
        TRY(end_list(pool, &pulling->meetings));
    }
    TRY(sure__invert_lists(pool, &pulling->meetings, pulling->met.count, &pulling->shared));
    for (Id i = 0; i < pulling->shared.ends.count; i++) {
        Span shared = list_at(&pulling->shared, i);
        face->numbers.items[pulling->met.items[i]] = NO_ID;
        if (shared.count + 1 < (size_t)dimension || !is_greatest(pulling, i))
            continue;
        for (size_t k = shared.begin; k < end_of(shared); k++)
            TRY(PUSH(pool, &inner->facets.items, pulling->shared.items.items[k]));
        TRY(end_list(pool, &inner->facets));
    }
    return SURE_OK;
}

static sure_status pull_facets(Pulling *pulling, int dimension, bool skips_first) {
    PulledFace *face = &pulling->faces[dimension];
    Id *rest = pulling->simplex + pulling->dimension - dimension;
    TRY(sure__invert_lists(pulling->pool, &face->facets, face->vertices.count, &face->facets_at));
    face->numbers.count = 0;
    TRY(EXTEND(pulling->pool, &face->numbers, face->facets.ends.count));
    memset(face->numbers.items, 0xff, face->numbers.count * sizeof(Id));
    for (Id facet = 0; facet < face->facets.ends.count; facet++) {
        Span own = list_at(&face->facets, facet);
        const Id *vertices = face->facets.items.items + own.begin;
        pulling->facet = dimension == pulling->dimension ? facet : pulling->facet;
        if (own.count < (size_t)dimension || (skips_first && vertices[0] == 0))
            continue;
        for (int i = 0; i < dimension; i++)
            rest[i] = face->vertices.items[vertices[i]];
        if (own.count == (size_t)dimension || dimension == 1) {
            TRY(pulling->take(pulling->context, pulling->simplex, pulling->facet));
        } else {
            TRY(enter_facet(pulling, dimension, facet));
            TRY(pull_facets(pulling, dimension - 1, true));
        }
    }
    return SURE_OK;
}

sure_status sure__pull_boundary(Pool *pool, int dimension, size_t vertex_count,
                                const IdLists *facets, bool skips_first, SimplexTaker *take,
                                void *context) {
    Pulling pulling = {pool, take, context, .dimension = dimension};
    TRY(list_ids(pool, vertex_count, &pulling.faces[dimension].vertices));
    pulling.faces[dimension].facets = *facets;
    TRY(pull_facets(&pulling, dimension, skips_first));
    pulling.faces[dimension].facets = (IdLists){0};
    for (PulledFace *face = pulling.faces; face <= pulling.faces + dimension; face++) {
        FREE(pool, face->vertices.items, face->numbers.items);
        release_lists(pool, &face->facets);
        release_lists(pool, &face->facets_at);
    }
    RELEASE(pool, &pulling.met);
    release_lists(pool, &pulling.meetings);
    release_lists(pool, &pulling.shared);
    return SURE_OK;
}
