/* The tree of tiles. Its roots lie in rows on each face, and make up the chart. */
#include "exact/atlas.h"

#include "base/parallel.h"
#include "exact/survey.h"

#include <string.h>

enum { POSITION_BITS = 48, TILES_A_PIECE = 4 };

/* A tile costs about as much as CROWD * POINTS_A_PROBE exact tests that it might save. */
enum { POINTS_A_PROBE = 32, MOST_PROBES = 4096, CROWD = 4 };

/* How many bits of a position each tile takes. */
static int tile_bits(const Atlas *atlas) {
    return atlas->body->ambient == 2 ? 4 : 2;
}

/* The cell of the chart at (i, j) on a face. */
static size_t chart_cell(const Atlas *atlas, size_t face, size_t i, size_t j) {
    int own = tile_bits(atlas), above = atlas->chart.bits - own;
    size_t mask = ((size_t)1 << own) - 1;
    if (atlas->body->ambient == 2)
        return face << atlas->chart.bits | i;
    size_t tile = (face << above | j >> own) << above | i >> own;
    return tile * TILE_CELLS + ((j & mask) << own | (i & mask));
}

const Cell *atlas_cell(const Atlas *atlas, Bearing bearing) {
    uint64_t u = bearing_position(bearing.u, POSITION_BITS);
    uint64_t v = atlas->body->ambient == 2 ? 0 : bearing_position(bearing.v, POSITION_BITS);
    int own = tile_bits(atlas), left = POSITION_BITS - atlas->chart.bits;
    const Cell *cells = atlas->cells.items;
    const Cell *cell = &cells[chart_cell(atlas, (size_t)bearing.face, u >> left, v >> left)];
    for (uint64_t mask = (1U << own) - 1; cell->tile != NO_ID;) {
        left -= own;
        cell = &cells[(size_t)cell->tile * TILE_CELLS + ((v >> left & mask) << own) +
                      (u >> left & mask)];
    }
    return cell;
}

static void survey_tiles(void *context, size_t begin, size_t end) {
    const Atlas *atlas = context;
    size_t first = atlas->cells.count / TILE_CELLS;
    for (size_t i = first + begin; i < first + end; i++) {
        Tile tile = atlas->tiles.items[i];
        Cell *cells = atlas->cells.items + i * TILE_CELLS;
        if (tile.near == NO_ID && i > first + begin)
            tile.near = cells[-1].near;
        survey_tile(atlas, tile, cells);
    }
}

static sure_status survey_new_tiles(Job *job, Atlas *atlas) {
    TRY(RESERVE(&job->pool, &atlas->cells, atlas->tiles.count * TILE_CELLS));
    parallel_for(job, atlas->tiles.count - atlas->cells.count / TILE_CELLS, TILES_A_PIECE,
                 survey_tiles, atlas);
    atlas->cells.count = atlas->tiles.count * TILE_CELLS;
    return SURE_OK;
}

/* What a lid misses falls with the square of its width, and each costs a few exact tests. The
 * finest charts still fit the nearest cache. */
static int chart_bits(int ambient, size_t point_count) {
    if (ambient == 2)
        return point_count < 1 << 15 ? 4 : point_count < 1 << 20 ? 6 : 8;
    return point_count < 1 << 14 ? 2 : point_count < 1 << 18 ? 3 : 4;
}

sure_status atlas_draw(Job *job, const Body *body, size_t point_count, Atlas *atlas, bool *drawn) {
    *atlas = (Atlas){body, .chart.bits = chart_bits(body->ambient, point_count)};
    *drawn = survey_body(atlas);
    if (!*drawn)
        return SURE_OK;
    bool planar = body->ambient == 2;
    int across = 1 << (atlas->chart.bits - tile_bits(atlas));
    double width = 2.0 / across;
    for (int face = 0; face < 2 * body->ambient; face++)
        for (int j = 0; j < (planar ? 1 : across); j++)
            for (int i = 0; i < across; i++)
                TRY(PUSH(&job->pool, &atlas->tiles,
                         (Tile){face, i * width - 1, planar ? 0 : j * width - 1, width, NO_ID}));
    TRY(survey_new_tiles(job, atlas));
    survey_core(atlas);

    Lid *lid = atlas->chart.lids = NEW(&job->pool, Lid, atlas->cells.count);
    if (!lid)
        return SURE_ERROR_MEMORY;
    size_t side = (size_t)1 << atlas->chart.bits;
    for (size_t face = 0; face < 2 * (size_t)body->ambient; face++)
        for (size_t j = 0; j < (planar ? 1 : side); j++)
            for (size_t i = 0; i < side; i++)
                *lid++ = coarse_lid(atlas, &atlas->cells.items[chart_cell(atlas, face, i, j)]);
    return SURE_OK;
}

/* Some of the marked points, each with the cell whose lid it is not under, or NO_ID. */
typedef struct {
    const Atlas *atlas;
    Bearing *bearings;
    Id *cells;
    size_t count;
} Probes;

static void take_probe(void *context, size_t rank, const Point *point) {
    const Probes *probes = context;
    probes->bearings[rank] = bearing_of(&probes->atlas->chart.lens, point->xyz);
    probes->cells[rank] = 0;
}

/* A probe that is still in a cell before `first` was not in a crowd, and never will be. */
static void place_probes(const Probes *probes, size_t first) {
    for (size_t i = 0; i < probes->count; i++) {
        if (probes->cells[i] == NO_ID)
            continue;
        const Cell *cell = atlas_cell(probes->atlas, probes->bearings[i]);
        size_t number = (size_t)(cell - probes->atlas->cells.items);
        probes->cells[i] =
            number < first || is_under(cell, probes->bearings[i]) ? NO_ID : (Id)number;
    }
}

/* Gives a tile to each cell from `first` on that has a crowd of probes. */
static sure_status cut_crowded(Job *job, Atlas *atlas, const Probes *probes, size_t first) {
    uint16_t *tallies = NEW(&job->pool, uint16_t, atlas->cells.count - first);
    if (!tallies)
        return SURE_ERROR_MEMORY;
    memset(tallies, 0, (atlas->cells.count - first) * sizeof *tallies);
    for (size_t i = 0; i < probes->count; i++) {
        Id number = probes->cells[i];
        if (number == NO_ID || ++tallies[number - first] != CROWD)
            continue;
        Tile tile = cell_of_tile(atlas->tiles.items[number / TILE_CELLS],
                                 (int)(number % TILE_CELLS), 1 << tile_bits(atlas));
        tile.near = atlas->cells.items[number].near;
        atlas->cells.items[number].tile = (Id)atlas->tiles.count;
        TRY(PUSH(&job->pool, &atlas->tiles, tile));
    }
    pool_release(&job->pool, tallies);
    return SURE_OK;
}

/* Points on the hull or outside it are under no lid however fine, so the tiles are rationed. */
sure_status atlas_refine(Job *job, Atlas *atlas, const Marks *marks) {
    size_t step = max_size(POINTS_A_PROBE, piece_count(marks->count, MOST_PROBES));
    size_t count = piece_count(marks->count, step), ration = atlas->tiles.count + count / CROWD;
    Probes probes = {atlas, NEW(&job->pool, Bearing, count), NEW(&job->pool, Id, count), count};
    if (!probes.bearings || !probes.cells)
        return SURE_ERROR_MEMORY;
    marks_visit_some(job, marks, step, take_probe, &probes);
    size_t first = 0;
    for (int bits = atlas->chart.bits + tile_bits(atlas);
         bits <= POSITION_BITS && first < atlas->cells.count && atlas->tiles.count < ration;
         bits += tile_bits(atlas)) {
        place_probes(&probes, first);
        TRY(cut_crowded(job, atlas, &probes, first));
        first = atlas->cells.count;
        TRY(survey_new_tiles(job, atlas));
    }
    pool_release(&job->pool, probes.bearings);
    pool_release(&job->pool, probes.cells);
    return SURE_OK;
}

void atlas_release(Job *job, Atlas *atlas) {
    RELEASE(&job->pool, &atlas->tiles);
    RELEASE(&job->pool, &atlas->cells);
    pool_release(&job->pool, atlas->chart.lids);
}
