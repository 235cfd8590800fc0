/* Each vertex is filed under the cells that its reach touches, so a point need look in its own cell
 * alone. */
#include "cli/snap.h"

#include "base/random.h"
#include "base/sort_keys.h"
#include "base/status.h"

#include <math.h>

size_t restore_listed_points(const Reader *points, Reader *surface) {
    size_t count = points->coordinates.count, ambient = (size_t)points->ambient, moved = 0;
    const double *own = points->coordinates.items;
    double *listed = surface->coordinates.items;
    for (size_t i = 0; i < count; i++)
        if (surface->coordinates.count != count ||
            !(fabs(listed[i] - own[i]) <= 0x1p-50 * fabs(own[i])))
            return 0;
    for (size_t i = 0; i < count; i += ambient) {
        bool differs = false;
        for (size_t axis = i; axis < i + ambient; axis++) {
            differs |= listed[axis] != own[axis];
            listed[axis] = own[axis];
        }
        moved += differs;
    }
    return moved;
}

typedef struct {
    size_t vertex, next;
} GridEntry;

typedef struct {
    const double *point; /* or NULL */
    double distance;
} Nearest;

typedef struct {
    int ambient;
    double reach;
    size_t *heads, mask; /* one less than their number, which is a power of two */
    ARRAY(GridEntry) entries;
} Grid;

/* The cell of a point that is moved by `shift` times the reach: up on the axes of `up`, else down.
 */
static size_t *head_of(const Grid *grid, const double *point, int shift, unsigned up) {
    Random hash = {0};
    for (int axis = 0; axis < grid->ambient; axis++) {
        double moved = point[axis] + (up >> axis & 1 ? shift : -shift) * grid->reach;
        hash = random_branch(hash, ordered_bits(floor(moved / 4 / grid->reach)));
    }
    return &grid->heads[hash.state & grid->mask];
}

static sure_status file_vertices(Grid *grid, Reader *surface) {
    for (size_t i = 0; i <= grid->mask; i++)
        grid->heads[i] = SURE_NONE;
    for (size_t vertex = 0; vertex < reader_point_count(surface); vertex++) {
        size_t first = grid->entries.count; /* of this vertex */
        for (unsigned up = 0; up < 1U << grid->ambient; up++) {
            size_t *head =
                head_of(grid, surface->coordinates.items + vertex * (size_t)grid->ambient, 1, up);
            if (*head != SURE_NONE && *head >= first)
                continue;
            TRY(PUSH(&surface->pool, &grid->entries, (GridEntry){vertex, *head}));
            *head = grid->entries.count - 1;
        }
    }
    return SURE_OK;
}

static void offer(const Grid *grid, const double *vertices, const double *point, Nearest *nearest) {
    for (size_t i = *head_of(grid, point, 0, 0); i != SURE_NONE; i = grid->entries.items[i].next) {
        size_t vertex = grid->entries.items[i].vertex;
        double distance = 0;
        for (int axis = 0; axis < grid->ambient; axis++) {
            double step =
                fabs(point[axis] - vertices[vertex * (size_t)grid->ambient + (size_t)axis]);
            distance = step <= grid->reach ? hypot(distance, step) : HUGE_VAL;
        }
        if (distance < nearest[vertex].distance)
            nearest[vertex] = (Nearest){point, distance};
    }
}

sure_status snap_vertices(const Reader *points, Reader *surface, double reach, size_t *moved) {
    size_t count = reader_point_count(surface), ambient = (size_t)surface->ambient;
    size_t heads = (size_t)2 << bit_length(count);
    Grid grid = {surface->ambient, reach, .mask = heads - 1};
    Nearest *nearest;
    TRY(ALLOCATE(&surface->pool, &grid.heads, heads));
    TRY(ALLOCATE(&surface->pool, &nearest, count));
    TRY(file_vertices(&grid, surface));
    for (size_t vertex = 0; vertex < count; vertex++)
        nearest[vertex] = (Nearest){NULL, HUGE_VAL};
    for (size_t i = 0; i < reader_point_count(points) && grid.entries.count > 0; i++)
        offer(&grid, surface->coordinates.items, points->coordinates.items + i * ambient, nearest);
    for (size_t vertex = 0; vertex < count; vertex++) {
        if (nearest[vertex].point && nearest[vertex].distance > 0) {
            memcpy(surface->coordinates.items + vertex * ambient, nearest[vertex].point,
                   ambient * sizeof(double));
            ++*moved;
        }
    }
    return SURE_OK;
}
