/* Dobkin and Lipton's structure ("Multidimensional Searching Problems", 1976) for the planes of a
 * sample's facets (the paper's Appendix E.1).
 *
 * Take three directions x, y, z in general position. Through the line where two facets meet, put a
 * plane along z. Through the line where two of those meet, put a plane along y and z. The planes of
 * this third tier are parallel and cut space into slabs. In a slab no two planes of the second tier
 * cross, so they cut it into columns, and in a column no two facets cross.
 *
 * So each region needs one noisy sort, of where the next tier's planes meet a line through it, and
 * a query is three noisy binary searches. Its place among the facets tells which it is above. Tier
 * k here is the one that is met along direction k. */
#include "paper/hull3d/samples.h"
#include "paper/toolbox/binary_search.h"
#include "paper/toolbox/sample_sort.h"

enum { TIERS = 3, FACETS = TIERS - 1 };

/* Its upper side is the one that its tier's direction points to. */
typedef struct {
    Id id;
    Id facet;     /* on the last tier */
    bool flipped; /* that facet's upper side is the other one */
} CuttingPlane;

typedef struct {
    const SampleHull *sample;
    Id directions[TIERS];
    Span tiers[TIERS]; /* in `planes` */
    double error;
} Arrangement;

typedef struct {
    Id arrangement;
    Id inside;    /* a point in it */
    Id first_hit; /* the line through that meets the tier's planes at this point and those after */
    size_t order; /* where those are in `hits`, sorted */
    Id first_child; /* the regions between them */
} ArrangementCell;

typedef struct {
    const Recursion *recursion;
    Oracle *oracle;
    Pool *pool;
    ARRAY(Arrangement) arrangements;
    ARRAY(CuttingPlane) planes;
    ARRAY(ArrangementCell) regions; /* tier after tier; first the whole space of each arrangement */
    Ids hits;

    int tier; /* the one that is being searched */
    Searches searches;
    Ids queries; /* the place of the point of each search, whose owner is its region */
} Arrangements;

/* Directions from the interior point towards random points between the problem's own. */
static sure_status add_arrangement(Arrangements *all, const SampleHull *sample) {
    const Id *points = points_of(all->recursion, sample->tested);
    Id centre = sample->centre;
    double facets = (double)mesh_facet_count(mesh_of(sample));
    Arrangement arrangement = {sample,
                               .error = sample->error / (facets * facets * facets * facets)};
    for (int k = 0; k < TIERS; k++) {
        Id between;
        TRY(construct(all->oracle,
                      mix(points[k], points[k + 1], 0.5 + random_unit(&all->oracle->job->random)),
                      &between));
        TRY(construct(all->oracle, direction(centre, between), &arrangement.directions[k]));
    }
    TRY(PUSH(all->pool, &all->regions,
             (ArrangementCell){(Id)all->arrangements.count, .inside = centre}));
    return PUSH(all->pool, &all->arrangements, arrangement);
}

/* Makes each three directions right-handed, so that a view from two orders along the third. */
static sure_status orient_axes(Arrangements *all) {
    Votes positive = {0};
    for (size_t a = 0; a < all->arrangements.count; a++) {
        const Id *axes = all->arrangements.items[a].directions;
        Lead lead = lead_for(all->oracle, all->arrangements.items[a].error);
        Claim claim =
            claim_above((Triangle){{all->regions.items[a].inside, axes[0], axes[1]}}, axes[2]);
        TRY(add_vote(all->pool, &positive, claim, lead));
    }
    TRY(run_votes(all->oracle, positive.items, positive.count));
    for (size_t a = 0; a < positive.count; a++)
        if (!is_accepted(&positive.items[a]))
            swap_ids(&all->arrangements.items[a].directions[0],
                     &all->arrangements.items[a].directions[1]);
    RELEASE(all->pool, &positive);
    return SURE_OK;
}

/* Appends a plane both ways up, with votes on which way faces the direction. */
static sure_status offer_plane(Arrangements *all, Construction construction, Id facet, Id towards,
                               Lead lead, Votes *facing) {
    for (int flipped = 0; flipped < 2; flipped++, swap_ids(&construction.a, &construction.b)) {
        Id id;
        TRY(construct(all->oracle, construction, &id));
        TRY(PUSH(all->pool, &all->planes, (CuttingPlane){id, facet, flipped}));
        TRY(PUSH(all->pool, facing, open_vote(ask_above_plane(id, towards), lead)));
    }
    return SURE_OK;
}

static sure_status offer_tier(Arrangements *all, Arrangement *arrangement, int tier,
                              Votes *facing) {
    const Mesh *mesh = mesh_of(arrangement->sample);
    Id towards = arrangement->directions[tier];
    Lead lead = lead_for(all->oracle, arrangement->error);
    size_t first = all->planes.count;
    for (Id facet = 0; tier == FACETS && facet < mesh_facet_count(mesh); facet++) {
        Triangle triangle = mesh_triangle(mesh, facet);
        TRY(offer_plane(all, join(triangle.at[0], triangle.at[1], triangle.at[2]), facet, towards,
                        lead, facing));
    }
    Span next = tier == FACETS ? (Span){0} : arrangement->tiers[tier + 1];
    for (size_t j = next.begin; j < end_of(next); j++)
        for (size_t i = next.begin; i < j; i++)
            TRY(offer_plane(all,
                            cut(all->planes.items[i].id, all->planes.items[j].id,
                                arrangement->directions[tier + 1]),
                            NO_ID, towards, lead, facing));
    arrangement->tiers[tier] = (Span){first, all->planes.count - first};
    return SURE_OK;
}

/* The plane at infinity faces no direction, and is left out: no point is beyond it. */
static sure_status make_tier(Arrangements *all, int tier) {
    Votes facing = {0};
    size_t first = all->planes.count, kept = first;
    for (size_t a = 0; a < all->arrangements.count; a++)
        TRY(offer_tier(all, &all->arrangements.items[a], tier, &facing));
    TRY(run_votes(all->oracle, facing.items, facing.count));
    for (size_t a = 0; a < all->arrangements.count && facing.count > 0; a++) {
        Span *planes = &all->arrangements.items[a].tiers[tier], offered = *planes;
        planes->begin = kept;
        for (size_t i = offered.begin; i < end_of(offered); i += 2) {
            bool upright = is_accepted(&facing.items[i - first]),
                 flipped = is_accepted(&facing.items[i + 1 - first]);
            if (upright != flipped)
                all->planes.items[kept++] = all->planes.items[i + flipped];
        }
        planes->count = kept - planes->begin;
    }
    all->planes.count = kept;
    RELEASE(all->pool, &facing);
    return SURE_OK;
}

static const Arrangement *arrangement_of(const Arrangements *all, size_t region) {
    return &all->arrangements.items[all->regions.items[region].arrangement];
}

/* Orders a tier's planes within each of some regions. */
static sure_status sort_regions(Arrangements *all, Span regions, int tier) {
    Problems sorts = {0};
    for (size_t r = regions.begin; r < end_of(regions); r++) {
        ArrangementCell *region = &all->regions.items[r];
        const Arrangement *arrangement = arrangement_of(all, r);
        const Id *axes = arrangement->directions;
        Span planes = arrangement->tiers[tier];
        region->first_hit = all->oracle->next;
        region->order = all->hits.count;
        for (size_t i = planes.begin; i < end_of(planes); i++) {
            Id hit;
            TRY(construct(all->oracle, cut(axes[tier], region->inside, all->planes.items[i].id),
                          &hit));
            TRY(PUSH(all->pool, &all->hits, hit));
        }
        View view = {.up = axes[(tier + 1) % TIERS], .eye = axes[(tier + 2) % TIERS]};
        if (planes.count > 1)
            TRY(PUSH(all->pool, &sorts,
                     (Problem){{region->order, planes.count},
                               .view = view,
                               .error = arrangement->error}));
    }
    SampleSort sorter;
    sure__sorter_start(&sorter, all->oracle, all->recursion->solver.sweeping, all->hits.items);
    TRY(sure__noisy_sort(&sorter, sorts.items, sorts.count));
    RELEASE(all->pool, &sorts);
    return SURE_OK;
}

/* Adds the regions before, between and after one region's planes. */
static sure_status subdivide(Arrangements *all, size_t r, int tier) {
    const Arrangement *arrangement = arrangement_of(all, r);
    size_t count = arrangement->tiers[tier].count;
    all->regions.items[r].first_child = (Id)all->regions.count;
    ArrangementCell region = all->regions.items[r];
    for (size_t i = 0; i <= count; i++) {
        if (count > 0) {
            const Id *hits = all->hits.items + region.order;
            Id along = arrangement->directions[tier];
            Construction construction =
                i == 0 ? mix(hits[0], along, -1) : mix(hits[i - 1], i < count ? hits[i] : along, 1);
            TRY(construct(all->oracle, construction, &region.inside));
        }
        TRY(PUSH(all->pool, &all->regions, region));
    }
    return SURE_OK;
}

static sure_status build_arrangements(Arrangements *all) {
    TRY(orient_axes(all));
    for (int tier = FACETS; tier >= 0; tier--)
        TRY(make_tier(all, tier));
    Span regions = {0, all->regions.count};
    for (int tier = 0; tier < TIERS; tier++) {
        TRY(sort_regions(all, regions, tier));
        for (size_t r = regions.begin; r < end_of(regions) && tier < FACETS; r++)
            TRY(subdivide(all, r, tier));
        regions = (Span){end_of(regions), all->regions.count - end_of(regions)};
    }
    return SURE_OK;
}

static const CuttingPlane *plane_at(const Arrangements *all, Id r, size_t place) {
    const ArrangementCell *region = &all->regions.items[r];
    size_t first = arrangement_of(all, r)->tiers[all->tier].begin;
    return &all->planes.items[first + all->hits.items[region->order + place] - region->first_hit];
}

static Claim is_short_of_plane(const void *context, const Search *search, Id place) {
    const Arrangements *all = context;
    Id point = all->recursion->points.items[all->queries.items[search - all->searches.items]];
    return (Claim){ask_above_plane(plane_at(all, search->owner, place)->id, point), false};
}

static sure_status search_arrangements(Arrangements *all) {
    Searches *searches = &all->searches;
    for (Id a = 0; a < all->arrangements.count; a++) {
        const Arrangement *arrangement = &all->arrangements.items[a];
        for (size_t i = 0; i < arrangement->sample->tested.count; i++) {
            TRY(PUSH(all->pool, searches, (Search){.owner = a, .error = arrangement->error}));
            TRY(PUSH(all->pool, &all->queries, (Id)(arrangement->sample->tested.begin + i)));
        }
    }
    for (int tier = 0; tier < TIERS; tier++) {
        all->tier = tier;
        for (Search *search = searches->items; search < searches->items + searches->count;
             search++) {
            if (tier > 0)
                search->owner = all->regions.items[search->owner].first_child + search->found;
            search->high = (Id)arrangement_of(all, search->owner)->tiers[tier].count;
        }
        TRY(sure__noisy_search(all->oracle, searches->items, searches->count, is_short_of_plane,
                               all));
    }
    return SURE_OK;
}

sure_status sure__conflicts_by_arrangement(Recursion *recursion, const SampleHulls *samples,
                                           const Ids *which, Conflicts *conflicts) {
    Oracle *oracle = recursion->solver.oracle;
    Pool *pool = &oracle->job->pool;
    Id constructed = oracle->next;
    Arrangements all = {recursion, oracle, .pool = pool};
    for (size_t i = 0; i < which->count; i++)
        TRY(add_arrangement(&all, &samples->items[which->items[i]]));
    TRY(build_arrangements(&all));
    TRY(search_arrangements(&all));
    for (size_t i = 0; i < all.searches.count; i++) {
        const Search *search = &all.searches.items[i];
        const SampleHull *sample = arrangement_of(&all, search->owner)->sample;
        for (size_t place = 0; place < search->high; place++) {
            const CuttingPlane *plane = plane_at(&all, search->owner, place);
            if ((place < search->found) != plane->flipped)
                TRY(PUSH(pool, &conflicts->pairs,
                         conflict_of(recursion, sample, plane->facet, all.queries.items[i])));
        }
    }
    sure__job_count(oracle->job, "Dobkin-Lipton regions", all.regions.count);
    forget_from(oracle, constructed);
    FREE(pool, all.arrangements.items, all.planes.items, all.regions.items, all.hits.items,
         all.searches.items, all.queries.items);
    return SURE_OK;
}
