"""Times the shapes that are hardest on walks and on predicates, and prints a table."""

import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from surehull import ConvexHull, Delaunay

COUNT = 100_000


def least_time(job: Callable[[], object]) -> str:
    times = []
    for _ in range(3):
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return f"{1e3 * min(times):.0f}"


def row(name: str, kind: Any, points: Any, queries: Any) -> None:
    build = partial(kind, points, threads=1)
    made = build()
    if made.stats.fallbacks:
        raise SystemExit(f"{name} needed a fallback")
    ask = partial(made.classify if kind is ConvexHull else made.find_simplex, queries)
    print(f"| {name} | {least_time(build)} | {least_time(ask)} |", flush=True)


def main() -> None:
    random = np.random.default_rng(0)
    cloud, box = random.normal(size=(COUNT, 3)), random.uniform(-1, 1, (COUNT, 3))
    angles, up = np.linspace(0, 2 * np.pi, COUNT, endpoint=False), np.array([0, 0, 1])
    ring = np.c_[np.cos(angles), np.sin(angles), np.zeros(COUNT)]
    scales = 10 ** random.uniform(-150, 150, (2, COUNT, 3))
    print("| input | build | queries |\n|---|--:|--:|")
    row("hull of a sphere", ConvexHull, cloud / np.linalg.norm(cloud, axis=1)[:, None], box)
    row("cone", ConvexHull, np.r_[ring - up, [up]], box)
    row("cylinder", ConvexHull, np.r_[ring[::2] - up, ring[::2] + up], box)
    row("moment curve", ConvexHull, box[:, :1] ** [1, 2, 3], box)
    row("scales from 1e-150 to 1e150", ConvexHull, *scales)
    queries = random.uniform(-1, 1, (COUNT, 2))
    row("Delaunay of a square", Delaunay, box[:, :2], queries)
    row("circle", Delaunay, ring[:, :2], queries)
    row("two rows", Delaunay, np.c_[box[:, 0], np.sign(box[:, 1])], queries)


if __name__ == "__main__":
    main()
