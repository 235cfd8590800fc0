/* The sites are added in a biased random order. In a large phase each thread takes those of one
 * slab, and the few that it has to put off are then added in turn. */
#include "derived/delaunay/bowyer_watson.h"

#include "base/collect.h"
#include "derived/delaunay/cavity.h"
#include "numeric/predicates.h"
#include "points/insertion_order.h"

enum {
    DOUBLINGS = 3,
    MOST_PARTS = 16,
    LEAST_PART = 1 << 10,
    SITES_PER_ROUND = 1 << 15,
    GRAIN = 1 << 12
};

#define MOST_SIMPLICES ((size_t)1 << 30)

typedef struct {
    Job *job;
    LinkedSimplices mesh;
    int parts;
    Ids waiting[MOST_PARTS]; /* sites. Those that are added become NO_ID */
    Id starts[MOST_PARTS];
    size_t round;
    Inserter alone;
} SpaceFilling;

static int compare_doubles(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Slabs with as many sites each, across the axis on which a sample is widest. */
static void assign_parts(const SpaceFilling *filling) {
    enum { SAMPLE = 512 };
    SpaceSite *sites = filling->mesh.sites;
    double values[3][SAMPLE];
    int widest = 0;
    for (int axis = 0; axis < filling->mesh.dim && filling->parts > 1; axis++) {
        Random random = {0};
        for (size_t i = 0; i < SAMPLE; i++)
            values[axis][i] = sites[random_below(&random, filling->mesh.ghost)].xyz[axis];
        qsort(values[axis], SAMPLE, sizeof(double), compare_doubles);
        if (values[axis][SAMPLE * 7 / 8] - values[axis][SAMPLE / 8] >
            values[widest][SAMPLE * 7 / 8] - values[widest][SAMPLE / 8])
            widest = axis;
    }
    for (int part = 1; part < filling->parts; part++)
        for (size_t site = 0; site < filling->mesh.ghost; site++)
            sites[site].part +=
                sites[site].xyz[widest] >= values[widest][part * SAMPLE / filling->parts];
}

static sure_status make_room(SpaceFilling *filling, size_t more) {
    LinkedSimplices *mesh = &filling->mesh;
    size_t blocks = mesh->all.capacity / SIMPLICES_PER_BLOCK;
    mesh->all.count = min_size(mesh->all.count, blocks * SIMPLICES_PER_BLOCK);
    if (mesh->all.count + more > MOST_SIMPLICES / 2)
        return SURE_ERROR_TOO_LARGE;
    return RESERVE(&filling->job->pool, &mesh->all, mesh->all.count + more + SIMPLICES_PER_BLOCK);
}

/* One simplex, and a ghost on each side of it. Ghost i has the others' places with two swapped. */
static sure_status start_mesh(SpaceFilling *filling, Id first[4]) {
    const SpaceSite *sites = filling->mesh.sites;
    const double *a = sites[first[0]].xyz, *b = sites[first[1]].xyz, *c = sites[first[2]].xyz;
    Id width = (Id)filling->mesh.dim + 1;
    TRY(make_room(filling,
                  (width == 3 ? 2 : 7) * (size_t)filling->mesh.ghost + SIMPLICES_PER_BLOCK));
    LinkedSimplex *all = filling->mesh.all.items;
    if ((width == 3 ? orient2(a, b, c, PLANE_XY) : orient3(a, b, c, sites[first[3]].xyz)) < 0)
        swap_ids(&first[0], &first[1]);
    for (size_t i = 0; i <= width; i++)
        all[i] = (LinkedSimplex){{first[0], first[1], first[2], first[3]}, {0}};
    for (Id i = 0; i < width; i++) {
        all[i].vertices[i] = filling->mesh.ghost;
        swap_ids(&all[i].vertices[(i + 1) % width], &all[i].vertices[(i + 2) % width]);
        all[i].sides[i] = 4 * width + i;
        all[width].sides[i] = 4 * i + i;
    }
    for (Id i = 0; i < width; i++)
        for (Id k = 0; k < width; k++)
            if (k != i)
                all[i].sides[place_among((int)width, all[i].vertices, first[k])] =
                    4 * k + (Id)place_among((int)width, all[k].vertices, first[i]);
    for (size_t i = width + 1; i < SIMPLICES_PER_BLOCK; i++)
        all[i].vertices[0] = IS_GONE;
    filling->mesh.all.count = SIMPLICES_PER_BLOCK;
    return SURE_OK;
}

/* The newest simplex that is owned, or NO_ID. */
static Id find_start(SpaceFilling *filling, int part) {
    for (size_t i = filling->mesh.all.count; i-- > 0;) {
        const Id *vertices = filling->mesh.all.items[i].vertices;
        if (!(vertices[0] & IS_GONE) &&
            !is_among_ids(vertices, (size_t)filling->mesh.dim + 1, filling->mesh.ghost) &&
            owns(filling->mesh.dim, &(Inserter){&filling->mesh, .part = part}, vertices))
            return (Id)i;
    }
    return NO_ID;
}

static Span round_of(const SpaceFilling *filling, size_t part) {
    size_t begin = min_size(filling->round * SITES_PER_ROUND, filling->waiting[part].count);
    return (Span){begin, min_size(SITES_PER_ROUND, filling->waiting[part].count - begin)};
}

static sure_status fill_part(void *context, Job *own, size_t part, size_t end) {
    SpaceFilling *filling = context;
    Inserter inserter = {&filling->mesh, &own->pool, (int)part, filling->starts[part],
                         .arena.pool = &own->pool};
    Id *sites = filling->waiting[part].items;
    (void)end;
    for (size_t i = round_of(filling, part).begin;
         i < end_of(round_of(filling, part)) && inserter.last != NO_ID; i++) {
        bool is_added;
        TRY(sure__insert_site(&inserter, sites[i], &is_added));
        sites[i] = is_added ? NO_ID : sites[i];
    }
    sure__inserter_release(&inserter);
    return SURE_OK;
}

static sure_status add_alone(SpaceFilling *filling, Id site) {
    for (bool is_added = site == NO_ID; !is_added;) {
        TRY(sure__insert_site(&filling->alone, site, &is_added));
        if (!is_added)
            TRY(make_room(filling, filling->alone.walls.count));
    }
    return SURE_OK;
}

static sure_status add_phase(SpaceFilling *filling, Span phase, const Id first[4]) {
    Job *job = filling->job;
    size_t parts = phase.count >= (size_t)filling->parts * LEAST_PART ? (size_t)filling->parts : 1,
           most = 0;
    for (size_t part = 0; part < parts; part++)
        filling->waiting[part].count = 0;
    for (Id site = (Id)phase.begin; site < end_of(phase); site++) {
        Ids *waiting = &filling->waiting[parts > 1 ? filling->mesh.sites[site].part : 0];
        if (!is_among_ids(first, (size_t)filling->mesh.dim + 1, site))
            TRY(PUSH(&job->pool, waiting, site));
        most = max_size(most, waiting->count);
    }
    for (filling->round = 0; filling->round * SITES_PER_ROUND < most; filling->round++) {
        TRY(sure__job_progress(job, "insert",
                               phase.begin + filling->round * SITES_PER_ROUND * parts,
                               filling->mesh.ghost));
        for (size_t part = 0; part < parts && parts > 1; part++)
            filling->starts[part] = find_start(filling, (int)part);
        TRY(sure__run_pieces(job, parts > 1 ? parts : 0, 1, fill_part, filling));
        TRY(make_room(filling, 0));
        filling->alone.last = find_start(filling, ALL_PARTS);
        for (size_t part = 0; part < parts; part++)
            for (size_t i = round_of(filling, part).begin; i < end_of(round_of(filling, part)); i++)
                TRY(add_alone(filling, filling->waiting[part].items[i]));
        TRY(make_room(filling, 0));
    }
    return SURE_OK;
}

typedef struct {
    const LinkedSimplices *mesh;
    Id *numbers;
    Complex *complex;
} Copying;

static void copy_simplex(void *context, size_t i) {
    const Copying *copying = context;
    const LinkedSimplex *own = &copying->mesh->all.items[i];
    for (int k = 0; k <= copying->mesh->dim && copying->numbers[i] != NO_ID; k++) {
        simplex_at(copying->complex, copying->numbers[i])[k] =
            copying->mesh->sites[own->vertices[k]].slot;
        neighbors_at(copying->complex, copying->numbers[i])[k] =
            copying->numbers[own->sides[k] / 4];
    }
}

static sure_status extract(Job *job, LinkedSimplices *mesh, Complex *complex) {
    Copying copying = {mesh, NULL, complex};
    Id count = 0;
    TRY(ALLOCATE(&job->pool, &copying.numbers, mesh->all.count));
    for (size_t i = 0; i < mesh->all.count; i++) {
        const Id *vertices = mesh->all.items[i].vertices;
        copying.numbers[i] =
            vertices[0] & IS_GONE || is_among_ids(vertices, (size_t)mesh->dim + 1, mesh->ghost)
                ? NO_ID
                : count++;
    }
    TRY(sure__complex_reserve(&job->pool, mesh->dim + 1, count, complex));
    for_each(job, mesh->all.count, GRAIN, copy_simplex, &copying);
    FREE(&job->pool, copying.numbers, mesh->all.items, mesh->sites);
    return SURE_OK;
}

sure_status sure__insert_sites(Job *job, const Id *first, double step, DelaunayMesh *mesh,
                               bool *has_tie) {
    int dim = mesh->ambient;
    size_t count = mesh->vertex_count;
    SpaceFilling filling = {
        job,
        {dim, .ghost = (Id)count, .unit = pow(step, dim + 2)},
        .parts = (int)max_size(
            min_size(min_size((size_t)job->options.threads, MOST_PARTS), count / LEAST_PART / 2),
            1)};
    Keyed *order;
    Id corners[4] = {0};
    TRY(sure__insertion_order(job, &(Cloud){mesh->coordinates, count, dim, NULL}, dim, DOUBLINGS,
                              &order));
    TRY(ALLOCATE(&job->pool, &filling.mesh.sites, count + 1));
    for (Id site = 0; site < count; site++) {
        const double *at = vertex_of(mesh, order[site].id);
        filling.mesh.sites[site] = (SpaceSite){{at[0], at[1], at[dim - 1]}, order[site].id, 0};
        __builtin_prefetch(vertex_of(mesh, order[min_size(site + 16, count - 1)].id));
        for (int i = 0; i <= dim; i++)
            corners[i] = order[site].id == first[i] ? site : corners[i];
    }
    filling.mesh.sites[count] = (SpaceSite){.part = ALL_PARTS};
    filling.alone = (Inserter){&filling.mesh, &job->pool, ALL_PARTS, .arena.pool = &job->pool};
    assign_parts(&filling);
    TRY(start_mesh(&filling, corners));
    for (size_t begin = 0, end; begin < count; begin = end) {
        end = sure__end_of_phase(order, begin, count);
        TRY(add_phase(&filling, (Span){begin, end - begin}, corners));
    }
    for (int part = 0; part < filling.parts; part++)
        RELEASE(&job->pool, &filling.waiting[part]);
    FREE(&job->pool, order);
    sure__inserter_release(&filling.alone);
    *has_tie = filling.mesh.has_tie;
    return extract(job, &filling.mesh, &mesh->complex);
}
