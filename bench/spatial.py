"""Prints how many times faster `surehull.spatial` is than `scipy.spatial`."""

import time
from collections.abc import Callable
from types import ModuleType
from typing import Any

import numpy as np
import scipy.spatial
import surehull.spatial

ROUNDS = 9
SIZES = 10, 100, 1000, 10_000, 100_000
READ = {
    "ConvexHull": "vertices simplices neighbors equations area volume",
    "Delaunay": "simplices neighbors transform equations coplanar min_bound",
    "Voronoi": "vertices regions point_region ridge_points ridge_vertices",
    "HalfspaceIntersection": "intersections dual_facets dual_vertices dual_equations",
}


def builder(name: str) -> Callable[[ModuleType, Any], Callable[[], object]]:
    def prepare(library: ModuleType, cloud: Any) -> Callable[[], object]:
        arguments = [cloud]
        if name == "HalfspaceIntersection":
            cloud[: cloud.shape[1] + 1] = np.r_[np.eye(cloud.shape[1]), [-np.ones(cloud.shape[1])]]
            arguments = [np.c_[cloud, -np.ones(len(cloud))], np.zeros(cloud.shape[1])]
        attributes = READ[name].split()

        def build() -> object:
            made = getattr(library, name)(*arguments)
            return [getattr(made, attribute) for attribute in attributes]

        return build

    return prepare


def finder(library: ModuleType, cloud: Any) -> Callable[[], object]:
    mesh, queries = library.Delaunay(cloud), np.random.default_rng(1).normal(size=cloud.shape)
    return lambda: mesh.find_simplex(queries[:10_000])


def speed_up(prepare: Callable[[ModuleType, Any], Callable[[], object]], *shape: int) -> str:
    clouds = np.random.default_rng(0).normal(size=(max(1000 // shape[0], 1), *shape))
    least = {scipy.spatial: np.inf, surehull.spatial: np.inf}
    for _ in range(ROUNDS if clouds.size < 3000 else 2):
        for library in least:
            jobs = [prepare(library, cloud) for cloud in clouds]
            start = time.perf_counter()
            for job in jobs:
                job()
            least[library] = min(least[library], time.perf_counter() - start)
    return f"{least[scipy.spatial] / least[surehull.spatial]:.1f}"


def main() -> None:
    print("| points | " + " | ".join(map(str, SIZES)) + " |\n|---|" + "--:|" * len(SIZES))
    for name in [*READ, "find_simplex"]:
        for ndim in 2, 3, 4:
            sizes = SIZES if ndim < 3 or name[0] in "CH" else SIZES[: 7 - ndim]
            cells = [speed_up(builder(name) if name in READ else finder, n, ndim) for n in sizes]
            cells += [""] * (len(SIZES) - len(sizes))
            print(f"| `{name}`, {ndim}D | " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main()
