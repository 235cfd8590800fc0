/* Andrew's monotone chain ("Another Efficient Algorithm for Convex Hulls in Two Dimensions", 1979),
 * with a radix sort, in linear time.
 *
 * One pass scatters the points into vertical slabs, under and over the line between the least point
 * and the greatest. Each slab is then sorted and chained while it is in the cache, and the slabs'
 * chains are joined by their tangents. */
#include "exact/exact.h"

#include "base/parallel.h"
#include "base/radix_sort.h"
#include "base/sort_keys.h"

enum { GRAIN = 1 << 13, POINTS_PER_SLAB = 2048, MOST_SLABS = 512, MOST_PIECES = 101 };

typedef struct {
    double xy[2];
    size_t index;
} IndexedPoint;

typedef struct {
    IndexedPoint least, greatest;
} Ends;

/* Buckets go round the hull: the least point, the lower slabs, the greatest point, the upper slabs
 * from right to left, and the least point again. The last has the points between the two ends. */
typedef struct {
    const Cloud *cloud;
    Ends *found; /* by each piece */
    Ends ends;
    size_t slabs; /* on each side */
    double scale;
    uint16_t *buckets; /* of each point */
    CountingSort counting;
    IndexedPoint *entries; /* bucket by bucket */
    size_t pieces;         /* piece i has buckets i, i + pieces, ..., which shares out clusters */
    Keyed *keys;           /* for sorting a bucket */
    size_t *key_starts;    /* where each piece has its keys */
    Id *links;             /* the entries of each chain, from where its bucket starts */
    Span *chains;          /* of links, for each bucket */
    size_t *places;        /* where each chain goes in the ring */
    Mesh *mesh;
} MonotoneChain;

static size_t bucket_count(const MonotoneChain *hull) {
    return 2 * hull->slabs + 4;
}

static IndexedPoint entry_of(const Cloud *cloud, size_t i) {
    return (IndexedPoint){{cloud->coordinates[2 * i], cloud->coordinates[2 * i + 1]},
                          cloud_index(cloud, i)};
}

/* Of equal points the earlier stays. */
static inline void widen(Ends *ends, IndexedPoint entry) {
    if (entry.xy[0] <= ends->least.xy[0] && compare_points(entry.xy, ends->least.xy, 2) < 0)
        ends->least = entry;
    if (entry.xy[0] >= ends->greatest.xy[0] && compare_points(entry.xy, ends->greatest.xy, 2) > 0)
        ends->greatest = entry;
}

static void find_ends_in_piece(void *context, size_t begin, size_t end) {
    const MonotoneChain *hull = context;
    const Cloud cloud = *hull->cloud;
    Ends ends = {entry_of(&cloud, begin), entry_of(&cloud, begin)};
    for (size_t i = begin + 1; i < end; i++)
        widen(&ends, entry_of(&cloud, i));
    hull->found[begin / GRAIN] = ends;
}

static sure_status find_ends(Job *job, MonotoneChain *hull) {
    size_t count = hull->cloud->count, pieces = piece_count(count, GRAIN);
    TRY(ALLOCATE(&job->pool, &hull->found, pieces));
    sure__parallel_for(job, count, GRAIN, find_ends_in_piece, hull);
    hull->ends = hull->found[0];
    for (size_t piece = 1; piece < pieces; piece++) {
        widen(&hull->ends, hull->found[piece].least);
        widen(&hull->ends, hull->found[piece].greatest);
    }
    FREE(&job->pool, hull->found);
    return SURE_OK;
}

/* The slab never falls as x grows, whatever is rounded. Halves keep the difference finite. */
static void find_buckets(const MonotoneChain *hull, size_t begin, size_t end) {
    const Ends *ends = &hull->ends;
    const double a[2] = {ends->least.xy[0], ends->least.xy[1]};
    const double b[2] = {ends->greatest.xy[0], ends->greatest.xy[1]};
    const double *point = cloud_point(hull->cloud, begin);
    double scale = hull->scale, last = (double)hull->slabs - 1;
    int top = 2 * (int)hull->slabs + 1;
    for (size_t i = begin; i < end; i++, point += 2) {
        double position = (point[0] / 2 - a[0] / 2) * scale;
        int slab = (int)(position < last ? position : last);
        Estimate side = estimate2(a, b, point, PLANE_XY);
        /* The side is a toss-up, so it must not become a branch. */
        int bucket = 1 + slab + (-(side.value > 0) & (top - 1 - 2 * slab));
        if (__builtin_expect(!(fabs(side.value) > side.error), 0)) {
            int sign = sure__exact_sign2(ends->least.xy, ends->greatest.xy, point, 0, 1);
            bucket = sign == 0 ? top + 2 : sign > 0 ? top - slab : 1 + slab;
        }
        hull->buckets[i] = (uint16_t)bucket;
    }
}

static void tally_piece(void *context, size_t begin, size_t end) {
    const MonotoneChain *hull = context;
    Id *tallies = counting_sort_row(&hull->counting, begin);
    find_buckets(hull, begin, end);
    for (size_t i = begin; i < end; i++)
        tallies[hull->buckets[i]]++;
}

static void scatter_piece(void *context, size_t begin, size_t end) {
    const MonotoneChain *hull = context;
    const Cloud cloud = *hull->cloud;
    Id *places = counting_sort_row(&hull->counting, begin);
    for (size_t i = begin; i < end; i++) {
        IndexedPoint *entry = &hull->entries[places[hull->buckets[i]]++];
        __builtin_prefetch(entry + 3, 1);
        *entry = entry_of(&cloud, i);
    }
}

static sure_status scatter_points(Job *job, MonotoneChain *hull) {
    size_t count = hull->cloud->count, slabs = hull->slabs;
    const Ends *ends = &hull->ends;
    const size_t anchors[] = {0, slabs + 1, 2 * slabs + 2};
    CountingSort *counting = &hull->counting;
    hull->scale = (double)slabs / (ends->greatest.xy[0] / 2 - ends->least.xy[0] / 2);
    TRY(ALLOCATE(&job->pool, &hull->buckets, count));
    TRY(ALLOCATE(&job->pool, &hull->entries, count + 6));
    TRY(sure__counting_sort_start(job, count, bucket_count(hull), counting));
    sure__parallel_for(job, count, counting->grain, tally_piece, hull);
    for (int i = 0; i < 3; i++)
        counting->places[anchors[i]] = 1;
    sure__counting_sort_place(counting);
    for (int i = 0; i < 3; i++)
        hull->entries[counting->starts[anchors[i]]] = i == 1 ? ends->greatest : ends->least;
    sure__parallel_for(job, count, counting->grain, scatter_piece, hull);
    FREE(&job->pool, hull->buckets);
    return SURE_OK;
}

static inline bool turns_left(const IndexedPoint *entries, Id a, Id b, Id c) {
    return orient2(entries[a].xy, entries[b].xy, entries[c].xy, PLANE_XY) > 0;
}

/* Of entries with one x only the outermost can be a corner, and of equal ones the first. */
static size_t chain_sorted(const IndexedPoint *entries, const Keyed *keys, size_t count, bool upper,
                           Id *links) {
    size_t length = 0;
    double outwards = upper ? 1 : -1;
    const double *last = NULL, *before = NULL;
    for (size_t i = 0; i < count; i++) {
        Id next = keys[i].id;
        for (; i + 1 < count && keys[i + 1].key == keys[i].key; i++)
            if (outwards * entries[keys[i + 1].id].xy[1] > outwards * entries[next].xy[1])
                next = keys[i + 1].id;
        while (before && orient2(before, last, entries[next].xy, PLANE_XY) <= 0) {
            last = before;
            before = --length >= 2 ? entries[links[length - 2]].xy : NULL;
        }
        links[length++] = next;
        before = last;
        last = entries[next].xy;
    }
    return length;
}

static void chain_buckets(void *context, size_t piece, size_t end) {
    const MonotoneChain *hull = context;
    (void)end;
    for (size_t bucket = piece; bucket < bucket_count(hull) - 1; bucket += hull->pieces) {
        size_t start = hull->counting.starts[bucket];
        size_t count = hull->counting.starts[bucket + 1] - start;
        bool upper = bucket > hull->slabs;
        Keyed *keys = hull->keys + hull->key_starts[piece];
        for (size_t i = 0; i < count; i++)
            keys[i] = (Keyed){ordered_bits(hull->entries[start + i].xy[0]) ^ -(uint64_t)upper,
                              (Id)(start + i)};
        sure__sort_keyed_here(keys, keys + count, count);
        hull->chains[bucket] =
            (Span){start, chain_sorted(hull->entries, keys, count, upper, hull->links + start)};
    }
}

static size_t chain_before(const Span *chains, size_t bucket) {
    do
        bucket--;
    while (chains[bucket].count == 0);
    return bucket;
}

/* Trims a chain, and those before it back to `anchor`, to their common tangent. */
static void join(const MonotoneChain *hull, size_t anchor, size_t bucket) {
    const Id *links = hull->links;
    Span *chains = hull->chains, *own = &chains[bucket];
    for (size_t last = chain_before(chains, bucket);;) {
        Id top = links[end_of(chains[last]) - 1], first = links[own->begin];
        size_t prior = last == anchor || chains[last].count > 1 ? last : chain_before(chains, last);
        if (own->count > 1 && !turns_left(hull->entries, top, first, links[own->begin + 1])) {
            *own = (Span){own->begin + 1, own->count - 1};
        } else if (last != anchor &&
                   !turns_left(hull->entries, links[end_of(chains[prior]) - 1 - (prior == last)],
                               top, first)) {
            chains[last].count--;
            last = prior;
        } else {
            return;
        }
    }
}

static void write_chains(void *context, size_t begin, size_t end) {
    const MonotoneChain *hull = context;
    for (size_t bucket = begin; bucket < end; bucket++) {
        Span chain = hull->chains[bucket];
        double *coordinates = hull->mesh->coordinates + 2 * hull->places[bucket];
        size_t *indices = hull->mesh->indices + hull->places[bucket];
        for (size_t i = 0; i < chain.count; i++) {
            IndexedPoint entry = hull->entries[hull->links[chain.begin + i]];
            coordinates[2 * i] = entry.xy[0];
            coordinates[2 * i + 1] = entry.xy[1];
            indices[i] = entry.index;
        }
    }
}

/* The buckets of a piece take turns with one array of keys, which saves touching fresh memory. */
static sure_status chain_all(Job *job, MonotoneChain *hull, size_t buckets) {
    const Id *starts = hull->counting.starts;
    size_t pieces = hull->slabs < 2 ? 1 : min_size(buckets, MOST_PIECES), keys = 0;
    hull->pieces = pieces;
    TRY(ALLOCATE(&job->pool, &hull->key_starts, pieces));
    for (size_t piece = 0; piece < pieces; piece++) {
        size_t largest = 0;
        for (size_t bucket = piece; bucket < buckets; bucket += pieces)
            largest = max_size(largest, starts[bucket + 1] - starts[bucket]);
        hull->key_starts[piece] = keys;
        keys += 2 * largest;
    }
    TRY(ALLOCATE(&job->pool, &hull->keys, keys));
    TRY(ALLOCATE(&job->pool, &hull->links, starts[buckets]));
    TRY(ALLOCATE(&job->pool, &hull->chains, buckets));
    sure__parallel_for(job, pieces, 1, chain_buckets, hull);
    FREE(&job->pool, hull->keys, hull->key_starts);
    return SURE_OK;
}

static sure_status write_ring(Job *job, MonotoneChain *hull) {
    size_t buckets = bucket_count(hull) - 2, count = 0;
    if (hull->ends.least.index == hull->ends.greatest.index)
        buckets = 1;
    TRY(ALLOCATE(&job->pool, &hull->places, buckets));
    for (size_t bucket = 0; bucket < buckets; bucket++) {
        hull->places[bucket] = count;
        count += hull->chains[bucket].count;
    }
    hull->mesh->dimension = (int)min_size(count, 3) - 1;
    TRY(sure__mesh_reserve_vertices(job, hull->mesh, count));
    sure__parallel_for(job, buckets, count < GRAIN ? buckets : 1, write_chains, hull);
    FREE(&job->pool, hull->places);
    return SURE_OK;
}

sure_status sure__monotone_chain(Job *job, const Cloud *cloud, Mesh *mesh) {
    *mesh = (Mesh){.ambient = 2, .dimension = -1};
    if (cloud->count == 0)
        return sure__mesh_reserve_vertices(job, mesh, 0);
    MonotoneChain hull = {cloud, .slabs = min_size(cloud->count / POINTS_PER_SLAB + 1, MOST_SLABS),
                          .mesh = mesh};
    size_t buckets = bucket_count(&hull) - 1, middle = hull.slabs + 1;
    TRY(sure__job_progress(job, "sort", 0, cloud->count));
    TRY(find_ends(job, &hull));
    TRY(scatter_points(job, &hull));

    TRY(sure__job_progress(job, "chain", 0, cloud->count));
    TRY(chain_all(job, &hull, buckets));
    for (size_t bucket = 1; bucket < buckets; bucket++)
        if (hull.chains[bucket].count > 0)
            join(&hull, bucket > middle ? middle : 0, bucket);

    TRY(write_ring(job, &hull));
    FREE(&job->pool, hull.counting.starts, hull.entries, hull.links, hull.chains);
    return SURE_OK;
}
