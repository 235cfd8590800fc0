/* The facets that a point sees are connected. So it has found them all once each neighbour of one
 * that it sees has had a vote. Several points search at a time, and a vote stands as long as its
 * facet does. */
#include "noisy/high/seekers.h"

#include "base/parallel.h"

/* One point searches for so many ghosts, times the square of the dimension. More would often meet.
 */
enum { GHOSTS_PER_SEARCH = 4 };

typedef struct {
    Id ghost;
    bool is_visible;
} Sighting;

typedef struct {
    Seeker *seeker;
    ARRAY(Sighting) sightings;
    size_t pending; /* the last ones, which are being voted on */
} Lookout;

typedef struct {
    Placing *placing;
    Pool *pool;
    ARRAY(Lookout) lookouts;
    Marks marks; /* for each simplex; 0 between steps */
    Ids visible;
    Votes votes;
} Watch;

static sure_status look_at(Watch *watch, Lookout *lookout, Id ghost) {
    watch->marks.items[ghost] = 1;
    lookout->pending++;
    return PUSH(watch->pool, &lookout->sightings, (Sighting){ghost, false});
}

/* Drops the sightings of facets that are gone, lists the visible ones, and adds their neighbours.
 */
static sure_status widen(Watch *watch, Lookout *lookout) {
    const Placing *placing = watch->placing;
    size_t kept = 0, sides = placing->width - 1;
    watch->visible.count = 0;
    for (size_t i = 0; i < lookout->sightings.count; i++) {
        Sighting sighting = lookout->sightings.items[i];
        if (!is_ghost_simplex(placing, sighting.ghost))
            continue;
        watch->marks.items[(lookout->sightings.items[kept++] = sighting).ghost] = 1;
        TRY(sighting.is_visible ? PUSH(watch->pool, &watch->visible, sighting.ghost) : SURE_OK);
    }
    lookout->sightings.count = kept;
    for (size_t i = 0; i < watch->visible.count * sides; i++) {
        Id neighbor = placed_neighbor(placing, watch->visible.items[i / sides], i % sides);
        TRY(watch->marks.items[neighbor] ? SURE_OK : look_at(watch, lookout, neighbor));
    }
    for (size_t i = 0; i < lookout->sightings.count; i++)
        watch->marks.items[lookout->sightings.items[i].ghost] = 0;
    return SURE_OK;
}

/* One that sees nothing steps back from its ghost, unless that has become a simplex. */
static sure_status finish(Watch *watch, Seeker *seeker) {
    Placing *placing = watch->placing;
    bool is_placed;
    if (watch->visible.count == 0) {
        seeker->state = WALKING;
        if (is_ghost_simplex(placing, seeker->simplex))
            seeker->simplex = placed_neighbor(placing, seeker->simplex, placing->width - 1);
        return SURE_OK;
    }
    for (size_t i = 0; i < watch->visible.count; i++)
        watch->marks.items[watch->visible.items[i]] = 1;
    TRY(sure__place_point(placing, seeker->point, &watch->visible, watch->marks.items, &is_placed));
    for (size_t i = 0; i < watch->visible.count; i++)
        watch->marks.items[watch->visible.items[i]] = 0;
    seeker->state = is_placed ? IS_VERTEX : GIVEN_UP;
    return COVER(placing->oracle->job, &watch->marks, placed_count(placing));
}

static sure_status vote_on_pending(Watch *watch) {
    const Placing *placing = watch->placing;
    Lookout *end = watch->lookouts.items + watch->lookouts.count;
    watch->votes.count = 0;
    for (const Lookout *lookout = watch->lookouts.items; lookout < end; lookout++)
        for (size_t i = lookout->sightings.count - lookout->pending; i < lookout->sightings.count;
             i++)
            TRY(PUSH(
                watch->pool, &watch->votes,
                open_vote(sure__ask_in_place(placing, lookout->sightings.items[i].ghost,
                                             placing->width - 1, lookout->seeker->point, false),
                          sure__next_lead(placing->oracle, placing->firmness))));
    TRY(run_votes(placing->oracle, watch->votes.items, watch->votes.count));
    const Vote *vote = watch->votes.items;
    for (Lookout *lookout = watch->lookouts.items; lookout < end; lookout++)
        for (; lookout->pending > 0; lookout->pending--)
            lookout->sightings.items[lookout->sightings.count - lookout->pending].is_visible =
                said_yes(vote++);
    return SURE_OK;
}

static sure_status step(Watch *watch) {
    size_t kept = 0;
    TRY(vote_on_pending(watch));
    for (size_t i = 0; i < watch->lookouts.count; i++) {
        Lookout lookout = watch->lookouts.items[i];
        TRY(widen(watch, &lookout));
        if (lookout.pending > 0) {
            watch->lookouts.items[kept++] = lookout;
        } else {
            TRY(finish(watch, lookout.seeker));
            RELEASE(watch->pool, &lookout.sightings);
        }
    }
    watch->lookouts.count = kept;
    return SURE_OK;
}

sure_status sure__place_seekers(Placing *placing, Seeker *seekers, size_t count) {
    Job *job = placing->oracle->job;
    Watch watch = {placing, .pool = &job->pool};
    size_t dim = placing->width - 1;
    uint8_t *is_taken;
    TRY(COVER(job, &watch.marks, placed_count(placing)));
    TRY(ALLOCATE_FILLED(watch.pool, &is_taken, placed_count(placing), 0));
    for (Seeker *seeker = seekers; seeker < seekers + count; seeker++) {
        if (seeker->state != AT_GHOST)
            continue;
        while (watch.lookouts.count > placing->ghosts / (GHOSTS_PER_SEARCH * dim * dim))
            TRY(step(&watch));
        if (is_taken[seeker->simplex] || !is_ghost_simplex(placing, seeker->simplex)) {
            seeker->state = WALKING;
            continue;
        }
        Lookout lookout = {seeker, .pending = 1};
        is_taken[seeker->simplex] = 1;
        TRY(PUSH(watch.pool, &lookout.sightings, (Sighting){seeker->simplex, false}));
        TRY(PUSH(watch.pool, &watch.lookouts, lookout));
    }
    while (watch.lookouts.count > 0)
        TRY(step(&watch));
    FREE(watch.pool, is_taken, watch.lookouts.items, watch.marks.items, watch.visible.items,
         watch.votes.items);
    return SURE_OK;
}
