/* No point is strictly beyond a facet. A hull of too few dimensions has one facet for this: any
 * simplex of one vertex more than its dimension, from which no point is off. */
#include "noisy/hull_check.h"

/* An oracle that is said never to err gets few calls, and so a greater share. */
#define EXACT_SHARE 0.047

typedef struct {
    const Mesh *mesh;
    size_t point_count;
} CheckedHull;

static Claim draw_claim(void *context, Random *random) {
    const CheckedHull *hull = context;
    const Mesh *mesh = hull->mesh;
    int size = mesh->dimension < mesh->ambient ? mesh->dimension + 1 : mesh->ambient;
    size_t facet = random_below(random, max_size(mesh_facet_count(mesh), 1));
    Id points[4] = {0};
    for (int i = 0; i < size; i++)
        points[i] =
            mesh->vertices.items[size == mesh->ambient ? mesh_facet_slot(mesh, facet, i) : (Id)i];
    for (bool is_used = true; is_used;) {
        points[size] = (Id)random_below(random, hull->point_count);
        is_used = false;
        for (int i = 0; i < size; i++)
            is_used |= points[i] == points[size];
    }
    static const sure_question_kind kinds[] = {SURE_BEFORE, SURE_LEFT, SURE_ABOVE};
    sure_question beyond = ask_orientation(kinds[size - 1], points);
    return (Claim){size == 2 ? reversed(beyond) : beyond, false};
}

sure_status sure__cross_check_facets(Oracle *oracle, double share, DrawClaim *draw, void *context) {
    Claim claim;
    bool denied;
    Id points[MOST_ASKED];
    TRY(sure__cross_check(oracle, share, draw, context, &claim, &denied));
    if (!denied)
        return SURE_OK;
    int last = sure__points_asked(&claim.question, points) - 1;
    return FAIL(
        oracle->job, SURE_ERROR_NOISE,
        CONTRADICTION
        "saying yes to \"%s\", which puts point %u outside the hull that its other answers prove",
        sure__spell_question(&claim.question).text, (unsigned)points[last]);
}

sure_status sure__cross_check_hull(Oracle *oracle, const Mesh *mesh) {
    if (oracle->count <= (size_t)mesh->dimension + 1 || mesh->dimension < 0)
        return SURE_OK;
    return sure__cross_check_facets(oracle, oracle->remembers ? EXACT_SHARE : HULL_CHECK_SHARE,
                                    draw_claim, &(CheckedHull){mesh, oracle->count});
}
