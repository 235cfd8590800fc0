/* Of n points, about n h / m lie outside the hull of a sample of m that has h vertices. The sizes
 * of the samples balance those against m for a round cloud, whose h grows fastest. */
#include "exact/prefilter/prefilter.h"

#include "exact/prefilter/cube_map_build.h"

enum { LEAST_STRATUM = 12, SAMPLE_FROM_2D = 4096, SAMPLE_FROM_3D = 2048 };

/* Stages 2 and 3 pay if the kernel leaves EXCESS times as many points as must survive. */
enum { EXCESS = 3, LEAST_EXCESS = 512, TESTS_PER_FACET = 8 };

void sure__plan_samples(Job *job, const sure_array *array, NestedSamples *levels) {
    Sample *last = levels->samples;
    *last = whole_array(array);
    for (; last->count >= (array->dim == 2 ? SAMPLE_FROM_2D : SAMPLE_FROM_3D); last++) {
        double count = (double)last->count;
        size_t stratum = (size_t)((array->dim == 2 ? cbrt(count) : sqrt(sqrt(count))) / 2);
        last[1] =
            sample_of(last, max_size(stratum, LEAST_STRATUM), (Random){random_bits(&job->random)});
    }
    levels->count = (size_t)(last - levels->samples) + 1;
}

static uint64_t survive(void *context, const PointBatch *batch) {
    const CubeMap *map = context;
    const ConvexBody *body = map->body;
    CubeCoordinates rays[BATCH_POINTS];
    Id cells[BATCH_POINTS];
    sure__cube_coordinates(&map->coarse.whitening, batch->points, batch->count, rays);
    sure__cube_map_find(map, rays, batch->count, cells);
    uint64_t kept = 0;
    for (size_t i = batch->count; i-- > 0;)
        kept = 2 * kept + !is_under(&map->cells.items[cells[i]], rays[i]);
    Id nears[BATCH_POINTS];
    for (uint64_t rest = kept; rest != 0; rest &= rest - 1)
        nears[__builtin_ctzll(rest)] = map->cells.items[cells[__builtin_ctzll(rest)]].near;
    return kept == 0
               ? 0
               : body->candidates(body->hull, map->coarse.whitening.centre, batch, kept, nears);
}

sure_status sure__prefilter(Job *job, const ConvexBody *body, const Sample *sample, CubeMap *map,
                            bool *is_built, PointSet *set) {
    TRY(sure__job_progress(job, "cull", 0, sample->count));
    size_t outside = body->vertices * sample[1].stratum;
    bool pays = outside < sample->count / 4 * 3;
    TRY(sure__cube_map_build(job, body, pays ? sample->count : 0, map, is_built));
    TRY(sure__point_set_start(job, sample,
                              *is_built && pays ? sure__cull_kernel(job->options.simd) : NULL,
                              &map->coarse, set));
    if (*is_built && set->count > EXCESS * outside + LEAST_EXCESS) {
        TRY(sure__cube_map_refine(job, map, set));
        if (body->prepare && set->count > TESTS_PER_FACET * body->facets)
            TRY(body->prepare(job, body->hull, map->coarse.whitening.centre));
        sure__point_set_filter(job, set, survive, map);
    }
    return SURE_OK;
}
