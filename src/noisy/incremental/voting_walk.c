/* The walk of an exact algorithm: it tests each side in turn, and believes each vote. */
#include "noisy/incremental/incremental.h"

static Vote vote_in(const Incremental *hull, sure_question question) {
    return open_vote(question, ((const VotingWalk *)hull->context)->lead);
}

/* A point in a closed simplex is no corner, unless it equals a vertex and has the lower index. It
 * is strictly within the side that it came through, so only the opposite vertex can equal it. In
 * the root it can be any. Starts with the first such vertex from `side` on. A guess does not look.
 */
static void look_for_duplicate(const Incremental *hull, Walk *walk, int side, Vote *vote) {
    const Triangulation *triangulation = &hull->triangulation;
    const Simplex *simplex = &triangulation->simplices.items[walk->simplex];
    Id corners[4];
    simplex_points(triangulation, walk->simplex, corners);
    for (; side <= triangulation->dimension; side++) {
        bool may_equal = walk->from == NO_ID || simplex->neighbor[side] == walk->from;
        if (hull->certain && may_equal && walk->point < corners[side]) {
            walk->side = (uint8_t)side;
            *vote = vote_in(hull, ask_before(walk->point, corners[side]));
            return;
        }
    }
    walk->state = WALK_SETTLED;
    bool *discarded = ((const VotingWalk *)hull->context)->discarded;
    if (discarded)
        discarded[walk->point] = true;
}

static void ask_next(const Incremental *hull, Walk *walk, void *state, Vote *vote) {
    (void)state;
    if (walk->state == WALK_GOING)
        *vote = vote_in(hull, sure__ask_beyond(&hull->triangulation, hull->orientation, walk));
    else if (walk->state == WALK_INSIDE)
        look_for_duplicate(hull, walk, 0, vote);
}

static void advance(const Incremental *hull, Walk *walk, void *state, Vote *vote) {
    if (walk->state == WALK_GOING) {
        sure__walk_answer(&hull->triangulation, walk, said_yes(vote));
        ask_next(hull, walk, state, vote);
    } else if (said_yes(vote)) {
        look_for_duplicate(hull, walk, walk->side + 1, vote);
    } else if (vote->question.index[0] == walk->point) {
        *vote = vote_in(hull, ask_before(vote->question.index[1], walk->point));
    } else {
        walk->state = WALK_DUPLICATE;
    }
}

const WalkStrategy sure__voting_walk = {.begin = ask_next, .advance = advance};
