/* The lifted points are exact numbers behind the simulated oracle, so its `above` is an exact
 * in-circle test, and any noisy algorithm can hull them. */
#include "derived/delaunay/delaunay.h"

#include "oracle/vote.h"

/* The points are lifted about the first, so that a distant cloud keeps its precision in doubles. */
static Vector lifted_point(const void *context, Arena *arena, size_t i) {
    const Cloud *cloud = context;
    Vector lifted = {.at[3] = sure__dyadic_of(arena, 1)};
    for (int axis = 0; axis < 2; axis++) {
        Dyadic step = sure__dyadic_sum(arena, sure__dyadic_of(arena, cloud_point(cloud, i)[axis]),
                                       sure__dyadic_of(arena, -cloud->coordinates[axis]));
        lifted.at[axis] = step;
        lifted.at[2] =
            sure__dyadic_sum(arena, lifted.at[2], sure__dyadic_product(arena, step, step));
    }
    return lifted;
}

sure_status sure__add_lifted_points(const Cloud *cloud, GroundTruth *truth) {
    return truth_add(truth, cloud->count, lifted_point, cloud);
}

/* `kept` is nonzero for its triangles, and is used up. They are turned over to run
 * counter-clockwise, unless the hull is flat. */
static sure_status keep_lower_hull(Job *job, Id *kept, Mesh *mesh) {
    size_t all = mesh_facet_count(mesh), count = 0;
    for (size_t t = 0; t < all; t++)
        kept[t] = kept[t] ? (Id)count++ : NO_ID;
    Id *triangles = mesh->triangles.items, *neighbors = mesh->neighbors.items;
    for (size_t t = 0; t < all; t++) {
        if (kept[t] == NO_ID)
            continue;
        size_t to = 3 * (size_t)kept[t];
        for (size_t i = 0; i < 3; i++) {
            Id across = neighbors[3 * t + i];
            triangles[to + i] = triangles[3 * t + i];
            neighbors[to + i] = across == NO_ID ? NO_ID : kept[across];
        }
        if (mesh->dimension == 3) {
            swap_ids(&triangles[to + 1], &triangles[to + 2]);
            swap_ids(&neighbors[to + 1], &neighbors[to + 2]);
        }
    }
    mesh->triangles.count = mesh->neighbors.count = 3 * count;
    mesh->vertices.count = count > 0 ? mesh->vertices.count : 0;
    mesh->dimension = count > 0 ? 2 : -1;
    FREE(&job->pool, kept);
    RELEASE(&job->pool, &mesh->face_ends);
    ASSERT(!sure__mesh_topology_fault(mesh));
    return SURE_OK;
}

/* Seen from above, a face underneath runs clockwise. A flat hull's one face runs counter-clockwise,
 * unless it is upright. */
sure_status sure__vote_on_lower_hull(Oracle *oracle, double error, Mesh *mesh) {
    Job *job = oracle->job;
    size_t faces = mesh_face_count(mesh);
    Vote *votes;
    Id *kept;
    TRY(ALLOCATE(&job->pool, &votes, faces));
    TRY(ALLOCATE(&job->pool, &kept, mesh_facet_count(mesh)));
    TRY(sure__job_progress(job, "lower hull", 0, faces));
    oracle->common_delta = 0;
    Lead lead = lead_for(oracle, error / (double)max_size(faces, 1));
    for (size_t face = 0; face < faces; face++) {
        Id corners[3];
        for (size_t i = 0; i < 3; i++)
            corners[i] = mesh->vertices.items[mesh_face_slot(mesh, face, i)];
        sure_question turn = ask_turn(SURE_LEFT, corners);
        votes[face] = open_vote(mesh->dimension == 3 ? reversed(turn) : turn, lead);
    }
    TRY(run_votes(oracle, votes, faces));
    for (size_t face = 0; face < faces; face++)
        for (size_t t = mesh_face_start(mesh, face); t < mesh->face_ends.items[face]; t++)
            kept[t] = said_yes(&votes[face]);
    FREE(&job->pool, votes);
    return keep_lower_hull(job, kept, mesh);
}
