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

#include "noisy/incremental/incremental.h"

typedef struct {
    Oracle *oracle;
    const Mesh *mesh;
    Claims claims;
    bool possible; /* false once a claim is seen to be false without a vote */
} Certificate;

/* Claims whether a vertex is strictly beneath a triangle; all four are slots. */
static sure_status claim_beneath(Certificate *certificate, const Id triangle[3], Id slot,
                                 bool answer) {
    const Id *points = certificate->mesh->vertices.items;
    Id simplex[] = {points[triangle[0]], points[triangle[2]], points[triangle[1]], points[slot]};
    return PUSH(&certificate->oracle->job->pool, &certificate->claims,
                (Claim){ask_orientation(SURE_ABOVE, simplex), answer});
}

static const Id *triangle_at(const Mesh *mesh, size_t triangle) {
    return mesh->triangles.items + 3 * triangle;
}

/* Claim 2, for the edges from this face to its own and later triangles. */
static sure_status claim_edges(Certificate *certificate, size_t face) {
    const Mesh *mesh = certificate->mesh;
    size_t end = mesh->face_ends.items[face];
    for (size_t t = mesh_face_start(mesh, face); t < end; t++) {
        const Id *own = triangle_at(mesh, t);
        for (size_t i = 0; i < 3; i++) {
            Id other = mesh->neighbors.items[3 * t + i];
            if (other < t)
                continue;
            Id across = third_corner(triangle_at(mesh, other), own[(i + 1) % 3], own[(i + 2) % 3]);
            TRY(claim_beneath(certificate, own, across, other >= end));
            if (other < end)
                TRY(claim_beneath(certificate, (Id[]){own[0], own[2], own[1]}, across, false));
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
static sure_status claim_facing_away(Certificate *certificate, size_t face, Id z) {
    const Mesh *mesh = certificate->mesh;
    Id inside = face == 0 ? z : NO_ID;
    for (int i = 0; i < 3 && inside == NO_ID; i++)
        if (!is_on_face(mesh, face, triangle_at(mesh, 0)[i]))
            inside = triangle_at(mesh, 0)[i];
    certificate->possible &= inside != NO_ID;
    for (size_t t = mesh_face_start(mesh, face); t < mesh->face_ends.items[face]; t++)
        if (inside != NO_ID)
            TRY(claim_beneath(certificate, triangle_at(mesh, t), inside, true));
    return SURE_OK;
}

/* Claims 3 and 5, and what is left of 1. Sets *z, or leaves it NO_ID. */
static sure_status claim_first_face(Certificate *certificate, Id *z) {
    enum { ON_FIRST_FACE = 4 };
    const Mesh *mesh = certificate->mesh;
    Pool *pool = &certificate->oracle->job->pool;
    uint8_t *faces; /* counted up to 3 */
    TRY(ALLOCATE_FILLED(pool, &faces, mesh->vertices.count, 0));
    for (size_t face = 0; face < mesh_face_count(mesh); face++) {
        for (size_t corner = 0; corner < mesh_face_size(mesh, face); corner++) {
            uint8_t *count = &faces[mesh_face_slot(mesh, face, corner)];
            *count = (uint8_t)((*count + (*count % 4 < 3)) | (face == 0 ? ON_FIRST_FACE : 0));
        }
    }
    const Id *first = triangle_at(mesh, 0);
    for (Id slot = 0; slot < mesh->vertices.count; slot++) {
        certificate->possible &= faces[slot] % 4 == 3;
        if (!(faces[slot] & ON_FIRST_FACE)) {
            TRY(claim_beneath(certificate, first, slot, true));
            *z = slot;
        }
    }
    for (size_t corner = 4; corner < mesh_face_size(mesh, 0) && *z != NO_ID; corner++)
        TRY(claim_beneath(certificate, (Id[]){first[0], first[2], mesh_face_slot(mesh, 0, corner)},
                          *z, true)); /* corner 3 is claim 4 for the second triangle */
    FREE(pool, faces);
    return SURE_OK;
}

static sure_status claim_solid(Certificate *certificate) {
    Id z = NO_ID;
    TRY(claim_first_face(certificate, &z));
    for (size_t face = 0; face < mesh_face_count(certificate->mesh); face++) {
        TRY(claim_edges(certificate, face));
        TRY(claim_facing_away(certificate, face, z));
    }
    return SURE_OK;
}

sure_status sure__claim_convex(Oracle *oracle, const Mesh *mesh, Claims *claims, bool *possible) {
    Certificate certificate = {oracle, mesh, *claims, true};
    TRY(claim_solid(&certificate));
    *claims = certificate.claims;
    *possible = certificate.possible;
    return SURE_OK;
}

static sure_status claim_polygon(Certificate *certificate, sure_question_kind orientation) {
    const Mesh *mesh = certificate->mesh;
    size_t count = mesh_face_size(mesh, 0);
    for (size_t i = 0; i < count; i++) {
        Id turn[4] = {0};
        for (size_t j = 0; j < 3; j++)
            turn[j] = mesh->vertices.items[mesh_face_slot(mesh, 0, (i + j) % count)];
        TRY(PUSH(&certificate->oracle->job->pool, &certificate->claims,
                 (Claim){ask_orientation(orientation, turn), true}));
    }
    return SURE_OK;
}

static sure_status put_to_vote(const Certificate *certificate, double error, double doubt,
                               bool *proved) {
    Oracle *oracle = certificate->oracle;
    const Claim *claims = certificate->claims.items;
    size_t count = certificate->claims.count;
    Vote *votes;
    TRY(ALLOCATE(&oracle->job->pool, &votes, count));
    Lead accept = lead_for(oracle, error), reject = lead_for(oracle, doubt / (double)count);
    for (size_t i = 0; i < count; i++)
        votes[i] = open_claim(claims[i], accept, reject);
    TRY(run_votes(oracle, votes, count));
    *proved = true;
    for (size_t i = 0; i < count; i++)
        *proved &= is_accepted(&votes[i]);
    sure__job_count(oracle->job, "claims", count);
    FREE(&oracle->job->pool, votes);
    return SURE_OK;
}

sure_status sure__certify(Oracle *oracle, sure_question_kind orientation, FaceList *faces,
                          double error, double doubt, Mesh *mesh, bool *proved) {
    Certificate certificate = {.oracle = oracle, .mesh = mesh, .possible = true};
    bool solid = orientation == SURE_ABOVE, closed;
    TRY(sure__job_progress(oracle->job, "certify", 0, 0));
    if (!solid) {
        error /= 2;
        TRY(sure__start_at_least(oracle, &faces->corners, error, doubt, &certificate.possible));
    }
    TRY(sure__mesh_build(oracle->job, faces, oracle->ambient, oracle->count, mesh, &closed));
    *proved = false;
    if (closed)
        TRY(solid ? claim_solid(&certificate) : claim_polygon(&certificate, orientation));
    if (closed && certificate.possible)
        TRY(put_to_vote(&certificate, error, doubt, proved));
    RELEASE(&oracle->job->pool, &certificate.claims);
    return SURE_OK;
}
