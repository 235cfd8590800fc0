// CGAL with exact predicates and inexact constructions.
#include "bench/peers.h"

#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Surface_mesh.h>
#include <CGAL/convex_hull_2.h>
#include <CGAL/convex_hull_3.h>

#include <algorithm>
#include <chrono>
#include <vector>

namespace {

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Point2 = Kernel::Point_2;
using Point3 = Kernel::Point_3;
using Clock = std::chrono::steady_clock;

void append(std::vector<Point2> &points, const double *p) {
    points.emplace_back(p[0], p[1]);
}

void append(std::vector<Point3> &points, const double *p) {
    points.emplace_back(p[0], p[1], p[2]);
}

template <class Point> std::vector<Point> points_of(const double *coordinates, size_t count) {
    std::vector<Point> points;
    for (size_t i = 0; i < count; i++)
        append(points, coordinates + i * Point::Ambient_dimension::value);
    return points;
}

double seconds_since(Clock::time_point start) {
    return std::chrono::duration<double>(Clock::now() - start).count();
}

double hull(const std::vector<Point2> &points, std::vector<Point2> &vertices) {
    auto start = Clock::now();
    CGAL::convex_hull_2(points.begin(), points.end(), std::back_inserter(vertices));
    return seconds_since(start);
}

// CGAL may keep a point that ends up inside an edge or a face. The hull bends at three edges or
// more of a strict corner.
bool is_corner(const CGAL::Surface_mesh<Point3> &mesh, CGAL::SM_Vertex_index vertex) {
    int bends = 0;
    for (auto edge : CGAL::halfedges_around_target(vertex, mesh))
        bends += !CGAL::coplanar(mesh.point(vertex), mesh.point(mesh.source(edge)),
                                 mesh.point(mesh.target(mesh.next(edge))),
                                 mesh.point(mesh.target(mesh.next(mesh.opposite(edge)))));
    return bends >= 3;
}

double hull(const std::vector<Point3> &points, std::vector<Point3> &vertices) {
    CGAL::Surface_mesh<Point3> mesh;
    auto start = Clock::now();
    CGAL::convex_hull_3(points.begin(), points.end(), mesh);
    double seconds = seconds_since(start);
    for (auto vertex : mesh.vertices())
        if (is_corner(mesh, vertex))
            vertices.push_back(mesh.point(vertex));
    return seconds;
}

template <class Point>
double compare(const std::vector<Point> &points, std::vector<Point> given, size_t *lacking,
               size_t *more) {
    std::vector<Point> found, common;
    double seconds = hull(points, found);
    std::sort(found.begin(), found.end());
    std::sort(given.begin(), given.end());
    std::set_intersection(found.begin(), found.end(), given.begin(), given.end(),
                          std::back_inserter(common));
    *lacking = given.size() - common.size();
    *more = found.size() - common.size();
    return seconds;
}

} // namespace

double time_cgal(const double *points, size_t count, int ambient, const double *vertices,
                 size_t vertex_count, size_t *lacking, size_t *more) {
    if (ambient == 2)
        return compare(points_of<Point2>(points, count), points_of<Point2>(vertices, vertex_count),
                       lacking, more);
    return compare(points_of<Point3>(points, count), points_of<Point3>(vertices, vertex_count),
                   lacking, more);
}
