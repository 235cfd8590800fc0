"""Writes the tables and plots of the paper's page: report.py COSTS.tsv FAILURES.tsv DOCS"""

import csv
import sys
from collections.abc import Sequence
from pathlib import Path
from statistics import mean

from matplotlib.figure import Figure
from pages import figure, fill_tables, save, table

Rows = list[dict[str, str]]

ALGORITHMS = ("paper", "repeat", "sift")
SOLIDS = ("ball", "cube", "sphere")
LABELS = {
    "calls": "calls / (n log₂ n)",
    "steps": "steps / log₂ n",
    "rounds": "rounds",
    "seconds": "seconds",
}


def read(path: str) -> Rows:
    return list(csv.DictReader(Path(path).read_text().splitlines(), delimiter="\t"))


def series(rows: Rows, measure: str, shape: str, algorithm: str, p: str) -> dict[int, float]:
    """The mean of a measure at each log₂ n, over its bound if it has one."""
    runs: dict[int, list[float]] = {}
    for row in rows:
        if (row["shape"], row["algorithm"], row["p"]) == (shape, algorithm, p):
            bits = int(row["bits"])
            bound = {"calls": bits * 2**bits, "steps": bits, "level": 2**bits}.get(measure, 1)
            runs.setdefault(bits, []).append(float(row[measure]) / bound)
    return {bits: mean(runs[bits]) for bits in sorted(runs)}


def growth_table(rows: Rows, shapes: Sequence[str], sizes: Sequence[int], span: range) -> str:
    def line(shape: str, algorithm: str, measure: str) -> list[str]:
        values = series(rows, measure, shape, algorithm, "0.1")
        growth = f"{values[span.stop] / values[span.start] - 1:+.0%}"
        name = f"{shape}, `{algorithm}`: {LABELS.get(measure, 'largest level / n')}"
        return [name, *(figure(values[bits]) for bits in sizes), growth]

    body = [line(s, a, m) for s in shapes for m in ("calls", "steps") for a in ALGORITHMS]
    body += [line(shape, "paper", "level") for shape in shapes if shape in SOLIDS]
    return table(["log₂ n", *map(str, sizes), f"from {span.start} to {span.stop}"], body)


def rate_table(rows: Rows) -> str:
    def cell(shape: str, bits: int, algorithm: str, p: str) -> str:
        runs = (series(rows, measure, shape, algorithm, p)[bits] for measure in LABELS)
        return " / ".join(map(figure, runs))

    rates = sorted({row["p"] for row in rows}, key=float)
    body = [
        [f"{shape} 2^{bits}, `{algorithm}`", *(cell(shape, bits, algorithm, p) for p in rates)]
        for shape, bits in (("disk", 16), ("circle", 16), ("sphere", 12))
        for algorithm in ALGORITHMS
    ]
    return table(["p", *rates], body)


def failure_table(rows: Rows) -> str:
    deltas = list(dict.fromkeys(row["delta"] for row in rows))
    body: dict[str, list[str]] = {}
    for row in rows:
        name = f"children at {row['risk']} / m, sweep {row['sweep']}"
        body.setdefault(name, []).append(f"{int(row['wrong']) / int(row['runs']):g}")
    return table(["δ", *deltas], [[name, *shares] for name, shares in body.items()])


def plot(rows: Rows, shapes: Sequence[str], path: Path) -> None:
    picture = Figure(figsize=(12, 2.8 * len(shapes)), layout="constrained")
    for i, (shape, measure) in enumerate((s, m) for s in shapes for m in LABELS):
        axes = picture.add_subplot(len(shapes), len(LABELS), i + 1)
        for algorithm in ALGORITHMS:
            values = series(rows, measure, shape, algorithm, "0.1")
            axes.plot(list(values), list(values.values()), label=algorithm)
        axes.set(title=f"{shape}: {LABELS[measure]}", xlabel="log₂ n")
        axes.set(**({"yscale": "log"} if measure == "seconds" else {"ylim": (0, None)}))
        axes.locator_params(axis="x", integer=True)
        if i == 0:
            picture.legend(loc="outside upper center", ncols=len(ALGORITHMS))
    save(picture, path)


def main(costs_path: str, failures_path: str, docs: str) -> None:
    costs, page = read(costs_path), Path(docs) / "paper.md"
    if any(row["fallbacks"] != "0" for row in costs):
        sys.exit("a run fell back on another algorithm")
    tables = {
        "2d": growth_table(costs, ("disk", "circle"), (8, 10, 12, 14, 17, 20), range(10, 17)),
        "3d": growth_table(costs, SOLIDS, (8, 10, 12, 14, 15, 16), range(12, 15)),
        "rates": rate_table(costs),
        "failures": failure_table(read(failures_path)),
        "wrong": f"Of these {len(costs)} runs, {sum(int(r['wrong']) for r in costs)} were wrong.\n",
    }
    fill_tables(page, tables)
    plot(costs, ("disk", "circle"), Path(docs) / "paper-2d.svg")
    plot(costs, SOLIDS, Path(docs) / "paper-3d.svg")


if __name__ == "__main__":
    main(*sys.argv[1:])
