/* In each round, the pending facets and the free ones are dealt out to some threads, which add
 * sites until one of them runs out. While a site sees much of the boundary they would only meet, so
 * one works alone. */
#include "polytope/growth.h"

#include "base/collect.h"

enum {
    MOST_PARTS = 16,
    HORIZONS_PER_PART = 32, /* the boundary must have so many times the facets of a new cone */
    PENDING_PER_PART = 8,
    LEAST_SPARE = 1 << 8,
    SPARE_SHARE = 16,
    MADE_PER_SPARE = 16
};

/* So many are added depth first, which keeps to the cache. Breadth first makes fewer facets. */
enum { MANY_SITES = 1 << 14 };

typedef struct {
    Ids free, pending;
    size_t added, settled, made, lacking;
} RoundYield;

typedef struct {
    Growth *growth;
    bool is_depth_first, has_ended;
    size_t parts, spare; /* free facets for each */
    RoundYield yields[MOST_PARTS];
} GrowthRound;

sure_status sure__file_site(Growth *growth, Id site, Id facet, double height) {
    Boundary *boundary = growth->boundary;
    TRY(RESERVE(&boundary->job->pool, &growth->filings, boundary->indices.count));
    growth->filed++;
    return sure__file_under(boundary, growth->filings.items, (Orphan){site, facet, height})
               ? PUSH(&boundary->job->pool, &growth->pending, facet)
               : SURE_OK;
}

static Span dealt_to(const GrowthRound *round, size_t part, size_t count) {
    size_t begin = (size_t)((uint64_t)count * part / round->parts);
    return (Span){begin, (size_t)((uint64_t)count * (part + 1) / round->parts) - begin};
}

static sure_status append_ids(Pool *pool, Ids *ids, const Id *more, size_t count) {
    TRY(EXTEND(pool, ids, count));
    if (count > 0)
        memcpy(ids->items + ids->count - count, more, count * sizeof(Id));
    return SURE_OK;
}

/* It strikes out the pending facets that it takes, and hands back those that it has put off. */
static sure_status add_part(void *context, Job *own, size_t part, size_t end) {
    GrowthRound *round = context;
    Growth *growth = round->growth;
    Boundary *boundary = growth->boundary;
    Extender extender = {boundary,    growth->filings.items,        own, {.pool = &own->pool},
                         2 * (Id)end, .is_alone = round->parts == 1};
    Span free = dealt_to(round, part, boundary->free.count),
         dealt = dealt_to(round, part, growth->pending.count);
    Ids *fresh = &extender.pending, left = {0};
    InsertOutcome outcome = IS_EXTENDED;
    TRY(append_ids(&own->pool, &extender.free, boundary->free.items + free.begin, free.count));
    size_t next = dealt.begin, oldest = 0;
    while (outcome != LACKS_FACETS && extender.made < MADE_PER_SPARE * round->spare &&
           !__atomic_load_n(&round->has_ended, __ATOMIC_RELAXED)) {
        bool is_fresh = oldest < fresh->count && (round->is_depth_first || next == end_of(dealt));
        if (!is_fresh && next == end_of(dealt))
            break;
        Id *entry = !is_fresh ? &growth->pending.items[next++]
                              : &fresh->items[round->is_depth_first ? --fresh->count : oldest++],
           facet = *entry;
        *entry = NO_ID;
        TRY(sure__extend_at(&extender, facet, &outcome));
        TRY(outcome == IS_EXTENDED ? SURE_OK : PUSH(&own->pool, &left, facet));
    }
    raise_flag(&round->has_ended);
    if (extender.has_tie)
        raise_flag(&boundary->has_tie);
    if (oldest < fresh->count)
        TRY(append_ids(&own->pool, &left, fresh->items + oldest, fresh->count - oldest));
    round->yields[part] = (RoundYield){
        extender.free,    left,          extender.added,
        extender.settled, extender.made, outcome == LACKS_FACETS ? extender.horizon.count : 0};
    extender.free = (Ids){0};
    sure__extender_release(&extender);
    return SURE_OK;
}

static sure_status free_up(Boundary *boundary, size_t count) {
    TRY(sure__reserve_facets(boundary, count));
    TRY(RESERVE(&boundary->job->pool, &boundary->free, count));
    for (size_t more = count - min_size(count, boundary->free.count); more > 0; more--) {
        fields_of(boundary->dim, boundary, boundary->count)[MARK_FIELD] = NO_ID;
        boundary->free.items[boundary->free.count++] = (Id)boundary->count++;
    }
    return SURE_OK;
}

static sure_status run_round(GrowthRound *round, RoundYield *all) {
    Growth *growth = round->growth;
    Boundary *boundary = growth->boundary;
    Pool *pool = &boundary->job->pool;
    size_t kept = 0;
    round->has_ended = false;
    TRY(free_up(boundary, round->parts * round->spare));
    TRY(sure__run_pieces(boundary->job, round->parts, 1, add_part, round));
    for (size_t i = 0; i < growth->pending.count; i++)
        kept += (growth->pending.items[kept] = growth->pending.items[i]) != NO_ID;
    growth->pending.count = kept;
    boundary->free.count = 0;
    *all = (RoundYield){0};
    for (RoundYield *yield = round->yields; yield < round->yields + round->parts; yield++) {
        TRY(append_ids(pool, &boundary->free, yield->free.items, yield->free.count));
        TRY(append_ids(pool, &growth->pending, yield->pending.items, yield->pending.count));
        FREE(pool, yield->free.items, yield->pending.items);
        all->added += yield->added, all->made += yield->made;
        all->lacking = max_size(all->lacking, yield->lacking);
        growth->filed -= yield->settled;
    }
    growth->made += all->made;
    return SURE_OK;
}

sure_status sure__add_filed_sites(Growth *growth) {
    Boundary *boundary = growth->boundary;
    Job *job = boundary->job;
    size_t total = growth->filed, limit = sure__facet_limit(job);
    GrowthRound round = {growth, .is_depth_first = total > MANY_SITES};
    for (RoundYield last = {0};;) {
        size_t live = boundary->count - boundary->free.count;
        if (live > limit)
            return sure__refuse_facets(job);
        if (growth->filed == 0)
            break;
        size_t room = last.added > 0 ? live / (last.made / last.added) / HORIZONS_PER_PART : 1;
        round.parts = max_size(min_size(min_size((size_t)job->options.threads, MOST_PARTS),
                                        min_size(room, growth->pending.count / PENDING_PER_PART)),
                               1);
        round.spare =
            min_size(max_size(live / SPARE_SHARE, LEAST_SPARE), limit - live) / round.parts +
            last.lacking + 1;
        TRY(sure__job_progress(job, "facets", total - growth->filed, total));
        TRY(run_round(&round, &last));
    }
    growth->pending.count = 0;
    return SURE_OK;
}

void sure__growth_release(Growth *growth) {
    FREE(&growth->boundary->job->pool, growth->filings.items, growth->pending.items);
}
