"""Puts what the benchmarks printed into the performance page: performance.py OUTPUT DOCS"""

import sys
from pathlib import Path

from matplotlib.figure import Figure
from pages import fill_tables, printed_blocks, save

TABLES = (
    "shapes",
    "scenes",
    "scaling",
    "kernels",
    "batch",
    "delaunay",
    "awkward",
    "commands",
    "python",
)
MARKS = {"CGAL": "s", "surehull, 1": "^", "surehull, 2": "o", "read, 2": "|"}


def plot(table: str, path: Path) -> None:
    header, _, *body = ([cell.strip() for cell in line.split("|")] for line in table.splitlines())
    rows = [dict(zip(header, line, strict=True)) for line in body]
    picture = Figure(figsize=(8, 4.5), layout="constrained")
    axes = picture.add_subplot()
    for column, mark in MARKS.items():
        ratios = [float(row["Qhull"]) / float(row[column]) for row in rows]
        label = column.replace(", 1", ", 1 thread").replace(", 2", ", 2 threads")
        axes.plot(ratios, [row["input"] for row in rows], mark, label=label)
    axes.axvline(1, color="grey", linewidth=1)
    axes.set(xscale="log", xlabel="times Qhull's speed")
    axes.grid(alpha=0.3)
    axes.invert_yaxis()
    picture.legend(loc="outside upper center", ncols=len(MARKS))
    save(picture, path)


def main(output: str, docs: str) -> None:
    tables = printed_blocks(Path(output), TABLES)
    fill_tables(Path(docs) / "performance.md", tables)
    plot(tables["shapes"], Path(docs) / "performance.svg")


if __name__ == "__main__":
    main(*sys.argv[1:])
