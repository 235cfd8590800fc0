/* Of n points, about n h / m lie outside the hull of a sample of m that has h corners. The sizes of
 * the samples balance those against m for a round cloud, whose h grows fastest. */
#include "exact/levels.h"

enum { LEAST_STRETCH = 8, SAMPLE_FROM_2D = 256, SAMPLE_FROM_3D = 2048 };

/* A second look at the survivors pays if they are so many times those that must survive. */
enum { EXCESS = 3, LEAST_EXCESS = 512 };

void levels_plan(Job *job, const sure_array *array, Levels *levels) {
    Sample *last = levels->samples;
    *last = whole_array(array);
    for (; last->count >= (array->dim == 2 ? SAMPLE_FROM_2D : SAMPLE_FROM_3D); last++) {
        double count = (double)last->count;
        size_t stretch = (size_t)((array->dim == 2 ? cbrt(count) : sqrt(sqrt(count))) / 2);
        last[1] =
            sample_of(last, max_size(stretch, LEAST_STRETCH), (Random){random_bits(&job->random)});
    }
    levels->count = (size_t)(last - levels->samples) + 1;
}

static bool survives(void *context, const Point *point) {
    const Atlas *atlas = context;
    Bearing bearing = bearing_of(&atlas->chart.lens, point->xyz);
    const Cell *cell = atlas_cell(atlas, bearing);
    return !is_under(cell, bearing) &&
           !atlas->body->absorbs(atlas->body->hull, atlas->chart.lens.centre, point, cell->near);
}

sure_status mark_survivors(Job *job, const Body *body, const Sample *sample, Atlas *atlas,
                           bool *drawn, Marks *marks) {
    TRY(job_progress(job, "cull", 0, sample->count));
    size_t outside = body->vertices * sample[1].stretch;
    bool pays = outside < sample->count / 4 * 3;
    TRY(atlas_draw(job, body, pays ? sample->count : 0, atlas, drawn));
    TRY(marks_start(job, sample, *drawn && pays ? &atlas->chart : NULL, marks));
    if (*drawn && marks->count > EXCESS * outside + LEAST_EXCESS) {
        TRY(atlas_refine(job, atlas, marks));
        marks_narrow(job, marks, survives, atlas);
    }
    return SURE_OK;
}
