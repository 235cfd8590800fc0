/* Merging a triangulation's coplanar facets into faces, and keeping their strict corners. A ghost
 * lists its facet backwards: (2, 1) and (3, 2, 1) run counter-clockwise.
 *
 * The threads share out the cycles by pseudo-random ranks of their edges. A face is traced from its
 * least edge, and the one ring of a polygon in stretches between the edges of low rank. */
#include "mesh/face_list.h"

#include "base/collect.h"

enum { GRAIN = 1 << 11, STRETCH_BITS = 10 };

typedef struct {
    const Triangulation *triangulation;
    const SharpEdges *sharp;
    Ids starts;        /* of stretches, as ghosts; or of faces, as 4 ghost + side */
    Id *following;     /* for each stretch, the one after it */
    Id *order;         /* the stretches, round the ring */
    uint32_t *degrees; /* for each vertex: its sharp edges, or more than three for any more */
} FaceTracing;

static uint32_t rank_of(Id edge) {
    return edge * 2654435769U;
}

/* The newest simplex is a ghost. */
static bool starts_stretch(const Triangulation *triangulation, Id ghost) {
    return rank_of(ghost) >> (32 - STRETCH_BITS) == 0 ||
           ghost + 1 == triangulation->simplices.count;
}

static sure_status list_stretch(void *context, Job *own, size_t ghost, void *starts) {
    const Triangulation *triangulation = ((const FaceTracing *)context)->triangulation;
    return starts_stretch(triangulation, (Id)ghost) &&
                   is_ghost(&triangulation->simplices.items[ghost])
               ? PUSH(&own->pool, (Ids *)starts, (Id)ghost)
               : SURE_OK;
}

static void follow_stretch(void *context, size_t i) {
    const FaceTracing *tracing = context;
    Id ghost = tracing->starts.items[i];
    do
        ghost = tracing->triangulation->simplices.items[ghost].neighbor[2];
    while (!starts_stretch(tracing->triangulation, ghost));
    tracing->following[i] = (Id)ids_under(tracing->starts.items, tracing->starts.count, ghost);
}

static sure_status trace_stretch(void *context, Job *own, size_t i, void *corners) {
    const FaceTracing *tracing = context;
    const Triangulation *triangulation = tracing->triangulation;
    Id ghost = tracing->starts.items[tracing->order[i]];
    do {
        const Simplex *simplex = &triangulation->simplices.items[ghost];
        if (tracing->sharp[ghost] & 1 << 2)
            TRY(PUSH(&own->pool, (Ids *)corners, triangulation->points.items[simplex->vertex[1]]));
        ghost = simplex->neighbor[2];
    } while (!starts_stretch(triangulation, ghost));
    return SURE_OK;
}

static sure_status trace_ring(Job *job, FaceTracing *tracing, FaceList *face_list) {
    TRY(COLLECT(job, tracing->triangulation->simplices.count, 8 * (size_t)GRAIN, list_stretch,
                tracing, &tracing->starts, NULL));
    size_t count = tracing->starts.count;
    TRY(ALLOCATE(&job->pool, &tracing->following, 2 * count));
    tracing->order = tracing->following + count;
    for_each(job, count, 4, follow_stretch, tracing);
    for (size_t i = 0; i < count; i++)
        tracing->order[i] = i == 0 ? (Id)count - 1 : tracing->following[tracing->order[i - 1]];
    TRY(COLLECT(job, count, 4, trace_stretch, tracing, &face_list->corners, NULL));
    FREE(&job->pool, tracing->starts.items, tracing->following);
    return SURE_OK;
}

/* The vertex at which a side of a 3D ghost ends, going counter-clockwise round its facet. */
static Id head_of(const FaceTracing *tracing, Id edge) {
    return tracing->triangulation->simplices.items[edge / 4].vertex[next_side((int)(edge % 4))];
}

static bool is_sharp(const FaceTracing *tracing, Id ghost, int side) {
    return tracing->sharp[ghost] >> side & 1;
}

/* Turns about its head to the next sharp side; the way back is sharp, if no other is. */
static Id next_edge_of_face(const FaceTracing *tracing, Id edge) {
    const Simplex *simplices = tracing->triangulation->simplices.items;
    Id ghost = edge / 4;
    int side = next_side(next_side((int)(edge % 4)));
    while (!is_sharp(tracing, ghost, side)) {
        Id across = simplices[ghost].neighbor[side];
        side = next_side(next_side(side_towards(&simplices[across], ghost)));
        ghost = across;
    }
    return 4 * ghost + (Id)side;
}

/* Also counts the sharp edges at each vertex. It is a corner if three or more meet there. With two
 * it lies inside an edge of the hull, and with none inside a face. */
static sure_status list_least_edges(void *context, Job *own, size_t ghost, void *starts) {
    const FaceTracing *tracing = context;
    for (int side = 1; side <= 3 && is_ghost(&tracing->triangulation->simplices.items[ghost]);
         side++) {
        if (!is_sharp(tracing, (Id)ghost, side))
            continue;
        Id first = 4 * (Id)ghost + (Id)side, edge = first;
        uint32_t *degree = &tracing->degrees[head_of(tracing, first)];
        if (__atomic_load_n(degree, __ATOMIC_RELAXED) < 3)
            (void)__atomic_fetch_add(degree, 1, __ATOMIC_RELAXED);
        do
            edge = next_edge_of_face(tracing, edge);
        while (rank_of(edge) > rank_of(first));
        if (edge == first)
            TRY(PUSH(&own->pool, (Ids *)starts, first));
    }
    return SURE_OK;
}

static sure_status trace_face(void *context, Job *own, size_t face, void *corners) {
    const FaceTracing *tracing = context;
    Id first = tracing->starts.items[face], edge = first;
    do {
        Id vertex = head_of(tracing, edge);
        if (tracing->degrees[vertex] >= 3)
            TRY(PUSH(&own->pool, (Ids *)corners, tracing->triangulation->points.items[vertex]));
        edge = next_edge_of_face(tracing, edge);
    } while (edge != first);
    return SURE_OK;
}

typedef struct {
    const size_t *starts;
    Id *ends;
} FaceEnds;

static void note_ends(void *context, size_t begin, size_t end) {
    const FaceEnds *faces = context;
    for (size_t face = begin; face < end; face++)
        faces->ends[face] = (Id)faces->starts[face + 1];
}

sure_status sure__trace_faces(Job *job, const Triangulation *triangulation, const SharpEdges *sharp,
                              FaceList *face_list) {
    *face_list = (FaceList){.dimension = triangulation->dimension};
    FaceTracing tracing = {triangulation, .sharp = sharp};
    if (triangulation->dimension == 2)
        return trace_ring(job, &tracing, face_list);
    if (triangulation->simplices.count >= NO_ID / 4)
        return SURE_ERROR_TOO_LARGE;
    TRY(ALLOCATE_FILLED_BY(job, &tracing.degrees, triangulation->points.count, 0));
    TRY(COLLECT(job, triangulation->simplices.count, GRAIN, list_least_edges, &tracing,
                &tracing.starts, NULL));
    size_t count = tracing.starts.count, *starts;
    TRY(ALLOCATE(&job->pool, &starts, count + 1));
    TRY(COLLECT(job, count, GRAIN, trace_face, &tracing, &face_list->corners, starts));
    face_list->ends = tracing.starts; /* which has room for them */
    sure__parallel_for(job, count, 8 * (size_t)GRAIN, note_ends,
                       &(FaceEnds){starts, face_list->ends.items});
    FREE(&job->pool, tracing.degrees, starts);
    return SURE_OK;
}

void sure__face_list_release(Job *job, FaceList *face_list) {
    RELEASE(&job->pool, &face_list->corners);
    RELEASE(&job->pool, &face_list->ends);
}
