/* Region growing. Each face in turn, the largest first, takes in neighbours while one slab holds
 * them all. The first pass leaves every vertex a corner of three faces. Later ones join whatever
 * else fits, until nothing does.
 *
 * A half-edge is three times its triangle plus the corner opposite. */
#include "derived/simplify/merge_faces.h"

#include "base/sort_keys.h"
#include "derived/simplify/slab.h"
#include "derived/simplify/vertices.h"

/* The cosine under which two faces look opposite ways, as at a knife's edge. */
#define OPPOSED (-0.5)

enum { SEEDS_PER_REPORT = 1 << 14 };

typedef struct {
    Id next, previous; /* round its face */
    Id member;         /* the next in a circle of all that its face has ever had */
} HalfEdge;

typedef struct {
    Id parent;  /* itself, or a face that has taken it in */
    Id edge;    /* on its boundary */
    Id size;    /* of that */
    Id refused; /* the last visit that found it too far from the plane */
} Patch;

typedef struct {
    Job *job;
    const Mesh *mesh;
    Vertices vertices;
    double width;
    HalfEdge *edges;
    uint8_t *is_flat; /* for each half-edge */
    Patch *faces;
    Id *face_of; /* for each triangle, at first */
    Id *degrees; /* for each vertex: its faces */
    Id *visits;  /* for each vertex: the last that had it in the face */
    size_t joined;

    /* The visit to one face. */
    Id visit, face;
    bool keeps_corners;
    bool may_grow; /* a neighbour has been refused for a reason that can pass */
    Frame frame;
    Slab slab;
    ARRAY(Vec3) members; /* its vertices in the frame */
    Ids frontier;
} Merging;

static Id tail_of(const Merging *merging, Id edge) {
    return merging->mesh->triangles.items[edge / 3 * 3 + (edge + 1) % 3];
}

static Id twin_of(const Merging *merging, Id edge) {
    const Id *corners = merging->mesh->triangles.items;
    Id twin = 3 * merging->mesh->neighbors.items[edge];
    while (corners[twin / 3 * 3 + (twin + 2) % 3] != tail_of(merging, edge))
        twin++;
    return twin;
}

static Id face_at(const Merging *merging, Id triangle) {
    Patch *faces = merging->faces;
    Id face = merging->face_of[triangle];
    while (faces[face].parent != face)
        face = faces[face].parent = faces[faces[face].parent].parent;
    return face;
}

static Id face_across(const Merging *merging, Id edge) {
    return face_at(merging, merging->mesh->neighbors.items[edge]);
}

/* A fan's boundary is one side of its first triangle, the far sides of all, and one of its last. */
static void start_face(const Merging *merging, Id face) {
    Id first = (Id)mesh_face_start(merging->mesh, face), end = merging->mesh->face_ends.items[face];
    Id last = 3 * (end - 1) + 1;
    merging->faces[face] = (Patch){face, last, end - first + 2, 0};
    for (Id i = 0; i < end - first + 2; i++) {
        Id edge = i == 0             ? 3 * first + 2
                  : i <= end - first ? 3 * (first + i - 1)
                                     : 3 * (end - 1) + 1;
        merging->edges[last].next = merging->edges[last].member = edge;
        merging->edges[edge].previous = last;
        merging->degrees[tail_of(merging, edge)]++;
        last = edge;
    }
    for (Id triangle = first; triangle < end; triangle++)
        merging->face_of[triangle] = face;
}

static Vec3 corner_at(const Merging *merging, size_t triangle, int corner) {
    return vertex_at(&merging->vertices, mesh_facet_slot(merging->mesh, triangle, corner));
}

/* Twice the area vector of a face's first triangle. */
static Vec3 normal_of_face(const Merging *merging, Id face) {
    size_t first = mesh_face_start(merging->mesh, face);
    Vec3 apex = corner_at(merging, first, 0);
    return vec3_cross(vec3_sub(corner_at(merging, first, 1), apex),
                      vec3_sub(corner_at(merging, first, 2), apex));
}

/* The edges that the visited face shares with another: so many of the other's, from `first` on. */
typedef struct {
    Id first, last, count;
} Seam;

/* False unless the two make a disk: they share one path, and no other vertex. */
static bool find_seam(const Merging *merging, Id edge, Id other, Seam *seam) {
    const HalfEdge *edges = merging->edges;
    Id size = merging->faces[other].size;
    *seam = (Seam){edge, edge, 1};
    for (; seam->count < size && face_across(merging, edges[seam->last].next) == merging->face;
         seam->count++)
        seam->last = edges[seam->last].next;
    for (; seam->count < size && face_across(merging, edges[seam->first].previous) == merging->face;
         seam->count++)
        seam->first = edges[seam->first].previous;
    if (seam->count >= min_size(size, merging->faces[merging->face].size) ||
        size + merging->faces[merging->face].size < 2 * seam->count + 3)
        return false;
    for (Id at = edges[edges[seam->last].next].next; at != seam->first; at = edges[at].next)
        if (merging->visits[tail_of(merging, at)] == merging->visit)
            return false;
    return !merging->keeps_corners ||
           (seam->count == 1 && merging->degrees[tail_of(merging, edge)] > 3 &&
            merging->degrees[tail_of(merging, edges[edge].next)] > 3);
}

/* Lists the vertices of a face that the visited one lacks. */
static sure_status list_members(Merging *merging, Id face) {
    Id first = merging->faces[face].edge, edge = first;
    do {
        Id vertex = tail_of(merging, edge);
        if (merging->visits[vertex] != merging->visit)
            TRY(PUSH(&merging->job->pool, &merging->members,
                     sure__in_frame(&merging->frame, vertex_at(&merging->vertices, vertex))));
    } while ((edge = merging->edges[edge].member) != first);
    return SURE_OK;
}

/* Marks the vertices of a stretch of the visited face's boundary, and queues its flat edges. */
static sure_status extend_frontier(Merging *merging, Id edge, size_t count) {
    for (; count > 0; count--, edge = merging->edges[edge].next) {
        merging->visits[tail_of(merging, edge)] = merging->visit;
        if (merging->is_flat[edge])
            TRY(PUSH(&merging->job->pool, &merging->frontier, edge));
    }
    return SURE_OK;
}

static void link_edges(HalfEdge *edges, Id from, Id to) {
    edges[from].next = to;
    edges[to].previous = from;
}

static sure_status join(Merging *merging, Id other, Seam seam) {
    HalfEdge *edges = merging->edges;
    Patch *own = &merging->faces[merging->face], *taken = &merging->faces[other];
    Id start = edges[seam.last].next, end = edges[seam.first].previous,
       before = edges[twin_of(merging, seam.last)].previous,
       after = edges[twin_of(merging, seam.first)].next;
    link_edges(edges, before, start);
    link_edges(edges, end, after);
    swap_ids(&edges[own->edge].member, &edges[taken->edge].member);
    merging->degrees[tail_of(merging, start)]--;
    merging->degrees[tail_of(merging, after)]--;
    own->edge = start;
    own->size += taken->size - 2 * seam.count;
    taken->parent = merging->face;
    merging->joined++;
    return extend_frontier(merging, start, taken->size - seam.count);
}

static sure_status try_neighbor(Merging *merging, Id edge) {
    Id other = face_across(merging, edge);
    Seam seam;
    if (other == merging->face || merging->faces[other].refused == merging->visit ||
        vec3_dot(vec3_unit(normal_of_face(merging, other)), merging->frame.z) < OPPOSED)
        return SURE_OK;
    if (!find_seam(merging, twin_of(merging, edge), other, &seam)) {
        merging->may_grow = true;
        return SURE_OK;
    }
    size_t count = merging->members.count;
    Slab slab = merging->slab;
    TRY(list_members(merging, other));
    if (sure__fit_slab(merging->members.items, merging->members.count, merging->width,
                       merging->width, &slab)) {
        merging->slab = slab;
        return join(merging, other, seam);
    }
    merging->members.count = count;
    merging->faces[other].refused = merging->visit;
    return SURE_OK;
}

static sure_status visit_face(Merging *merging, Id face) {
    size_t first = mesh_face_start(merging->mesh, face);
    merging->visit++;
    merging->face = face;
    merging->may_grow = false;
    merging->frame = sure__frame_of(corner_at(merging, first, 0), corner_at(merging, first, 1),
                                    corner_at(merging, first, 2));
    merging->slab = level_slab(0, 1, 2);
    merging->members.count = merging->frontier.count = 0;
    for (int i = 0; i < 3; i++) {
        merging->visits[mesh_facet_slot(merging->mesh, first, i)] = merging->visit;
        TRY(PUSH(&merging->job->pool, &merging->members,
                 sure__in_frame(&merging->frame, corner_at(merging, first, i))));
    }
    TRY(list_members(merging, face));
    TRY(extend_frontier(merging, merging->faces[face].edge, merging->faces[face].size));
    for (size_t i = 0; i < merging->frontier.count; i++)
        TRY(try_neighbor(merging, merging->frontier.items[i]));
    return SURE_OK;
}

/* The faces with a flat edge to another, the largest first. */
static sure_status list_seeds(Merging *merging, const Ids *flat_edges, KeyedArray *seeds) {
    for (size_t i = 0; i < 2 * flat_edges->count; i++) {
        Id edge = i % 2 ? twin_of(merging, flat_edges->items[i / 2]) : flat_edges->items[i / 2],
           face = merging->face_of[edge / 3];
        merging->is_flat[edge] = 1;
        if (face == face_across(merging, edge) || merging->faces[face].refused == NO_ID)
            continue;
        merging->faces[face].refused = NO_ID;
        TRY(PUSH(&merging->job->pool, seeds,
                 (Keyed){~ordered_bits(vec3_square(normal_of_face(merging, face))) >> 32, face}));
    }
    return sure__sort_keyed(merging->job, seeds->items, seeds->count);
}

static sure_status grow_regions(Merging *merging, KeyedArray *seeds) {
    merging->keeps_corners = true;
    for (bool goes_on = true; goes_on; merging->keeps_corners = false) {
        size_t joined = merging->joined, left = 0;
        for (size_t i = 0; i < seeds->count; i++) {
            if (i % SEEDS_PER_REPORT == 0)
                TRY(sure__job_progress(merging->job, "merge faces", i, seeds->count));
            Id face = seeds->items[i].id;
            if (merging->faces[face].parent != face)
                continue;
            TRY(visit_face(merging, face));
            seeds->items[left].id = face;
            left += merging->may_grow;
        }
        seeds->count = left;
        goes_on = merging->keeps_corners || merging->joined > joined;
    }
    return SURE_OK;
}

/* A face's edge that starts at its lowest slot. */
static Id lowest_edge(const Merging *merging, Id face) {
    Id lowest = merging->faces[face].edge, edge = lowest;
    while ((edge = merging->edges[edge].next) != merging->faces[face].edge)
        lowest = tail_of(merging, edge) < tail_of(merging, lowest) ? edge : lowest;
    return lowest;
}

static sure_status list_polygons(const Merging *merging, Polygons *polygons) {
    Pool *pool = &merging->job->pool;
    const HalfEdge *edges = merging->edges;
    KeyedArray order = {0};
    for (Id face = 0; face < mesh_face_count(merging->mesh); face++) {
        if (merging->faces[face].parent != face)
            continue;
        Id edge = lowest_edge(merging, face);
        uint64_t key = (uint64_t)tail_of(merging, edge) << 32 | tail_of(merging, edges[edge].next);
        TRY(PUSH(pool, &order, (Keyed){key, edge}));
    }
    TRY(sure__sort_keyed(merging->job, order.items, order.count));
    for (size_t i = 0; i < order.count; i++) {
        Id edge = order.items[i].id;
        do
            TRY(PUSH(pool, &polygons->corners, tail_of(merging, edge)));
        while ((edge = edges[edge].next) != order.items[i].id);
        TRY(PUSH(pool, &polygons->ends, (Id)polygons->corners.count));
    }
    RELEASE(pool, &order);
    return SURE_OK;
}

sure_status sure__merge_faces(Job *job, const Mesh *mesh, const Ids *flat_edges, int exponent,
                              double tolerance, Polygons *polygons) {
    Pool *pool = &job->pool;
    Merging merging = {job, mesh, vertices_of(mesh, exponent), .width = 2 * tolerance};
    KeyedArray seeds = {0};
    if (mesh->dimension < 3 || flat_edges->count == mesh_facet_count(mesh) - mesh_face_count(mesh))
        return SURE_OK; /* only the diagonals of its faces are flat */
    TRY(ALLOCATE(pool, &merging.edges, mesh->triangles.count));
    TRY(ALLOCATE_FILLED(pool, &merging.is_flat, mesh->triangles.count, 0));
    TRY(ALLOCATE(pool, &merging.faces, mesh_face_count(mesh)));
    TRY(ALLOCATE(pool, &merging.face_of, mesh_facet_count(mesh)));
    TRY(ALLOCATE_FILLED(pool, &merging.degrees, mesh->vertices.count, 0));
    TRY(ALLOCATE_FILLED(pool, &merging.visits, mesh->vertices.count, 0));
    for (Id face = 0; face < mesh_face_count(mesh); face++)
        start_face(&merging, face);
    TRY(list_seeds(&merging, flat_edges, &seeds));
    TRY(grow_regions(&merging, &seeds));
    if (merging.joined > 0)
        TRY(list_polygons(&merging, polygons));
    sure__job_count(job, "faces joined", merging.joined);
    FREE(pool, merging.edges, merging.is_flat, merging.faces, merging.face_of, merging.degrees,
         merging.visits, merging.members.items, merging.frontier.items, seeds.items);
    return SURE_OK;
}
