#include "noisy/high/placing.h"

#include "complex/complex.h"

/* So many random simplices are tried for a start. */
enum { LEAST_TRIES = 1 << 12, TRIES_PER_POINT = 16, MOST_AT_ONCE = 1 << 14 };

#define HASTY_ERROR 0.02

Lead sure__next_lead(const Oracle *oracle, Firmness *firmness) {
    double share = sure__share_of_test((double)++firmness->opened, firmness->planned);
    return lead_for(oracle, firmness->delta > 0 ? firmness->delta * share : firmness->error);
}

sure_question sure__ask_in_place(const Placing *placing, Id simplex, size_t place, Id point,
                                 bool negatively) {
    Id points[MOST_ASKED];
    memcpy(points, placed_at(placing, simplex), placing->width * sizeof(Id));
    points[place] = point;
    swap_ids(&points[0], &points[negatively]);
    return sure__ask_simplex((int)placing->width - 1, points);
}

static sure_status add_simplices(Placing *placing, size_t count) {
    Job *job = placing->oracle->job;
    if (placed_count(placing) + count > min_size(sure__facet_limit(job), NO_ID / placing->width))
        return sure__refuse_facets(job);
    TRY(EXTEND(&job->pool, &placing->vertices, count * placing->width));
    return EXTEND(&job->pool, &placing->across, count * placing->width);
}

static void join_sides(const Placing *placing, size_t a, size_t b) {
    placing->across.items[a] = (Id)b, placing->across.items[b] = (Id)a;
}

static size_t side_opposite(const Placing *placing, size_t simplex, Id vertex) {
    return simplex * placing->width +
           (size_t)place_among((int)placing->width, placed_at(placing, simplex), vertex);
}

/* Ghost i + 1 lacks vertex i. One swap takes the gap to the end, and turns the simplex over. */
static sure_status make_root(Placing *placing, const Id *root) {
    size_t width = placing->width, last = width - 1;
    TRY(add_simplices(placing, width + 1));
    placing->ghosts = width;
    memcpy(placing->vertices.items, root, width * sizeof(Id));
    for (size_t i = 0; i < width; i++) {
        Id *ghost = memcpy(placing->vertices.items + (i + 1) * width, root, width * sizeof(Id));
        ghost[i] = NO_ID;
        swap_ids(&ghost[i < last ? i : 0], &ghost[i < last ? last : 1]);
        join_sides(placing, i, (i + 1) * width + last);
        for (size_t k = 0; k < i; k++)
            join_sides(placing, side_opposite(placing, i + 1, root[k]),
                       side_opposite(placing, k + 1, root[i]));
    }
    return SURE_OK;
}

/* Each is asked about both ways round. To pass one over costs only time. */
static sure_status try_roots(Placing *placing, Ids *points, size_t count, bool takes_first,
                             Votes *votes) {
    Oracle *oracle = placing->oracle;
    votes->count = 0;
    for (size_t i = 0; i < count; i++) {
        random_draw(&oracle->job->random, points->items, points->count,
                    takes_first ? 0 : placing->width);
        sure_question question = sure__ask_simplex((int)placing->width - 1, points->items);
        for (int way = 0; way < 2; way++, question = sure__reversed_simplex(question))
            TRY(PUSH(&oracle->job->pool, votes,
                     open_claim((Claim){question, true}, sure__next_lead(oracle, placing->firmness),
                                lead_for(oracle, HASTY_ERROR))));
    }
    TRY(run_votes(oracle, votes->items, votes->count));
    for (const Vote *vote = votes->items; vote < votes->items + votes->count; vote++) {
        Id root[MOST_ASKED];
        if (is_accepted(vote) && sure__points_asked(&vote->question, root) > 0)
            return make_root(placing, root);
    }
    return SURE_OK;
}

sure_status sure__start_placing(Placing *placing, const Id *points, size_t count) {
    Pool *pool = &placing->oracle->job->pool;
    Ids drawn = {0};
    Votes votes = {0};
    if (count < placing->width)
        return SURE_OK;
    TRY(EXTEND(pool, &drawn, count));
    memcpy(drawn.items, points, count * sizeof(Id));
    for (size_t tries = 0; placing->ghosts == 0 && tries < LEAST_TRIES + TRIES_PER_POINT * count;) {
        size_t batch = min_size(tries + 1, MOST_AT_ONCE);
        TRY(try_roots(placing, &drawn, batch, tries == 0, &votes));
        tries += batch;
    }
    FREE(pool, drawn.items, votes.items);
    return SURE_OK;
}

/* Turns round what is left of a visible ghost without two vertices, and so across the side opposite
 * `behind`, until that leads to a new ghost. Returns the new one's side that is on the way. */
static size_t turn_to_new(const Placing *placing, size_t simplex, Id behind, Id ahead,
                          size_t first_new) {
    for (;;) {
        size_t side = placing->across.items[side_opposite(placing, simplex, behind)],
               next = side / placing->width;
        if (next >= first_new)
            return side_opposite(placing, next, ahead);
        simplex = next, behind = ahead, ahead = placing->vertices.items[side];
    }
}

/* Of the ghosts round what is left of one without two vertices, those that a point sees follow one
 * another. Only wrong votes break that, and the boundary would then grow without end. */
static bool is_one_run(const Placing *placing, size_t ghost, Id behind, Id ahead,
                       const uint8_t *marks) {
    size_t changes = 0, simplex = ghost;
    do {
        size_t side = placing->across.items[side_opposite(placing, simplex, behind)];
        changes += marks[simplex] != marks[side / placing->width];
        simplex = side / placing->width, behind = ahead, ahead = placing->vertices.items[side];
    } while (simplex != ghost);
    return changes <= 2;
}

/* The number of its sides, or 0 if no point can have such a horizon. */
static size_t measure_horizon(const Placing *placing, const Ids *visible, const uint8_t *marks) {
    size_t last = placing->width - 1, horizon = 0;
    for (const Id *ghost = visible->items; ghost < visible->items + visible->count; ghost++) {
        const Id *vertices = placed_at(placing, *ghost);
        for (size_t place = 0; place < last; place++) {
            bool is_horizon = !marks[placed_neighbor(placing, *ghost, place)];
            for (size_t other = 0; other < last && is_horizon; other++)
                if (other != place &&
                    !is_one_run(placing, *ghost, vertices[place], vertices[other], marks))
                    return 0;
            horizon += is_horizon;
        }
    }
    return horizon;
}

/* Each side of the horizon gets a new ghost: the visible one, with the point for the vertex
 * opposite. */
sure_status sure__place_point(Placing *placing, Id point, const Ids *visible, const uint8_t *marks,
                              bool *is_placed) {
    size_t width = placing->width, last = width - 1, first_new = placed_count(placing);
    size_t horizon = measure_horizon(placing, visible, marks);
    *is_placed = horizon > 0;
    if (!*is_placed)
        return SURE_OK;
    TRY(add_simplices(placing, horizon));
    for (size_t i = 0, made = first_new; i < visible->count * last; i++) {
        size_t old = visible->items[i / last], place = i % last;
        if (marks[placed_neighbor(placing, old, place)])
            continue;
        memcpy(placing->vertices.items + made * width, placed_at(placing, old), width * sizeof(Id));
        placing->vertices.items[made * width + place] = point;
        join_sides(placing, made * width + place, placing->across.items[old * width + place]);
        join_sides(placing, made++ * width + last, old * width + place);
    }
    for (size_t made = first_new; made < first_new + horizon; made++) {
        size_t side = placing->across.items[made * width + last];
        for (size_t place = 0; place < last; place++)
            if (place != side % width)
                placing->across.items[made * width + place] =
                    (Id)turn_to_new(placing, side / width, placed_at(placing, made)[place],
                                    placing->vertices.items[side], first_new);
    }
    for (size_t i = 0; i < visible->count; i++)
        placing->vertices.items[visible->items[i] * width + last] = point;
    placing->ghosts += horizon - visible->count;
    return SURE_OK;
}

void sure__placing_release(Placing *placing) {
    RELEASE(&placing->oracle->job->pool, &placing->vertices);
    RELEASE(&placing->oracle->job->pool, &placing->across);
    placing->ghosts = 0;
}
