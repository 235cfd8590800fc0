/* Thinning out the halfspaces at each wall, before their 2D hull. A halfspace cuts off a corner of
 * some 17 walls, and is on the contour of under one.
 *
 * A max-find along each vertex's ray gives the ends of the contours there. Seen from a wall, a
 * point under the chord between the ends is not on the contour. As in Quickhull, the point that
 * seems the farthest above a chord then splits it, and the points under both new chords go too.
 * Each of those lies in a triangle of others by three sure votes, whichever point was chosen. */
#include "paper/hull3d/division.h"

#include "noisy/order/order.h"

#define FALSE_SURVIVOR_ERROR 0.02
#define PIVOT_ERROR 0.5

/* A contour's chords lie between its knots. A point's state is the knot at which its chord starts,
 * or KEPT or OFF_CONTOUR. */
enum { SPLITS = 3, KNOTS = (1 << SPLITS) + 1, KEPT = KNOTS };

/* A chord with fewer points above it is not split. */
enum { FEWEST_TO_SPLIT = 3 };

typedef struct {
    Division *division;
    Id *rays; /* for each facet of the samples: 3 cone + corner at it, and then its first halfspace
               */
    Tournaments tournaments;
    Ids players;    /* the stabbers of each wall; later, the survivors above each chord */
    size_t *starts; /* of those */
    Ballot first_chords;

    Id (*knots)[KNOTS]; /* for each contour */
    uint8_t *states;    /* for each survivor */
    size_t step;        /* from one knot to the next, on this level */
    Ids directions;     /* of the chord of each tournament */
    Id *heats;          /* for each player, its tournament */
    Lead *leads;        /* for each tournament, a sure one */
} Thinning;

static const Cone *cone_at(const Division *division, size_t contour) {
    return &division->cones.items[division->contours.items[contour].cone];
}

static Id wall_at(const Division *division, size_t contour) {
    return cone_at(division, contour)->sides[division->contours.items[contour].side].wall;
}

static Claim claim_above_chord(const Division *division, size_t contour, Id from, Id to, Id point) {
    return claim_above((Triangle){{to, from, wall_at(division, contour)}}, point);
}

/* ---- The ends ------------------------------------------------------------------------------- */

static Claim is_met_sooner(const void *context, size_t t, Id later, Id earlier) {
    const Thinning *thinning = context;
    const Keyed *pairs = thinning->division->conflicts.pairs.items;
    Id corner = thinning->rays[thinning->tournaments.items[t].owner];
    const ConeSide *sides = thinning->division->cones.items[corner / 3].sides;
    return claim_above(
        (Triangle){{(Id)pairs[earlier].key, sides[(corner + 2) % 3].wall, sides[corner % 3].wall}},
        (Id)pairs[later].key);
}

/* The point that a sample's was perturbed from is above each facet there, so no ray lacks one. */
static sure_status open_rays(Thinning *thinning) {
    const Division *division = thinning->division;
    for (Id corner = 0; corner < 3 * division->cones.count; corner++) {
        const Cone *cone = &division->cones.items[corner / 3];
        Id facet = division->samples.items[cone->sample].first + cone->corners[corner % 3];
        Span conflicts = segment_at(division->conflicts.starts, facet);
        problem_of(division, cone)->failed |= conflicts.count == 0;
        if (thinning->rays[facet] != NO_ID || conflicts.count == 0)
            continue;
        thinning->rays[facet] = corner;
        double error = vote_error(problem_of(division, cone)) * (double)conflicts.count / 4;
        TRY(PUSH(pool_of(division->recursion), &thinning->tournaments,
                 (Tournament){(Id)conflicts.begin, (Id)conflicts.count, facet, .error = error}));
    }
    return SURE_OK;
}

static sure_status find_ends(Thinning *thinning) {
    const Division *division = thinning->division;
    Oracle *oracle = division->recursion->solver.oracle;
    const SampleHull *last = &division->samples.items[division->count - 1];
    const Tournaments *tournaments = &thinning->tournaments;
    TRY(ALLOCATE_FILLED(&oracle->job->pool, &thinning->rays,
                        last->first + mesh_facet_count(mesh_of(last)), 0xff));
    TRY(open_rays(thinning));
    TRY(sure__noisy_max(oracle, tournaments->items, tournaments->count, is_met_sooner, thinning));
    sure__job_count(oracle->job, "max-finds", tournaments->count);
    for (const Tournament *ray = tournaments->items; ray < tournaments->items + tournaments->count;
         ray++)
        thinning->rays[ray->owner] = (Id)division->conflicts.pairs.items[ray->winner].key;
    for (size_t w = 0; w < division->contours.count; w++) {
        Contour *contour = &division->contours.items[w];
        const Cone *cone = cone_at(division, w);
        for (Id i = 0; i < 2 && !problem_of(division, cone)->failed; i++)
            contour->ends[i] = thinning->rays[division->samples.items[cone->sample].first +
                                              cone->corners[(contour->side + i) % 3]];
    }
    return SURE_OK;
}

/* ---- The first chord ------------------------------------------------------------------------ */

static sure_status list_stabbers(void *context, Job *own, size_t w, void *players) {
    const Division *division = ((const Thinning *)context)->division;
    const Contour *contour = &division->contours.items[w];
    const Cone *cone = cone_at(division, w);
    Id corners[] = {cone->corners[contour->side], cone->corners[(contour->side + 1) % 3]};
    Stabbers stabbers = stabbers_of(&division->conflicts, &division->samples.items[cone->sample],
                                    corners, contour->ends[0] == contour->ends[1] ? 0 : 2);
    for (const Keyed *pair; (pair = next_stabber(&stabbers));)
        if ((Id)pair->key != contour->ends[0] && (Id)pair->key != contour->ends[1])
            TRY(PUSH(&own->pool, (Ids *)players, (Id)pair->key));
    return SURE_OK;
}

static size_t player_count(const void *thinning, size_t w) {
    return segment_at(((const Thinning *)thinning)->starts, w).count;
}

static void pose_first_chord(void *context, size_t w, size_t begin, size_t end, Vote *votes) {
    const Thinning *thinning = context;
    const Division *division = thinning->division;
    const Oracle *oracle = division->recursion->solver.oracle;
    const Id *ends = division->contours.items[w].ends;
    Lead weak = lead_for(oracle, FALSE_SURVIVOR_ERROR),
         sure = lead_for(oracle, vote_error(problem_of(division, cone_at(division, w))));
    for (size_t i = begin; i < end; i++)
        votes[i] = open_claim(claim_above_chord(division, w, ends[0], ends[1],
                                                thinning->players.items[thinning->starts[w] + i]),
                              weak, sure);
}

static sure_status list_survivors(void *context, Job *own, size_t w, void *survivors) {
    const Thinning *thinning = context;
    const Vote *votes = votes_of(&thinning->first_chords, w);
    for (size_t i = 0; i < player_count(thinning, w); i++)
        if (is_accepted(&votes[i]))
            TRY(PUSH(&own->pool, (Ids *)survivors,
                     thinning->players.items[thinning->starts[w] + i]));
    return SURE_OK;
}

static sure_status find_survivors(Thinning *thinning) {
    Division *division = thinning->division;
    Oracle *oracle = division->recursion->solver.oracle;
    size_t count = division->contours.count, grain = heavy_grain(count, 16), *found;
    TRY(ALLOCATE(&oracle->job->pool, &found, count + 1));
    TRY(COLLECT(oracle->job, count, grain, list_stabbers, thinning, &thinning->players,
                thinning->starts));
    TRY(sure__hold_ballot(oracle, count, player_count, pose_first_chord, thinning,
                          &thinning->first_chords));
    TRY(COLLECT(oracle->job, count, grain, list_survivors, thinning, &division->survivors, found));
    for (size_t w = 0; w < count; w++) {
        Contour *contour = &division->contours.items[w];
        contour->survivors = segment_at(found, w);
        thinning->knots[w][0] = contour->ends[0];
        thinning->knots[w][KNOTS - 1] = contour->ends[1];
    }
    ballot_release(oracle, &thinning->first_chords);
    FREE(&oracle->job->pool, found);
    return SURE_OK;
}

/* ---- Splitting chords ----------------------------------------------------------------------- */

/* The chords of a level are numbered wall by wall. A tournament's owner is its chord. */
static size_t contour_of_chord(const Thinning *thinning, size_t chord) {
    return chord * thinning->step / (KNOTS - 1);
}

static size_t knot_of_chord(const Thinning *thinning, size_t chord) {
    return chord * thinning->step % (KNOTS - 1);
}

static sure_status list_players(void *context, Job *own, size_t chord, void *array) {
    const Thinning *thinning = context;
    Ids *players = array;
    Span survivors =
        thinning->division->contours.items[contour_of_chord(thinning, chord)].survivors;
    size_t first = players->count;
    for (size_t i = survivors.begin; i < end_of(survivors); i++)
        if (thinning->states[i] == knot_of_chord(thinning, chord))
            TRY(PUSH(&own->pool, players, (Id)i));
    players->count = players->count - first < FEWEST_TO_SPLIT ? first : players->count;
    return SURE_OK;
}

static Id point_of_player(const Thinning *thinning, size_t player) {
    return thinning->division->survivors.items[thinning->players.items[player]];
}

static Claim is_farther(const void *context, size_t t, Id later, Id earlier) {
    const Thinning *thinning = context;
    return claim_above_chord(thinning->division,
                             contour_of_chord(thinning, thinning->tournaments.items[t].owner),
                             point_of_player(thinning, earlier), thinning->directions.items[t],
                             point_of_player(thinning, later));
}

static sure_status open_chords(Thinning *thinning, size_t chords) {
    Oracle *oracle = thinning->division->recursion->solver.oracle;
    thinning->tournaments.count = thinning->directions.count = 0;
    for (Id chord = 0; chord < chords; chord++) {
        Span players = segment_at(thinning->starts, chord);
        const Id *knots =
            &thinning->knots[contour_of_chord(thinning, chord)][knot_of_chord(thinning, chord)];
        if (players.count == 0)
            continue;
        Id along;
        TRY(construct(oracle, direction(knots[0], knots[thinning->step]), &along));
        TRY(PUSH(&oracle->job->pool, &thinning->directions, along));
        TRY(PUSH(&oracle->job->pool, &thinning->tournaments,
                 (Tournament){(Id)players.begin, (Id)players.count, chord, .error = PIVOT_ERROR}));
    }
    return SURE_OK;
}

static void place_knot(void *context, size_t t) {
    const Thinning *thinning = context;
    const Division *division = thinning->division;
    const Tournament *chord = &thinning->tournaments.items[t];
    size_t w = contour_of_chord(thinning, chord->owner);
    thinning->knots[w][knot_of_chord(thinning, chord->owner) + thinning->step / 2] =
        point_of_player(thinning, chord->winner);
    thinning->states[thinning->players.items[chord->winner]] = KEPT;
    thinning->leads[t] = lead_for(division->recursion->solver.oracle,
                                  vote_error(problem_of(division, cone_at(division, w))));
    for (Id player = chord->first; player < chord->first + chord->count; player++)
        thinning->heats[player] = (Id)t;
}

/* Asks about the chord at which the point's state stands. */
static void ask_about_chord(void *context, size_t player, Vote *vote) {
    const Thinning *thinning = context;
    Id t = thinning->heats[player];
    size_t w = contour_of_chord(thinning, thinning->tournaments.items[t].owner);
    uint8_t knot = thinning->states[thinning->players.items[player]];
    if (knot < KNOTS)
        *vote = vote_on(claim_above_chord(thinning->division, w, thinning->knots[w][knot],
                                          thinning->knots[w][knot + thinning->step / 2],
                                          point_of_player(thinning, player)),
                        thinning->leads[t]);
}

static void try_next_chord(void *context, size_t player, Vote *vote) {
    const Thinning *thinning = context;
    uint8_t *state = &thinning->states[thinning->players.items[player]];
    if (is_accepted(vote))
        return;
    *state = *state % thinning->step == 0 ? (uint8_t)(*state + thinning->step / 2) : OFF_CONTOUR;
    ask_about_chord(context, player, vote);
}

static sure_status split_chords(Thinning *thinning) {
    Oracle *oracle = thinning->division->recursion->solver.oracle;
    Job *job = oracle->job;
    const Tournaments *tournaments = &thinning->tournaments;
    size_t chords = thinning->division->contours.count * (KNOTS - 1) / thinning->step;
    Id constructed = oracle->next;
    thinning->players.count = 0;
    TRY(COLLECT(job, chords, heavy_grain(chords, 16), list_players, thinning, &thinning->players,
                thinning->starts));
    TRY(open_chords(thinning, chords));
    TRY(sure__noisy_max(oracle, tournaments->items, tournaments->count, is_farther, thinning));
    forget_from(oracle, constructed);
    TRY(ALLOCATE(&job->pool, &thinning->heats, thinning->players.count));
    TRY(ALLOCATE(&job->pool, &thinning->leads, tournaments->count));
    for_each(job, tournaments->count, LIGHT_GRAIN / 4, place_knot, thinning);
    TRY(sure__run_new_tasks(oracle, thinning->players.count, ask_about_chord, try_next_chord,
                            thinning));
    FREE(&job->pool, thinning->heats, thinning->leads);
    return SURE_OK;
}

sure_status sure__thin_walls(Division *division, uint8_t **states) {
    Job *job = job_of(division->recursion);
    Thinning thinning = {.division = division, .step = KNOTS - 1};
    TRY(ALLOCATE(&job->pool, &thinning.starts, division->contours.count * KNOTS + 1));
    TRY(ALLOCATE(&job->pool, &thinning.knots, division->contours.count));
    TRY(find_ends(&thinning));
    TRY(find_survivors(&thinning));
    size_t count = division->survivors.count;
    TRY(ALLOCATE_FILLED(&job->pool, &thinning.states, count, 0));
    for (; thinning.step > 1; thinning.step /= 2)
        TRY(split_chords(&thinning));
    *states = thinning.states;
    FREE(&job->pool, thinning.rays, thinning.tournaments.items, thinning.players.items,
         thinning.starts, thinning.knots, thinning.directions.items);
    return SURE_OK;
}
