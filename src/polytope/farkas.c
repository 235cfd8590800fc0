/* The first phase of the revised simplex method, with fraction-free pivots (Edmonds, "Systems of
 * Distinct Representatives and Linear Algebra", 1967). Columns join a working list when they are
 * first needed, and Bland's rule goes by their order there, so it cannot cycle. */
#include "polytope/farkas.h"

#define ARTIFICIAL SIZE_MAX

enum { COLUMNS_PER_REPORT = 1 << 14 };

typedef struct {
    Job *job;
    const FarkasSystem *system;
    Arena arenas[2], scratch; /* the tableau is in the first, and is made anew in the second */
    Sizes working;
    size_t next, priced; /* the next of all columns to look at, and how many have been */

    /* The inverse of the basis, then the basic weights; all times the determinant, which is
     * positive. */
    Dyadic rows[MOST_ENTRIES][MOST_ENTRIES + 1], determinant;
    size_t basis[MOST_ENTRIES]; /* places in the working list */
    Dyadic prices[MOST_ENTRIES + 1];
} Tableau;

static bool improves(Tableau *tableau, size_t column, Dyadic *entries) {
    const FarkasSystem *system = tableau->system;
    return system->make(system->context, arena_reset(&tableau->scratch), column, entries) &&
           dyadic_sign(
               sure__dyadic_dot(&tableau->scratch, tableau->prices, entries, system->size)) > 0;
}

/* *place is the count of the working list if there is none. */
static sure_status find_entering(Tableau *tableau, Dyadic *entries, size_t *place) {
    size_t count = tableau->system->count;
    for (*place = 0; *place < tableau->working.count; ++*place)
        if (improves(tableau, tableau->working.items[*place], entries))
            return SURE_OK;
    for (size_t seen = 0; seen < count; seen++, tableau->next = (tableau->next + 1) % count) {
        if (++tableau->priced % COLUMNS_PER_REPORT == 0)
            TRY(sure__job_report(tableau->job));
        if (improves(tableau, tableau->next, entries))
            return PUSH(&tableau->job->pool, &tableau->working, tableau->next);
    }
    return SURE_OK;
}

/* Artificial columns come first in Bland's order. */
static int find_leaving(Tableau *tableau, const Dyadic *steps) {
    int size = tableau->system->size, best = -1;
    for (int i = 0; i < size; i++) {
        if (dyadic_sign(steps[i]) <= 0)
            continue;
        int order =
            best < 0 ? -1
                     : dyadic_sign(dyadic_minor(&tableau->scratch, tableau->rows[i][size],
                                                steps[best], tableau->rows[best][size], steps[i]));
        if (order < 0 || (order == 0 && tableau->basis[i] + 1 < tableau->basis[best] + 1))
            best = i;
    }
    return best;
}

static void pivot_on(Tableau *tableau, const Dyadic *steps, int leaving) {
    int size = tableau->system->size;
    Arena *fresh = arena_reset(&tableau->arenas[1]);
    for (int i = 0; i < size; i++)
        for (int k = 0; k <= size && i != leaving; k++)
            tableau->rows[i][k] = sure__dyadic_exact_quotient(
                fresh,
                dyadic_minor(&tableau->scratch, steps[leaving], tableau->rows[i][k], steps[i],
                             tableau->rows[leaving][k]),
                tableau->determinant);
    for (int k = 0; k <= size; k++)
        tableau->rows[leaving][k] = sure__dyadic_scaled(fresh, tableau->rows[leaving][k], 0);
    tableau->determinant = sure__dyadic_scaled(fresh, steps[leaving], 0);
    Arena old = tableau->arenas[0];
    tableau->arenas[0] = *fresh, tableau->arenas[1] = old;
}

static sure_status tableau_status(const Tableau *tableau) {
    TRY(tableau->arenas[0].status);
    TRY(tableau->arenas[1].status);
    return tableau->scratch.status;
}

static sure_status run_simplex(Tableau *tableau) {
    int size = tableau->system->size;
    for (;;) {
        Dyadic entries[MOST_ENTRIES], steps[MOST_ENTRIES] = {{0}};
        size_t place;
        memset(tableau->prices, 0, sizeof tableau->prices);
        for (int i = 0; i < size; i++)
            for (int k = 0; k <= size && tableau->basis[i] == ARTIFICIAL; k++)
                tableau->prices[k] =
                    sure__dyadic_sum(&tableau->arenas[0], tableau->prices[k], tableau->rows[i][k]);
        if (tableau->prices[size].size == 0)
            return tableau_status(tableau);
        TRY(find_entering(tableau, entries, &place));
        if (place == tableau->working.count)
            return tableau_status(tableau);
        for (int i = 0; i < size; i++)
            steps[i] = sure__dyadic_dot(&tableau->scratch, tableau->rows[i], entries, size);
        int leaving = find_leaving(tableau, steps);
        if (leaving < 0) /* the sum of the artificial weights is bounded, so memory has run out */
            return SURE_ERROR_MEMORY;
        pivot_on(tableau, steps, leaving);
        tableau->basis[leaving] = place;
    }
}

sure_status sure__solve_farkas(Job *job, Arena *arena, const FarkasSystem *system,
                               const Dyadic *target, FarkasResult *result) {
    Arena empty = {.pool = &job->pool};
    Tableau tableau = {job, system, {empty, empty}, .scratch = empty};
    int size = system->size;
    tableau.determinant = sure__dyadic_from(&tableau.arenas[0], 1, 0);
    for (int i = 0; i < size; i++) {
        tableau.rows[i][i] =
            dyadic_sign(target[i]) < 0 ? dyadic_negated(tableau.determinant) : tableau.determinant;
        tableau.rows[i][size] = dyadic_abs(target[i]);
        tableau.basis[i] = ARTIFICIAL;
    }
    TRY(EXTEND(&job->pool, &tableau.working, system->likely_count));
    for (size_t i = 0; i < system->likely_count; i++)
        tableau.working.items[i] = system->likely[i];
    TRY(run_simplex(&tableau));
    *result = (FarkasResult){.is_sum = tableau.prices[size].size == 0};
    for (int i = 0; i < size; i++) {
        result->normal[i] = sure__dyadic_scaled(arena, tableau.prices[i], 0);
        if (tableau.basis[i] != ARTIFICIAL && tableau.rows[i][size].size != 0)
            result->support[result->support_size++] = tableau.working.items[tableau.basis[i]];
    }
    RELEASE(&job->pool, &tableau.working);
    sure__arena_release(&tableau.arenas[0]);
    sure__arena_release(&tableau.arenas[1]);
    sure__arena_release(&tableau.scratch);
    return arena->status;
}
