/* A hull, a triangulation or Voronoi cells, as the writers see it. */
#pragma once

#include "base/array.h"
#include "base/status.h"
#include "formats/origin.h"

/* A slot is a place in the list of vertices. Clear the pool when done. */
typedef struct {
    const sure_hull *hull;         /* of a triangulation's points too */
    const sure_delaunay *delaunay; /* or NULL */
    const sure_stats *stats;
    sure_array points;    /* a triangulation's, as packed doubles; of a hull's, a sample will do */
    const char *title;    /* any bytes */
    const Origin *origin; /* or NULL */
    bool polygons;        /* flat faces are left whole */

    /* Instead of a hull's own vertices and faces: the corners of cells, and some of their faces. */
    const sure_voronoi *voronoi;
    Sizes corners, face_ends;

    int ambient;   /* a triangulation keeps the z of its points */
    int dimension; /* of what there is to write */
    size_t vertex_count;
    const size_t *indices; /* for each slot, its point */

    Pool pool;
    Sizes face;  /* the one last loaded */
    Sizes slots; /* for each point, where that pays */
} Model;

Model hull_model(const sure_hull *hull, sure_array points);
Model delaunay_model(const sure_delaunay *delaunay, const sure_hull *hull, sure_array points);

/* The cells must be bounded. In 3D they have all their faces, or just those on the box. */
sure_status voronoi_model(const sure_voronoi *voronoi, const sure_hull *hull, sure_array points,
                          bool only_outer, Model *model);

static inline const double *model_point(const Model *model, size_t index) {
    return (const double *)model->points.data + index * (size_t)model->ambient;
}

const double *model_vertex(const Model *model, size_t slot);

/* Facets are a 2D hull's edges, and else as faces. They are loaded as points. */
size_t model_facet_count(const Model *model);
sure_status load_facet(Model *model, size_t facet);

/* Faces are triangles or polygons, counter-clockwise. They are loaded as slots. */
size_t model_face_count(const Model *model);
sure_status load_face(Model *model, size_t face);
