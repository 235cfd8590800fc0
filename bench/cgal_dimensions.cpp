// CGAL's triangulations, with exact predicates and inexact constructions.
#include "bench/peers.h"

#include <CGAL/Delaunay_triangulation_3.h>
#include <CGAL/Epick_d.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Triangulation.h>

#include <chrono>
#include <vector>

namespace {

using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) {
    return std::chrono::duration<double>(Clock::now() - start).count();
}

// The hull's facets are the infinite cells, so only points outside it need to be inserted.
template <class Dimension>
double polytope(const double *points, size_t count, int ambient, size_t *facets) {
    using Triangulation = CGAL::Triangulation<CGAL::Epick_d<Dimension>>;
    Triangulation mesh(ambient);
    auto start = Clock::now();
    for (const double *p = points; p < points + count * ambient; p += ambient) {
        typename Triangulation::Point point(p, p + ambient);
        typename Triangulation::Locate_type place;
        typename Triangulation::Face face(ambient);
        typename Triangulation::Facet facet;
        auto cell = mesh.locate(point, place, face, facet);
        if (place == Triangulation::OUTSIDE_CONVEX_HULL ||
            place == Triangulation::OUTSIDE_AFFINE_HULL)
            mesh.insert(point, place, face, facet, cell);
    }
    double seconds = seconds_since(start);
    *facets = mesh.number_of_full_cells() - mesh.number_of_finite_full_cells();
    return seconds;
}

} // namespace

double time_cgal_polytope(const double *points, size_t count, int ambient, size_t *facets) {
    return ambient == 4 ? polytope<CGAL::Dimension_tag<4>>(points, count, ambient, facets)
                        : polytope<CGAL::Dynamic_dimension_tag>(points, count, ambient, facets);
}

double time_cgal_delaunay(const double *points, size_t count, size_t *tetrahedra) {
    std::vector<CGAL::Epick::Point_3> sites;
    for (const double *p = points; p < points + 3 * count; p += 3)
        sites.emplace_back(p[0], p[1], p[2]);
    auto start = Clock::now();
    CGAL::Delaunay_triangulation_3<CGAL::Epick> mesh(sites.begin(), sites.end());
    double seconds = seconds_since(start);
    *tetrahedra = mesh.number_of_finite_cells();
    return seconds;
}
