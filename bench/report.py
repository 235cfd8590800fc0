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
STAGES = (
    "polling",
    "recursion",
    "size reduction",
    "Dobkin-Lipton regions",
    "polytopes recomputed",
    "points located",
)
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
        return [name, *(figure(values[bits]) if bits in values else "" for bits in sizes), growth]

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


def stage_table(rows: Rows) -> str:
    def engaged(shape: str, stage: str) -> str:
        counts = series(rows, stage, shape, "paper", "0.1")
        sizes = [bits for bits, count in counts.items() if count > 0]
        if not sizes:
            return "none"
        unbroken = sizes == list(range(sizes[0], sizes[-1] + 1))
        return f"{sizes[0]} to {sizes[-1]}" if unbroken and sizes[1:] else str(sizes)[1:-1]

    body = [[f"`{stage}`", *(engaged(shape, stage) for shape in SOLIDS)] for stage in STAGES]
    return table(["counter", *SOLIDS], body)


def summary(rows: Rows) -> str:
    wrong = sum(int(row["wrong"]) for row in rows)
    peak = max(int(row["peak KiB"]) for row in rows) / 2**20
    return f"Of these {len(rows)} runs, {wrong} were wrong. The largest took {peak:.1f} GiB.\n"


def plot_crossing(rows: Rows, path: Path) -> None:
    picture = Figure(figsize=(9, 3.6), layout="constrained")
    for i, shape in enumerate(("circle", "sphere")):
        axes = picture.add_subplot(1, 2, i + 1)
        for algorithm in ALGORITHMS:
            values = series(rows, "calls", shape, algorithm, "0.1")
            axes.plot(list(values), list(values.values()), "o-", label=algorithm)
        axes.set(title=shape, xlabel="log₂ n", ylabel=LABELS["calls"], ylim=(0, None))
        axes.locator_params(axis="x", integer=True)
        axes.grid(alpha=0.3)
        axes.legend()
    save(picture, path)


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
        "3d": growth_table(costs, SOLIDS, (8, 10, 12, 15, 17, 20), range(12, 17)),
        "rates": rate_table(costs),
        "failures": failure_table(read(failures_path)),
        "stages": stage_table(costs),
        "wrong": summary(costs),
    }
    fill_tables(page, tables)
    plot(costs, ("disk", "circle"), Path(docs) / "paper-2d.svg")
    plot(costs, SOLIDS, Path(docs) / "paper-3d.svg")
    plot_crossing(costs, Path(docs) / "paper-crossing.svg")


if __name__ == "__main__":
    main(*sys.argv[1:])
