"""Times the Python package beside SciPy, and prints a table."""

import time
from collections.abc import Callable, Sequence
from types import ModuleType
from typing import Any

import numpy as np
import scipy.spatial
import surehull

ROUNDS = 5
# What SciPy works out in its constructor, and the vertices.
ATTRIBUTES = "vertices simplices neighbors equations area volume min_bound max_bound"

Job = Callable[[ModuleType, Sequence[Any]], object]


def read_all(hull: object) -> None:
    for name in ATTRIBUTES.split():
        getattr(hull, name)


def hulls(library: ModuleType, clouds: Sequence[Any]) -> None:
    for cloud in clouds:
        read_all(library.ConvexHull(cloud))


def volumes(library: ModuleType, clouds: Sequence[Any]) -> object:
    return [library.ConvexHull(cloud).volume for cloud in clouds]


def batch(library: ModuleType, clouds: Sequence[Any]) -> object:
    if library is surehull:
        return [hull.volume for hull in surehull.convex_hulls(clouds)]
    return volumes(library, clouds)


def triangulations(library: ModuleType, clouds: Sequence[Any]) -> object:
    return [library.Delaunay(cloud[:, :2]).simplices for cloud in clouds]


def regions(library: ModuleType, clouds: Sequence[Any]) -> object:
    tables = (np.c_[cloud, -np.ones(len(cloud))] for cloud in clouds)
    return [library.HalfspaceIntersection(rows, np.zeros(3)).intersections for rows in tables]


def tangent_regions(library: ModuleType, clouds: Sequence[Any]) -> object:
    return regions(library, [cloud / np.linalg.norm(cloud, axis=1)[:, None] for cloud in clouds])


def compare(name: str, job: Job, count: int, size: int) -> None:
    clouds = list(np.random.default_rng(0).normal(size=(count, size, 3)))
    least = {scipy.spatial: np.inf, surehull: np.inf}
    for _ in range(ROUNDS):
        for library in least:
            start = time.perf_counter()
            job(library, clouds)
            least[library] = min(least[library], 1e3 * (time.perf_counter() - start) / count)
    theirs, ours = least.values()
    print(f"| {name} | {size} | {theirs:.3g} | {ours:.3g} | {theirs / ours:.1f} |", flush=True)


def main() -> None:
    print("| job | points | SciPy | surehull | speed-up |\n|---|--:|--:|--:|--:|")
    compare("`ConvexHull`, all attributes", hulls, 1, 10**6)
    compare("`ConvexHull`, all attributes", hulls, 1000, 100)
    compare("`ConvexHull`, volume", volumes, 1000, 100)
    compare("`convex_hulls`, volume", batch, 1000, 100)
    compare("`Delaunay`", triangulations, 1, 10**5)
    compare("`HalfspaceIntersection`", regions, 100, 100)
    compare("`HalfspaceIntersection`", regions, 1, 10**5)
    compare("`HalfspaceIntersection`, none redundant", tangent_regions, 100, 100)
    compare("`HalfspaceIntersection`, none redundant", tangent_regions, 1, 10**4)


if __name__ == "__main__":
    main()
