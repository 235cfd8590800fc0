/* Voronoi cells as JSON and GeoJSON, one a line. */
#include "formats/write/write.h"

static void write_vector(FILE *out, const char *lead, const double *vector, int dim) {
    fputs(lead, out);
    for (int axis = 0; axis < dim; axis++)
        fprintf(out, "%s%s", axis > 0 ? ", " : "[", json_number(vector[axis]).text);
    fputc(']', out);
}

/* A ring repeats its first. */
static void write_cell_corners(FILE *out, const Model *model, const sure_cell *cell, bool is_ring) {
    for (size_t i = 0; i < cell->corner_count + is_ring; i++)
        write_vector(out, i > 0 ? ", " : "",
                     model_vertex(model, cell->corners[i < cell->corner_count ? i : 0]),
                     model->ambient);
}

static void write_neighbors_and_measure(FILE *out, const Model *model, const sure_cell *cell) {
    fputs("\"neighbors\": [", out);
    write_indices(out, cell->neighbors, cell->neighbor_count, ", ");
    fprintf(out, "], \"%s\": %s", model->ambient == 2 ? "area" : "volume",
            json_number(cell->measure).text);
}

/* By their places among the cell's own corners. */
static void write_cell_faces(FILE *out, const Model *model, size_t site, const sure_cell *cell,
                             size_t *places) {
    for (size_t i = 0; i < cell->corner_count; i++)
        places[cell->corners[i]] = i;
    fputs(", \"faces\": [", out);
    for (size_t face = 0, across; face < cell->face_count; face++) {
        const size_t *corners;
        size_t count = sure_voronoi_face(model->voronoi, site, face, &corners, &across);
        fputs(face > 0 ? ", [" : "[", out);
        for (size_t i = 0; i < count; i++)
            fprintf(out, "%s%zu", i > 0 ? ", " : "", places[corners[i]]);
        fputc(']', out);
    }
    fputc(']', out);
}

sure_status write_cells_json(FILE *out, Model *model) {
    size_t *places;
    sure_cell cell;
    TRY(ALLOCATE(&model->pool, &places, model->vertex_count));
    fprintf(out, "{\n  \"points\": %zu,\n  \"skipped\": %zu,\n  \"cells\": [",
            sure_voronoi_cell_count(model->voronoi), sure_voronoi_skipped_count(model->voronoi));
    for (size_t site = 0; sure_voronoi_cell(model->voronoi, site, &cell); site++) {
        fputs(site > 0 ? ",\n    {\"corners\": [" : "\n    {\"corners\": [", out);
        write_cell_corners(out, model, &cell, false);
        fputs("], \"rays\": [", out);
        for (size_t i = 0; i < cell.ray_count; i++)
            write_vector(out, i > 0 ? ", " : "", cell.rays + i * (size_t)model->ambient,
                         model->ambient);
        fputs("], ", out);
        write_neighbors_and_measure(out, model, &cell);
        if (model->ambient == 3)
            write_cell_faces(out, model, site, &cell, places);
        fputc('}', out);
    }
    fputs("\n  ],\n", out);
    write_columns(out, model->origin);
    write_stats(out, model->stats);
    fputs("}\n", out);
    return SURE_OK;
}

sure_status write_cells_geojson(FILE *out, Model *model) {
    const char *lead = "";
    sure_cell cell;
    open_feature_collection(out, model);
    for (size_t site = 0; sure_voronoi_cell(model->voronoi, site, &cell); site++) {
        if (cell.corner_count == 0)
            continue;
        fprintf(out, "%s{\"type\": \"Feature\", \"properties\": {\"site\": %zu, ", lead, site);
        write_neighbors_and_measure(out, model, &cell);
        fputs("}, \"geometry\": {\"type\": \"Polygon\", \"coordinates\": [[", out);
        write_cell_corners(out, model, &cell, true);
        fputs("]]}}", out);
        lead = ",\n";
    }
    fputs("\n]}\n", out);
    return SURE_OK;
}
