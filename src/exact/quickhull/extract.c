/* Extracting the canonical mesh from Quickhull's. If every edge is sharp, the facets are the faces
 * and know their neighbours, so they only need to be numbered. Otherwise coplanar facets are
 * merged, as for any other algorithm.
 *
 * Each part of Quickhull's mesh is released as soon as it has been read, which keeps the peak
 * low. */
#include "exact/quickhull/quickhull.h"

#include "base/parallel.h"

enum { GRAIN = 1 << 10 };

typedef struct {
    HullMesh *hull;
    Mesh *mesh;
    SharpEdges *sharp; /* for each facet, bit e for its edge e */
    _Atomic bool flat; /* some edge is not sharp */
    Id *facet_marks;   /* each facet's own number if it is in use, or NO_ID */
    _Atomic Id *slots; /* for each site: at first likewise, then its slot */
    Id *listed;        /* the sites or the facets that are in use */
    Keyed *order;
} Extraction;

static void mark_used(void *context, size_t begin, size_t end) {
    const Extraction *extraction = context;
    for (Id number = (Id)begin; number < end; number++) {
        const Facet *facet = &extraction->hull->facets.items[number];
        extraction->facet_marks[number] = is_in_use(facet) ? number : NO_ID;
        for (int corner = 0; corner < 3 && is_in_use(facet); corner++)
            STORE(extraction->slots[facet->vertex[corner]], facet->vertex[corner]);
    }
}

static void find_sharp_edges(void *context, size_t begin, size_t end) {
    Extraction *extraction = context;
    const HullMesh *hull = extraction->hull;
    const Facet *facets = hull->facets.items;
    for (Id number = (Id)begin; number < end; number++) {
        if (!is_in_use(&facets[number]))
            continue;
        int sharp = 0;
        for (int edge = 0; edge < 3; edge++) {
            Id across = facets[number].across[edge];
            const double *beyond =
                corner_xyz(hull, &facets[across / 4], previous_edge((int)(across % 4)));
            sharp |= (side_of(hull, number, beyond) != 0) << edge;
        }
        extraction->sharp[number] = (SharpEdges)sharp;
        if (sharp != 7 && !LOAD(extraction->flat))
            STORE(extraction->flat, true);
    }
}

static void key_vertices(void *context, size_t begin, size_t end) {
    const Extraction *extraction = context;
    for (size_t i = begin; i < end; i++)
        extraction->order[i] =
            (Keyed){LOAD(extraction->hull->sites.items[extraction->listed[i]].index),
                    extraction->listed[i]};
}

static void write_vertices(void *context, size_t begin, size_t end) {
    const Extraction *extraction = context;
    for (size_t slot = begin; slot < end; slot++) {
        Keyed vertex = extraction->order[slot];
        STORE(extraction->slots[vertex.id], (Id)slot);
        extraction->mesh->indices[slot] = (size_t)vertex.key;
        memcpy(extraction->mesh->coordinates + 3 * slot,
               extraction->hull->sites.items[vertex.id].xyz, 3 * sizeof(double));
    }
}

/* Lists the marked ones of `*count` things, has their keys made, and sorts them into `order`. */
static sure_status put_in_order(Job *job, Extraction *extraction, const Id *marks, size_t *count,
                                LoopBody *make_keys) {
    TRY(ALLOCATE(&job->pool, &extraction->listed, *count));
    *count = sure__compact(job, marks, *count, extraction->listed);
    TRY(ALLOCATE(&job->pool, &extraction->order, *count));
    sure__parallel_for(job, *count, GRAIN, make_keys, extraction);
    return sure__sort_keyed(job, extraction->order, *count);
}

static sure_status number_vertices(Job *job, Extraction *extraction) {
    size_t count = extraction->hull->sites.count;
    TRY(put_in_order(job, extraction, (const Id *)extraction->slots, &count, key_vertices));
    TRY(sure__mesh_reserve_vertices(job, extraction->mesh, count));
    sure__parallel_for(job, count, GRAIN, write_vertices, extraction);
    FREE(&job->pool, extraction->order, extraction->listed);
    RELEASE(&job->pool, &extraction->hull->sites);
    return SURE_OK;
}

/* Also rewrites each facet as the mesh is to have it: its slots from the lowest, and the facets
 * opposite them. */
static void key_facets(void *context, size_t begin, size_t end) {
    const Extraction extraction = *(const Extraction *)context;
    Facet *facets = extraction.hull->facets.items;
    uint64_t count = extraction.mesh->vertices.count;
    for (size_t i = begin; i < end; i++) {
        Facet *facet = &facets[extraction.listed[i]];
        Id a = LOAD(extraction.slots[facet->vertex[0]]),
           b = LOAD(extraction.slots[facet->vertex[1]]),
           c = LOAD(extraction.slots[facet->vertex[2]]);
        const Id slots[] = {a, b, c, a, b},
                 opposite[] = {facet->across[1], facet->across[2], facet->across[0],
                               facet->across[1], facet->across[2]};
        size_t first = (size_t)((b < a) & (b < c)) + 2 * (size_t)((c < a) & (c < b));
        for (size_t k = 0; k < 3; k++)
            facet->vertex[k] = slots[first + k], facet->across[k] = opposite[first + k] / 4;
        extraction.order[i] =
            (Keyed){slots[first] * count + slots[first + 1], extraction.listed[i]};
    }
}

static void number_facets(void *context, size_t begin, size_t end) {
    const Extraction *extraction = context;
    for (size_t i = begin; i < end; i++) {
        extraction->facet_marks[extraction->order[i].id] = (Id)i;
        extraction->mesh->face_ends.items[i] = (Id)i + 1;
    }
}

/* In the old order, in which neighbours are near, so the scattered writes need not be waited
 * for. */
static void write_facets(void *context, size_t begin, size_t end) {
    const Extraction *extraction = context;
    const Id *numbers = extraction->facet_marks;
    const Facet *facets = extraction->hull->facets.items;
    Id *triangles = extraction->mesh->triangles.items,
       *neighbors = extraction->mesh->neighbors.items;
    for (const Id *facet = extraction->listed + begin; facet < extraction->listed + end; facet++) {
        size_t at = 3 * (size_t)numbers[*facet];
        for (size_t k = 0; k < 3; k++) {
            triangles[at + k] = facets[*facet].vertex[k];
            neighbors[at + k] = numbers[facets[*facet].across[k]];
        }
    }
}

static sure_status number_triangles(Job *job, Extraction *extraction) {
    Mesh *mesh = extraction->mesh;
    size_t count = extraction->hull->facets.count;
    TRY(put_in_order(job, extraction, extraction->facet_marks, &count, key_facets));
    TRY(RESERVE(&job->pool, &mesh->face_ends, count));
    sure__parallel_for(job, count, GRAIN, number_facets, extraction);
    FREE(&job->pool, extraction->order);
    TRY(RESERVE(&job->pool, &mesh->triangles, 3 * count));
    TRY(RESERVE(&job->pool, &mesh->neighbors, 3 * count));
    sure__parallel_for(job, count, GRAIN, write_facets, extraction);
    FREE(&job->pool, extraction->listed);
    mesh->face_ends.count = count;
    mesh->triangles.count = mesh->neighbors.count = 3 * count;
    return SURE_OK;
}

/* The facets as the ghosts of a triangulation, on which each point is its own slot. A ghost lists
 * its facet backwards, so vertex i is the facet's 3 - i, and side i the edge after that vertex. */
typedef struct {
    const Extraction *extraction;
    Triangulation triangulation;
} Ghosts;

static void make_ghosts(void *context, size_t begin, size_t end) {
    const Ghosts *ghosts = context;
    const Extraction *extraction = ghosts->extraction;
    for (size_t i = begin; i < end; i++) {
        const Facet *facet = &extraction->hull->facets.items[i];
        Simplex ghost = {{is_in_use(facet) ? NO_ID : 0}, {NO_ID}};
        int sharp = 0;
        for (int side = 1; side <= 3 && is_in_use(facet); side++) {
            ghost.vertex[side] = LOAD(extraction->slots[facet->vertex[3 - side]]);
            ghost.neighbor[side] = facet->across[next_edge(3 - side)] / 4;
            sharp |= (extraction->sharp[i] >> next_edge(3 - side) & 1) << side;
        }
        ghosts->triangulation.simplices.items[i] = ghost;
        extraction->sharp[i] = (SharpEdges)sharp;
    }
}

static sure_status merge_facets(Job *job, const Extraction *extraction) {
    Mesh points = *extraction->mesh;
    size_t count = extraction->hull->facets.count;
    Ghosts ghosts = {extraction, {.dimension = 3, .facet_count = count}};
    Triangulation *triangulation = &ghosts.triangulation;
    TRY(RESERVE(&job->pool, &triangulation->simplices, count));
    triangulation->simplices.count = count;
    sure__parallel_for(job, count, GRAIN, make_ghosts, &ghosts);
    RELEASE(&job->pool, &extraction->hull->facets);
    TRY(list_ids(&job->pool, points.vertices.count, &triangulation->points));
    FaceList faces;
    TRY(sure__trace_faces(job, triangulation, extraction->sharp, &faces));
    sure__triangulation_release(job, triangulation);
    return sure__mesh_of_faces(
        job, &faces, &(Cloud){points.coordinates, points.vertices.count, 3, points.indices},
        extraction->mesh);
}

sure_status sure__mesh_of_faces(Job *job, FaceList *faces, const Cloud *cloud, Mesh *mesh) {
    bool closed;
    TRY(sure__mesh_build(job, faces, 3, cloud->count, mesh, &closed));
    ASSERT(closed); /* exact predicates cannot contradict each other */
    TRY(sure__mesh_attach(job, mesh, cloud->coordinates, cloud->indices));
    sure__cloud_release(job, cloud);
    return SURE_OK;
}

sure_status sure__extract_mesh(Job *job, HullMesh *hull, Mesh *mesh) {
    Pool *pool = &job->pool;
    size_t facets = hull->facets.count;
    *mesh = (Mesh){.ambient = 3, .dimension = 3};
    Extraction extraction = {hull, .mesh = mesh};
    TRY(ALLOCATE(pool, &extraction.sharp, facets));
    TRY(ALLOCATE(pool, &extraction.facet_marks, facets));
    TRY(ALLOCATE_FILLED(pool, &extraction.slots, hull->sites.count, 0xff));
    TRY(sure__job_progress(job, "number", 0, facets));

    sure__parallel_for(job, facets, GRAIN, mark_used, &extraction);
    if (LOAD(hull->has_tied))
        sure__parallel_for(job, facets, GRAIN, find_sharp_edges, &extraction);
    RELEASE(pool, &hull->normals);
    TRY(number_vertices(job, &extraction));
    TRY(extraction.flat ? merge_facets(job, &extraction) : number_triangles(job, &extraction));
    FREE(pool, extraction.sharp, extraction.facet_marks, (void *)extraction.slots);
    sure__hull_mesh_clear(job, hull);
    return SURE_OK;
}
