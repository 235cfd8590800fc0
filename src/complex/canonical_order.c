/* Simplices are sorted by a key that holds as many of their first vertices as fit, and then runs of
 * equal keys by the next ones. */
#include "complex/complex.h"

#include "base/parallel.h"
#include "base/radix_sort.h"

enum { GRAIN = 1 << 12, SHORT_RUN = 16 };

typedef struct {
    Complex *complex;
    int bits, per_key; /* of a vertex; and so many vertices */
    uint8_t *is_odd;
    Keyed *order, *scratch;
    Id *places;
    Complex sorted;
} SimplexSorting;

static uint64_t key_from(const SimplexSorting *ordering, Id simplex, int first) {
    const Id *vertices = simplex_at(ordering->complex, simplex);
    uint64_t key = 0;
    for (int i = first; i < first + ordering->per_key && i < ordering->complex->width; i++)
        key = key << ordering->bits | vertices[i];
    return key;
}

/* Each vertex goes to the place that counts the lesser ones. */
ALWAYS_INLINE void sort_vertices(int width, const SimplexSorting *ordering, size_t begin,
                                 size_t end) {
    for (size_t i = begin; i < end; i++) {
        Id simplex = ordering->order[i].id, *vertices = simplex_at(ordering->complex, simplex),
           *neighbors = neighbors_at(ordering->complex, simplex), old[2][MOST_ENTRIES];
        int places[MOST_ENTRIES] = {0}, swaps = 0;
        for (int a = 0; a < width; a++) {
            old[0][a] = vertices[a], old[1][a] = neighbors[a];
            for (int b = 0; b < a; b++) {
                int is_swapped = vertices[b] > vertices[a];
                places[a] += 1 - is_swapped, places[b] += is_swapped, swaps += is_swapped;
            }
        }
        for (int a = 0; a < width; a++)
            vertices[places[a]] = old[0][a], neighbors[places[a]] = old[1][a];
        ordering->is_odd[simplex] = swaps % 2 != 0;
        ordering->order[i].key = key_from(ordering, simplex, 0);
    }
}

static void sort_vertices_of_piece(void *context, size_t begin, size_t end) {
    const SimplexSorting *ordering = context;
    IN_DIMENSION(ordering->complex->width, sort_vertices, ordering, begin, end);
}

static void break_ties(const SimplexSorting *ordering, size_t begin, size_t end, int first) {
    Keyed *order = ordering->order;
    for (size_t run = begin, stop; run < end && first < ordering->complex->width; run = stop) {
        for (stop = run + 1; stop < end && order[stop].key == order[run].key;)
            stop++;
        if (stop == run + 1)
            continue;
        for (size_t i = run; i < stop; i++) {
            Keyed item = {key_from(ordering, order[i].id, first), order[i].id};
            size_t at = i;
            for (; stop - run <= SHORT_RUN && at > run && order[at - 1].key > item.key; at--)
                order[at] = order[at - 1];
            order[at] = item;
        }
        if (stop - run > SHORT_RUN)
            sure__sort_keyed_here(order + run, ordering->scratch, stop - run);
        break_ties(ordering, run, stop, first + ordering->per_key);
    }
}

static sure_status group_faces(Job *job, SimplexSorting *ordering, const Id *faces, size_t count) {
    Id *firsts = memset(ordering->places, 0xff, ordering->complex->count * sizeof(Id));
    Keyed *order = ordering->order;
    bool has_large = false;
    for (Id i = 0; i < count; i++) {
        Id *first = &firsts[faces[order[i].id]];
        has_large |= *first != NO_ID;
        order[i].key = *first = *first == NO_ID ? i : *first;
    }
    if (!has_large)
        return SURE_OK;
    TRY(sure__sort_keyed(job, order, count));
    for (Id i = 1; i <= count; i++)
        if (i == count || order[i].key != order[i - 1].key)
            TRY(PUSH(&job->pool, &ordering->sorted.face_ends, i));
    return SURE_OK;
}

static void note_place(void *context, size_t i) {
    const SimplexSorting *ordering = context;
    ordering->places[ordering->order[i].id] = (Id)i;
}

static void copy_piece(void *context, size_t begin, size_t end) {
    enum { AHEAD = 16 };
    const SimplexSorting *ordering = context;
    int width = ordering->sorted.width;
    for (size_t i = begin; i < end; i++) {
        Id simplex = ordering->order[i].id,
           later = ordering->order[min_size(i + AHEAD, end - 1)].id;
        __builtin_prefetch(simplex_at(ordering->complex, later));
        __builtin_prefetch(neighbors_at(ordering->complex, later));
        for (int k = 0; k < width; k++) {
            int from = ordering->is_odd[simplex] && k + 2 >= width ? 2 * width - 3 - k : k;
            Id neighbor = neighbors_at(ordering->complex, simplex)[from];
            simplex_at(&ordering->sorted, i)[k] = simplex_at(ordering->complex, simplex)[from];
            neighbors_at(&ordering->sorted, i)[k] =
                neighbor == NO_ID ? NO_ID : ordering->places[neighbor];
        }
    }
}

sure_status sure__sort_complex(Job *job, size_t vertex_count, const Id *faces, Complex *complex) {
    Pool *pool = &job->pool;
    SimplexSorting ordering = {complex, .bits = (int)bit_length(vertex_count | 1)};
    size_t count = 0;
    ordering.per_key = 64 / ordering.bits;
    TRY(ALLOCATE(pool, &ordering.order, complex->count));
    TRY(ALLOCATE(pool, &ordering.is_odd, complex->count));
    TRY(ALLOCATE(pool, &ordering.places, complex->count));
    for (Id simplex = 0; simplex < complex->count; simplex++) {
        ordering.order[count].id = simplex;
        count += !faces || faces[simplex] != NO_ID;
    }
    sure__parallel_for(job, count, GRAIN, sort_vertices_of_piece, &ordering);
    TRY(sure__sort_keyed(job, ordering.order, count));
    TRY(ALLOCATE(pool, &ordering.scratch, count));
    break_ties(&ordering, 0, count, ordering.per_key);
    FREE(pool, ordering.scratch);
    TRY(sure__complex_reserve(pool, complex->width, count, &ordering.sorted));
    if (faces)
        TRY(group_faces(job, &ordering, faces, count));
    memset(ordering.places, 0xff, complex->count * sizeof(Id));
    for_each(job, count, GRAIN, note_place, &ordering);
    sure__parallel_for(job, count, GRAIN, copy_piece, &ordering);
    sure__complex_release(pool, complex);
    *complex = ordering.sorted;
    FREE(pool, ordering.order, ordering.is_odd, ordering.places);
    return SURE_OK;
}
