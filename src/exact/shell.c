/* The rare paths of a shell. */
#include "exact/shell.h"

int exact_side(const Shell *shell, Id facet, const double *point) {
    const Facet *own = &shell->facets.items[facet];
    return orient3(corner_xyz(shell, own, 0), corner_xyz(shell, own, 1), corner_xyz(shell, own, 2),
                   point);
}

bool merge_twin(Site *site, const double *point, size_t index) {
    if (compare_points(site->xyz, point, 3) != 0)
        return false;
    for (size_t held = PEEK(site->index); index < held;)
        if (atomic_compare_exchange_weak(&site->index, &held, index))
            break;
    return true;
}

void shell_clear(Job *job, Shell *shell) {
    RELEASE(&job->pool, &shell->sites);
    RELEASE(&job->pool, &shell->facets);
    RELEASE(&job->pool, &shell->normals);
}
