/* Whether a surface follows its own hull to within twice a tolerance, which is how far apart the
 * corners of a face may be that is within the tolerance of a plane.
 *
 * Its edges must pair up, the middles of its edges and faces must be near the hull's boundary, and
 * it must enclose about the hull's volume, and so go round once. Depth under the boundary is a
 * concave function, so no point of a triangle is over three times as deep as its middle.
 *
 * A polygon is its unpaired edges, and is held to the same in its plane. */
#include "derived/verify/verifier.h"

#include "derived/simplify/slab.h"
#include "derived/simplify/subset.h"

#include <stdlib.h>

typedef struct {
    Verifier *verifier;
    Vertices nodes;
    double limit;
    Edges edges; /* `triangle` is the face */
    Edges unpaired;
    bool is_flipped; /* the first of those runs the same way as another */

    /* The hull, in the surface's own dimension, and how a node is seen there. */
    const Mesh *hull;
    Vertices corners;
    const Frame *frame; /* or NULL */
    Vec3 *normals;
    Id *facet_at; /* for each node, a facet that it is a corner of, or NO_ID */
    Id *seen_by;  /* for each facet, the last search that has reached it */
    Ids queue;
    Id searches, last_facet;
} Inspection;

static Vec3 node_at(const Inspection *inspection, Id node) {
    Vec3 at = vertex_at(&inspection->nodes, node);
    if (inspection->frame)
        at = sure__in_frame(inspection->frame, at), at.z = 0;
    return at;
}

static sure_status list_edges(Inspection *inspection) {
    const Verifier *verifier = inspection->verifier;
    const sure_surface *surface = verifier->surface;
    for (size_t face = 0, first = 0; face < max_size(surface->face_count, 1); face++) {
        size_t size = surface->face_count > 0 ? face_size(surface, face) : surface->vertex_count;
        for (size_t i = 0; i < size - (size == 2); i++) {
            size_t from = first + i, to = first + (i + 1) % size;
            Edge edge = {verifier->node_of[surface->face_count > 0 ? surface->corners[from] : from],
                         verifier->node_of[surface->face_count > 0 ? surface->corners[to] : to],
                         surface->face_count > 0 ? (Id)face : NO_ID};
            if (edge.from != edge.to)
                TRY(PUSH(&verifier->job->pool, &inspection->edges, edge));
        }
        first += size;
    }
    return SURE_OK;
}

static sure_status list_unpaired(Inspection *inspection) {
    Job *job = inspection->verifier->job;
    const Edge *edges = inspection->edges.items;
    size_t count = inspection->edges.count;
    Keyed *order;
    TRY(ALLOCATE(&job->pool, &order, count));
    for (Id i = 0; i < count; i++)
        order[i] = (Keyed){edge_key(edges[i].from, edges[i].to), i};
    TRY(sure__sort_keyed(job, order, count));
    for (size_t begin = 0, end = 0; begin < count; begin = end) {
        int surplus = 0;
        for (; end < count && order[end].key == order[begin].key; end++)
            surplus += edges[order[end].id].from < edges[order[end].id].to ? 1 : -1;
        inspection->is_flipped |= inspection->unpaired.count == 0 && abs(surplus) > 1;
        for (const Keyed *at = order + begin; surplus != 0; at++) {
            if ((edges[at->id].from < edges[at->id].to) == (surplus > 0)) {
                TRY(PUSH(&job->pool, &inspection->unpaired, edges[at->id]));
                surplus -= surplus > 0 ? 1 : -1;
            }
        }
    }
    FREE(&job->pool, order);
    return SURE_OK;
}

static sure_status adopt_hull(Inspection *inspection, const Mesh *hull, int exponent) {
    Pool *pool = &inspection->verifier->job->pool;
    size_t facets = mesh_facet_count(hull);
    inspection->hull = hull;
    inspection->corners = vertices_of(hull, exponent);
    TRY(ALLOCATE(pool, &inspection->normals, facets));
    TRY(ALLOCATE_FILLED(pool, &inspection->facet_at, inspection->nodes.count, 0xff));
    TRY(ALLOCATE_FILLED(pool, &inspection->seen_by, facets, 0));
    TRY(RESERVE(pool, &inspection->queue, facets));
    for (Id facet = 0; facet < facets; facet++) {
        double plane[4];
        sure__mesh_plane(hull, facet, plane);
        inspection->normals[facet] = vec3_of(plane, hull->ambient);
        for (int i = 0; i < hull->ambient; i++)
            inspection->facet_at[hull->indices[mesh_facet_slot(hull, facet, i)]] = facet;
    }
    return SURE_OK;
}

/* Searches breadth first, from a node near the point, for a facet whose plane is within the limit.
 */
static bool is_near_boundary(Inspection *inspection, Vec3 point, Id node) {
    const Mesh *hull = inspection->hull;
    Id *queue = inspection->queue.items, search = ++inspection->searches;
    queue[0] =
        inspection->facet_at[node] != NO_ID ? inspection->facet_at[node] : inspection->last_facet;
    inspection->seen_by[queue[0]] = search;
    for (size_t i = 0, count = 1; i < count; i++) {
        Vec3 corner = vertex_at(&inspection->corners, mesh_facet_slot(hull, queue[i], 0));
        size_t neighbors[3];
        inspection->last_facet = queue[i];
        if (vec3_dot(inspection->normals[queue[i]], vec3_sub(corner, point)) <= inspection->limit)
            return true;
        (void)sure__mesh_read_neighbors(hull, queue[i], neighbors);
        for (int k = 0; k < hull->ambient; k++)
            if (inspection->seen_by[neighbors[k]] != search)
                inspection->seen_by[queue[count++] = (Id)neighbors[k]] = search;
    }
    return false;
}

static void check_depths(Inspection *inspection, const Edges *edges) {
    Vec3 sum = {0};
    size_t count = 0;
    for (const Edge *edge = edges->items;
         edge < edges->items + edges->count && !is_refuted(inspection->verifier); edge++) {
        Vec3 from = node_at(inspection, edge->from),
             origin = node_at(inspection, (edge - count)->from);
        if (!is_near_boundary(inspection, from, edge->from) ||
            !is_near_boundary(inspection,
                              vec3_scale(vec3_add(from, node_at(inspection, edge->to)), 0.5),
                              edge->from))
            sure__refute(inspection->verifier, SURE_FAULT_REFLEX, edge->from, edge->to,
                         edge->triangle);
        sum = vec3_add(sum, vec3_sub(from, origin));
        count++;
        if (edge + 1 < edges->items + edges->count && edge[1].triangle == edge->triangle)
            continue;
        if (inspection->hull->ambient == 3 &&
            !is_near_boundary(inspection, vec3_add(origin, vec3_scale(sum, 1 / (double)count)),
                              edge->from))
            sure__refute(inspection->verifier, SURE_FAULT_WARPED, edge->from, NO_ID,
                         edge->triangle);
        sum = (Vec3){0}, count = 0;
    }
}

/* A hull that is hardly thicker than the limit has no volume to tell by. */
static void check_cover(const Inspection *inspection, const Edges *edges) {
    const Mesh *hull = inspection->hull;
    bool is_solid = hull->ambient == 3;
    int exponent = inspection->corners.exponent;
    Vec3 apex = vertex_at(&inspection->corners, 0), first = {0};
    double sum = 0,
           size = is_solid ? ldexp(sure__mesh_volume(hull), -3 * exponent)
                           : ldexp(sure__mesh_area(hull), -2 * exponent),
           boundary = is_solid ? ldexp(sure__mesh_area(hull), -2 * exponent)
                               : ldexp(sure__mesh_perimeter(hull), -exponent);
    for (const Edge *edge = edges->items; edge < edges->items + edges->count; edge++) {
        Vec3 from = vec3_sub(node_at(inspection, edge->from), apex),
             normal = vec3_cross(from, vec3_sub(node_at(inspection, edge->to), apex));
        first = edge == edges->items || edge[-1].triangle != edge->triangle ? from : first;
        sum += is_solid ? vec3_dot(normal, first) / 6 : normal.z / 2;
    }
    if (fabs(fabs(sum) - size) > 3 * inspection->limit * boundary + 0x1p-30 * size)
        sure__refute(inspection->verifier,
                     fabs(sum) > size ? SURE_FAULT_DOUBLE_COVER : SURE_FAULT_HOLE, NO_ID, NO_ID,
                     NO_ID);
    inspection->verifier->witness->inward =
        sum < 0 && !inspection->frame && !is_refuted(inspection->verifier);
}

static sure_status check_ring_closes(const Inspection *inspection) {
    int *balances;
    TRY(ALLOCATE_FILLED(&inspection->verifier->job->pool, &balances, inspection->nodes.count, 0));
    for (size_t i = 0; i < inspection->unpaired.count; i++) {
        balances[inspection->unpaired.items[i].from]++;
        balances[inspection->unpaired.items[i].to]--;
    }
    for (Id node = 0; node < inspection->nodes.count; node++)
        if (balances[node] != 0)
            sure__refute(inspection->verifier, SURE_FAULT_HOLE, node, NO_ID, NO_ID);
    return SURE_OK;
}

/* *is_flat tells whether the hull fits a slab as wide as the limit. If so, makes its outline there.
 */
static sure_status flatten(Inspection *inspection, const Mesh *own, Frame *frame, Mesh *outline,
                           bool *is_flat) {
    Job *job = inspection->verifier->job;
    Vertices corners = vertices_of(own, inspection->nodes.exponent);
    Id spread[4];
    Vec3 at[4], *local;
    double *view;
    sure__spread_out(&corners, 1, spread, at);
    *frame = sure__frame_of(at[0], at[1], at[2]);
    TRY(ALLOCATE(&job->pool, &local, corners.count));
    TRY(ALLOCATE(&job->pool, &view, 2 * corners.count));
    for (size_t i = 0; i < corners.count; i++) {
        local[i] = sure__in_frame(frame, vertex_at(&corners, i));
        view[2 * i] = local[i].x, view[2 * i + 1] = local[i].y;
    }
    Slab slab = level_slab(spread[0], spread[1], spread[2]);
    *is_flat = sure__fit_slab(local, corners.count, inspection->limit, inspection->limit, &slab);
    inspection->frame = frame;
    return sure__hull_of_few(job, view, own->indices, corners.count, 2, outline);
}

sure_status sure__follows_own_hull(Verifier *verifier, const Mesh *own, double tolerance) {
    const Cloud *cloud = &verifier->cloud;
    Vertices nodes = {cloud->coordinates, cloud->count, cloud->ambient,
                      unit_for(mesh_magnitude(own))};
    Inspection inspection = {verifier, nodes, .limit = 2 * ldexp(tolerance, -nodes.exponent)};
    Mesh hull = *own;
    Frame frame;
    bool is_flat = cloud->ambient == 2;
    TRY(list_edges(&inspection));
    TRY(list_unpaired(&inspection));
    bool is_closed = inspection.unpaired.count == 0;
    if (own->dimension < 2 || (own->dimension == 2 && !is_flat && is_closed))
        return SURE_OK;
    if (!is_flat && !is_closed)
        TRY(flatten(&inspection, own, &frame, &hull, &is_flat));
    if (!is_flat && !is_closed) {
        const Edge *edge = inspection.unpaired.items;
        sure__refute(verifier, inspection.is_flipped ? SURE_FAULT_FLIPPED : SURE_FAULT_HOLE,
                     edge->from, edge->to, edge->triangle);
    }
    if (is_flat)
        TRY(check_ring_closes(&inspection));
    if (is_refuted(verifier) || hull.dimension < 2)
        return SURE_OK;
    TRY(adopt_hull(&inspection, &hull, inspection.frame ? 0 : nodes.exponent));
    check_depths(&inspection, is_flat ? &inspection.unpaired : &inspection.edges);
    check_cover(&inspection, is_flat ? &inspection.unpaired : &inspection.edges);
    return SURE_OK;
}
