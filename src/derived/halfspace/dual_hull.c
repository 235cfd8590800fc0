/* The hull of the duals, by Quickhull on their rounded coordinates. A test that those leave open is
 * made on the exact ratios. Duals in one plane are hulled as the base of a pyramid. */
#include "derived/halfspace/halfspace.h"

#include "exact/incremental_hull.h"
#include "exact/quickhull/quickhull.h"

/* With no more cancellation in its weight, a dual is within 2^-45 of its size. */
#define MOST_CANCELLATION 16
#define BLUR 0x1p-44
#define NEAR 0x1p-20

typedef struct {
    System *system;
    Interior interior; /* its point is scaled to about 1 */
    Ids *rows;
    HullMesh mesh;
    ExactSites exact;
    double reach;   /* of the coordinates */
    bool is_by_ids; /* the points that are tested hold just their site's number */
    int dimension;  /* of the duals' span */
    Basis span;     /* of the corners, unless their rounded values show a solid */
    Id corners[4];
    Vector apex; /* of the pyramid, whose site is the last */
} DualSites;

static Id number_of(const DualSites *duals, const double *point) {
    return duals->is_by_ids ? (Id)point[0] : (Id)((const Site *)point - duals->mesh.sites.items);
}

static const double *rounded_at(const DualSites *duals, Id site) {
    return duals->mesh.sites.items[site].xyz;
}

static Vector exact_at(const DualSites *duals, Id site) {
    return site == duals->rows->count
               ? duals->apex
               : dual_of_row(duals->system, &duals->interior, &duals->system->scratch,
                             duals->rows->items[site]);
}

/* Or 0 if that is in doubt. */
static int rounded_orientation(const DualSites *duals, const Id sites[4]) {
    double step[3];
    const double *base = rounded_at(duals, sites[0]);
    Normal normal =
        normal_on(&duals->mesh, base, rounded_at(duals, sites[1]), rounded_at(duals, sites[2]));
    step_on(&duals->mesh, base, rounded_at(duals, sites[3]), step);
    double height = height_along(normal.xyz, step);
    return fabs(height) > height_error(normal.permanent, step) ? sign_of(height) : 0;
}

static int orient_duals(void *context, const double *const points[4]) {
    const DualSites *duals = context;
    Id sites[4];
    bool has_apex = false;
    for (int i = 0; i < 4; i++)
        has_apex |= (sites[i] = number_of(duals, points[i])) == duals->rows->count;
    if (duals->dimension < 3 && !has_apex)
        return 0;
    int sign = rounded_orientation(duals, sites);
    if (sign != 0)
        return sign;
    Vector vectors[4];
    Arena *arena = fresh_scratch(duals->system);
    for (int i = 0; i < 4; i++)
        vectors[i] = exact_at(duals, sites[i]);
    return sure__exact_above(arena, vectors);
}

/* Lexicographically. */
static int compare_duals(const DualSites *duals, Id a, Id b) {
    double gap = rounded_at(duals, a)[0] - rounded_at(duals, b)[0];
    if (a == b || fabs(gap) > duals->exact.blur)
        return sign_of(gap);
    Arena *arena = fresh_scratch(duals->system);
    Vector p = exact_at(duals, a), q = exact_at(duals, b);
    int order = 0;
    for (int axis = 0; axis < 3 && order == 0; axis++)
        order = dyadic_sign(dyadic_minor(arena, p.at[axis], q.at[3], q.at[axis], p.at[3]));
    return order;
}

static bool are_equal_sites(const DualSites *duals, Id a, Id b) {
    for (int axis = 0; axis < 3; axis++)
        if (fabs(rounded_at(duals, a)[axis] - rounded_at(duals, b)[axis]) > duals->exact.blur)
            return false;
    return compare_duals(duals, a, b) == 0;
}

static bool are_equal_duals(void *context, const double *a, const double *b) {
    return are_equal_sites(context, number_of(context, a), number_of(context, b));
}

/* False for a row that is made of the equations. */
static bool round_dual(const DualSites *duals, const RoundedVector *inside, Id row, double *xyz) {
    RoundedVector own = sure__rounded_row(duals->system, row);
    double weight = 0, permanent = 0;
    for (int i = 0; i < 4; i++) {
        weight -= own.at[i] * inside->at[i];
        permanent += fabs(own.at[i] * inside->at[i]);
    }
    if (duals->interior.binding.count == 0 && weight * MOST_CANCELLATION > permanent) {
        for (int axis = 0; axis < 3; axis++)
            xyz[axis] = own.at[axis] / weight;
        return true;
    }
    Arena *arena = fresh_scratch(duals->system);
    Vector dual = dual_of_row(duals->system, &duals->interior, arena, row);
    for (int axis = 0; axis < 3 && dyadic_sign(dual.at[3]) > 0; axis++)
        xyz[axis] = sure__dyadic_quotient(arena, dual.at[axis], dual.at[3]);
    return dyadic_sign(dual.at[3]) > 0;
}

/* Coordinates that are out of range are all 0, with an infinite blur. */
static sure_status list_sites(DualSites *duals) {
    System *system = duals->system;
    Vector *point = &duals->interior.point;
    int64_t scale = INT64_MIN;
    for (int i = 0; i < 4; i++)
        scale = dyadic_magnitude(point->at[i]) > scale ? dyadic_magnitude(point->at[i]) : scale;
    TRY(system_status(system));
    *point = sure__vector_scaled(&system->kept, point, -scale);
    RoundedVector inside = sure__vector_rounded(point);
    TRY(RESERVE(&system->job->pool, duals->rows, system->rows));
    TRY(RESERVE(&system->job->pool, &duals->mesh.sites, system->rows + 1));
    for (Id row = 0; row < system->rows; row++) {
        Point dual = {.index = duals->rows->count};
        if (!round_dual(duals, &inside, row, dual.xyz))
            continue;
        for (int axis = 0; axis < 3; axis++)
            duals->reach =
                fabs(dual.xyz[axis]) > duals->reach ? fabs(dual.xyz[axis]) : duals->reach;
        site_set(&duals->mesh.sites.items[duals->mesh.sites.count++], &dual);
        duals->rows->items[duals->rows->count++] = row;
    }
    bool is_in_range = duals->reach > 0x1p-200 && duals->reach < 0x1p200;
    for (size_t site = 0; site < duals->rows->count && !is_in_range; site++)
        site_set(&duals->mesh.sites.items[site], &(Point){.index = site});
    duals->reach = is_in_range ? duals->reach : 1;
    duals->exact =
        (ExactSites){orient_duals, are_equal_duals, duals,
                     is_in_range ? 2 * BLUR * duals->reach : HUGE_VAL, NEAR * duals->reach};
    return system_status(system);
}

static bool extends_span(DualSites *duals, Id site) {
    int count = duals->span.count;
    (void)fresh_scratch(duals->system);
    sure__extend_basis(duals->system, &duals->span, exact_at(duals, site));
    return duals->span.count > count;
}

/* Each is the site that seems farthest from those before, or else the first that is off their span.
 * Returns how many there are. */
static int choose_corners(DualSites *duals, bool is_exact) {
    Flat flat = {.dimension = -1};
    while (flat.dimension < 3 - duals->interior.equations.count && duals->rows->count > 0) {
        Id site = sure__farthest_site(&duals->mesh, &flat);
        if (is_exact && !extends_span(duals, site))
            for (site = 0; site < duals->rows->count && !extends_span(duals, site);)
                site++;
        if (site == duals->rows->count)
            break;
        duals->corners[++flat.dimension] = site;
        memcpy(flat.points[flat.dimension], rounded_at(duals, site), sizeof *flat.points);
    }
    return flat.dimension + 1;
}

/* Each gives way to the first site that equals it. */
static void find_corners(DualSites *duals) {
    bool is_solid = duals->interior.equations.count == 0 && choose_corners(duals, false) == 4 &&
                    rounded_orientation(duals, duals->corners) != 0;
    duals->dimension = is_solid ? 3 : choose_corners(duals, true) - 1;
    for (int i = 0; i <= duals->dimension; i++) {
        Id first = 0;
        while (!are_equal_sites(duals, first, duals->corners[i]))
            first++;
        duals->corners[i] = first;
    }
}

/* Under the base on the first of the z-, x- and y-axes that leaves its plane. So the base turns as
 * a flat hull does. */
static void add_apex(DualSites *duals) {
    System *system = duals->system;
    for (int i = 0; i < 3; i++) {
        double step[4] = {0};
        Basis span = duals->span;
        Point apex = {.index = duals->rows->count};
        step[(i + 2) % 3] = -duals->reach;
        Vector down = sure__vector_of(fresh_scratch(system), step),
               base = exact_at(duals, duals->corners[0]);
        sure__extend_basis(system, &span, down);
        if (span.count < 4 && i < 2)
            continue;
        duals->apex = sure__vector_combination(&system->kept, sure__dyadic_of(&system->kept, 1),
                                               &base, base.at[3], &down);
        duals->apex = vector_copy(&system->kept, &duals->apex);
        for (int axis = 0; axis < 3; axis++)
            apex.xyz[axis] = rounded_at(duals, duals->corners[0])[axis] + step[axis];
        site_set(&duals->mesh.sites.items[duals->corners[3] = (Id)duals->mesh.sites.count++],
                 &apex);
        return;
    }
}

static sure_status fall_back(DualSites *duals, Mesh *solid) {
    Job *job = duals->system->job;
    size_t count = duals->mesh.sites.count;
    double *numbers;
    TRY(ALLOCATE_FILLED(&job->pool, &numbers, 3 * count, 0));
    for (size_t site = 0; site < count; site++)
        numbers[3 * site] = (double)site;
    duals->is_by_ids = true;
    return sure__incremental_hull(job, &(Cloud){numbers, count, 3, NULL}, &duals->mesh,
                                  duals->corners, solid);
}

/* The mesh's `indices` are sites. */
static sure_status hull_in_space(DualSites *duals, int work_factor, Mesh *solid) {
    Job *job = duals->system->job;
    set_work_budget(&duals->mesh, work_factor, duals->mesh.sites.count);
    TRY(sure__quickhull_start_at(job, &duals->mesh, duals->corners));
    TRY(system_status(duals->system));
    return is_spent(&duals->mesh) ? fall_back(duals, solid)
                                  : sure__extract_mesh(job, &duals->mesh, solid);
}

/* The face that lacks the apex, from its least corner. */
static sure_status list_base(DualSites *duals, int work_factor, Ids *ring) {
    Job *job = duals->system->job;
    size_t count = duals->rows->count, face = 0, least = 0;
    Mesh solid;
    Site *sites;
    TRY(ALLOCATE(&job->pool, &sites, count)); /* to outlast the extraction */
    memcpy(sites, duals->mesh.sites.items, count * sizeof *sites);
    add_apex(duals);
    TRY(hull_in_space(duals, work_factor, &solid));
    TRY(system_status(duals->system));
    duals->mesh.sites.items = sites;
    for (size_t i = 0; i < mesh_face_size(&solid, face);)
        if (solid.indices[mesh_face_slot(&solid, face, i++)] == count)
            face++, i = 0;
    size_t size = mesh_face_size(&solid, face);
    for (size_t i = 1; i < size; i++)
        if (compare_duals(duals, (Id)solid.indices[mesh_face_slot(&solid, face, i)],
                          (Id)solid.indices[mesh_face_slot(&solid, face, least)]) < 0)
            least = i;
    for (size_t i = 0; i < size; i++)
        TRY(PUSH(&job->pool, ring,
                 (Id)solid.indices[mesh_face_slot(&solid, face, (least + i) % size)]));
    return SURE_OK;
}

static sure_status list_ends(const DualSites *duals, Ids *ends) {
    for (int end = 0; end <= duals->dimension; end++) {
        Id best = 0;
        for (Id site = 1; site < duals->rows->count; site++)
            best = compare_duals(duals, site, best) == 2 * end - 1 ? site : best;
        TRY(PUSH(&duals->system->job->pool, ends, best));
    }
    return SURE_OK;
}

static sure_status hull_duals(DualSites *duals, int work_factor, Mesh *hull) {
    Job *job = duals->system->job;
    TRY(list_sites(duals));
    TRY(sure__job_progress(job, "insert", 0, duals->rows->count));
    find_corners(duals);
    TRY(system_status(duals->system));
    if (duals->dimension < 3) {
        FaceList faces = {.dimension = duals->dimension};
        TRY(faces.dimension == 2 ? list_base(duals, work_factor, &faces.corners)
                                 : list_ends(duals, &faces.corners));
        return sure__mesh_build(job, &faces, duals->system->ambient, duals->rows->count, hull,
                                &(bool){0});
    }
    TRY(hull_in_space(duals, work_factor, hull));
    TRY(RESERVE(&job->pool, &hull->vertices, hull->vertices.count));
    for (size_t slot = 0; slot < hull->vertices.count; slot++)
        hull->vertices.items[slot] = (Id)hull->indices[slot];
    return SURE_OK;
}

sure_status sure__exact_dual_hull(System *system, const Interior *interior, int work_factor,
                                  Ids *rows, Mesh *hull) {
    DualSites duals = {system, *interior, rows, .mesh.exact = &duals.exact};
    int threads = system->job->options.threads;
    system->job->options.threads = 1; /* the exact tests share one arena */
    sure_status status = hull_duals(&duals, work_factor, hull);
    system->job->options.threads = threads;
    return status == SURE_OK ? system_status(system) : status;
}
