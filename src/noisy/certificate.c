/* A polygon is convex if it turns strictly left at each corner and goes round once.
 *
 * For a solid, convex edges are not enough: a bipyramid over a pentagram has them. Let (u, v, w) be
 * the first triangle of the first face, and z a vertex off that face. The claims are:
 *
 *   1. the triangles pair up edge for edge, and each vertex is on three faces (no votes needed);
 *   2. an edge inside a face is flat, and an edge between faces is strictly convex;
 *   3. each vertex off the first face is strictly beneath it;
 *   4. for each triangle of another face, the first of u, v, w that is off that face is strictly
 *      beneath it; for each triangle of the first face, z is;
 *   5. the first face's other corners are strictly on the far side of the line uw from v.
 *
 * Take x = u + e (v - u) + e^2 (w - u) for a tiny e, and o a far tinier step under x. By 4, o is
 * strictly beneath every triangle, so the surface covers the sphere of directions from o, in one
 * sense, an integral number of times. By 3 and 5 the ray from o through x meets the first triangle
 * alone, so that number is one. A star-shaped surface with convex edges is convex (Mehlhorn et al.,
 * "Checking Geometric Programs or Verification of Geometric Structures", 1999). By 2 its faces are
 * whole, and by 1 its vertices are corners. That is about six claims a vertex. */
#include "noisy/certificate.h"

#include "base/collect.h"
#include "noisy/corners.h"
#include "oracle/ballot.h"

enum { GRAIN = 1 << 10 };

/* A vertex's faces are counted up to 3, or from this number on for one of the first face. */
#define ON_FIRST_FACE (UINT32_C(1) << 16)

typedef struct {
    const Mesh *mesh;
    uint32_t *faces; /* for each vertex */
    Id z;
    bool is_impossible; /* a claim is false without a vote */
} Certificate;

/* Where claims go. */
typedef struct {
    Pool *pool;
    Claims *claims;
} ClaimSink;

/* Claims whether a vertex is strictly beneath a triangle; all four are slots. */
static sure_status claim_beneath(const Mesh *mesh, ClaimSink sink, const Id triangle[3], Id slot,
                                 bool answer) {
    const Id *points = mesh->vertices.items;
    Id simplex[] = {points[triangle[0]], points[triangle[2]], points[triangle[1]], points[slot]};
    return PUSH(sink.pool, sink.claims, (Claim){ask_orientation(SURE_ABOVE, simplex), answer});
}

static const Id *triangle_at(const Mesh *mesh, size_t triangle) {
    return mesh->triangles.items + 3 * triangle;
}

/* Claim 2, for the edges from this face to its own and later triangles. */
static sure_status claim_edges(const Mesh *mesh, ClaimSink sink, size_t face) {
    size_t end = mesh->face_ends.items[face];
    for (size_t t = mesh_face_start(mesh, face); t < end; t++) {
        const Id *own = triangle_at(mesh, t);
        for (size_t i = 0; i < 3; i++) {
            Id other = mesh->neighbors.items[3 * t + i];
            if (other < t)
                continue;
            Id across = third_corner(triangle_at(mesh, other), own[(i + 1) % 3], own[(i + 2) % 3]);
            TRY(claim_beneath(mesh, sink, own, across, other >= end));
            if (other < end)
                TRY(claim_beneath(mesh, sink, (Id[]){own[0], own[2], own[1]}, across, false));
        }
    }
    return SURE_OK;
}

static bool is_on_face(const Mesh *mesh, size_t face, Id slot) {
    for (size_t corner = 0; corner < mesh_face_size(mesh, face); corner++)
        if (mesh_face_slot(mesh, face, corner) == slot)
            return true;
    return false;
}

/* Claim 4 for one face. */
static sure_status claim_facing_away(Certificate *certificate, ClaimSink sink, size_t face) {
    const Mesh *mesh = certificate->mesh;
    Id inside = face == 0 ? certificate->z : NO_ID;
    for (int i = 0; i < 3 && inside == NO_ID; i++)
        if (!is_on_face(mesh, face, triangle_at(mesh, 0)[i]))
            inside = triangle_at(mesh, 0)[i];
    if (inside == NO_ID)
        raise_flag(&certificate->is_impossible);
    for (size_t t = mesh_face_start(mesh, face); t < mesh->face_ends.items[face]; t++)
        if (inside != NO_ID)
            TRY(claim_beneath(mesh, sink, triangle_at(mesh, t), inside, true));
    return SURE_OK;
}

static sure_status claim_face(void *context, Job *own, size_t face, void *claims) {
    Certificate *certificate = context;
    const Mesh *mesh = certificate->mesh;
    for (size_t corner = 0; corner < mesh_face_size(mesh, face); corner++) {
        uint32_t *count = &certificate->faces[mesh_face_slot(mesh, face, corner)];
        if (__atomic_load_n(count, __ATOMIC_RELAXED) % ON_FIRST_FACE < 3)
            (void)__atomic_fetch_add(count, 1, __ATOMIC_RELAXED);
    }
    TRY(claim_edges(mesh, (ClaimSink){&own->pool, claims}, face));
    return claim_facing_away(certificate, (ClaimSink){&own->pool, claims}, face);
}

/* Claim 3, and what is left of 1. */
static sure_status claim_vertex(void *context, Job *own, size_t slot, void *claims) {
    Certificate *certificate = context;
    const Mesh *mesh = certificate->mesh;
    if (certificate->faces[slot] % ON_FIRST_FACE < 3)
        raise_flag(&certificate->is_impossible);
    return certificate->faces[slot] >= ON_FIRST_FACE
               ? SURE_OK
               : claim_beneath(mesh, (ClaimSink){&own->pool, claims}, triangle_at(mesh, 0),
                               (Id)slot, true);
}

/* Marks its vertices, finds z if there is one, and makes claim 5. Corner 3 needs none: that is
 * claim 4 for the second triangle. */
static sure_status claim_first_face(Certificate *certificate, ClaimSink sink) {
    const Mesh *mesh = certificate->mesh;
    const Id *first = triangle_at(mesh, 0);
    for (size_t corner = 0; corner < mesh_face_size(mesh, 0); corner++)
        certificate->faces[mesh_face_slot(mesh, 0, corner)] = ON_FIRST_FACE;
    for (size_t slot = mesh->vertices.count; slot-- > 0 && certificate->z == NO_ID;)
        certificate->z = certificate->faces[slot] == 0 ? (Id)slot : NO_ID;
    for (size_t corner = 4; corner < mesh_face_size(mesh, 0) && certificate->z != NO_ID; corner++)
        TRY(claim_beneath(mesh, sink, (Id[]){first[0], first[2], mesh_face_slot(mesh, 0, corner)},
                          certificate->z, true));
    return SURE_OK;
}

sure_status sure__claim_convex(Job *job, const Mesh *mesh, Claims *claims, bool *possible) {
    Certificate certificate = {mesh, .z = NO_ID};
    TRY(ALLOCATE_FILLED_BY(job, &certificate.faces, mesh->vertices.count, 0));
    TRY(claim_first_face(&certificate, (ClaimSink){&job->pool, claims}));
    TRY(COLLECT(job, mesh_face_count(mesh), GRAIN, claim_face, &certificate, claims, NULL));
    TRY(COLLECT(job, mesh->vertices.count, GRAIN, claim_vertex, &certificate, claims, NULL));
    *possible = !certificate.is_impossible;
    FREE(&job->pool, certificate.faces);
    return SURE_OK;
}

typedef struct {
    const Mesh *mesh;
    sure_question_kind orientation;
    Claims claims; /* of a solid */
    Lead accept, reject;
    bool is_rejected;
} Certifying;

static Claim claim_turn_at(const Certifying *certifying, size_t i) {
    const Mesh *mesh = certifying->mesh;
    Id turn[4] = {0};
    for (size_t j = 0; j < 3; j++)
        turn[j] = mesh->vertices.items[mesh_face_slot(mesh, 0, (i + j) % mesh_face_size(mesh, 0))];
    return (Claim){ask_orientation(certifying->orientation, turn), true};
}

static void put_to_vote(void *context, size_t i, Vote *vote) {
    const Certifying *certifying = context;
    *vote = open_claim(certifying->orientation == SURE_ABOVE ? certifying->claims.items[i]
                                                             : claim_turn_at(certifying, i),
                       certifying->accept, certifying->reject);
}

static void note_rejection(void *certifying, size_t i, Vote *vote) {
    (void)i;
    if (!is_accepted(vote))
        raise_flag(&((Certifying *)certifying)->is_rejected);
}

sure_status sure__certify(Oracle *oracle, sure_question_kind orientation, FaceList *faces,
                          double error, double doubt, Mesh *mesh, bool *proved) {
    Job *job = oracle->job;
    Certifying certifying = {mesh, .orientation = orientation};
    bool solid = orientation == SURE_ABOVE, possible = true, closed;
    TRY(sure__job_progress(job, "certify", 0, 0));
    if (!solid) {
        error /= 2;
        TRY(sure__start_at_least(oracle, &faces->corners, error, doubt, &possible));
    }
    TRY(sure__mesh_build(job, faces, oracle->ambient, oracle->count, mesh, &closed));
    if (closed && solid)
        TRY(sure__claim_convex(job, mesh, &certifying.claims, &possible));
    if (closed && possible) {
        size_t count = solid ? certifying.claims.count : mesh_face_size(mesh, 0);
        certifying.accept = lead_for(oracle, error);
        certifying.reject = lead_for(oracle, doubt / (double)count);
        TRY(sure__run_new_tasks(oracle, count, put_to_vote, note_rejection, &certifying));
        sure__job_count(job, "claims", count);
    }
    *proved = closed && possible && !certifying.is_rejected;
    RELEASE(&job->pool, &certifying.claims);
    return SURE_OK;
}
