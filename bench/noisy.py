"""Puts what the noisy benchmarks printed into the performance page: noisy.py OUTPUT DOCS"""

import csv
import sys
from pathlib import Path

from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator
from pages import figure, fill_tables, printed_blocks, save, table

Costs = dict[str, dict[float, tuple[float, float]]]  # calls and rounds, by input and price

PRICE = 10


def read_costs(text: str) -> Costs:
    costs: Costs = {}
    for row in csv.DictReader(text.splitlines(), delimiter="\t"):
        cost = float(row["calls"]), float(row["rounds"])
        costs.setdefault(row["input"], {})[float(row["price"])] = cost
    return costs


def price_table(costs: Costs) -> str:
    def cells(calls: float, rounds: float) -> list[str]:
        return [figure(calls), figure(rounds), figure(calls + PRICE * rounds)]

    header = ["input", "no price: calls", "rounds", "cost", "priced: calls", "rounds", "cost"]
    return table(header, ([name, *cells(*at[0]), *cells(*at[PRICE])] for name, at in costs.items()))


def plot(costs: Costs, path: Path) -> None:
    groups = {"2D": ("square", "disk", "circle"), "3D": ("cube", "ball", "sphere")}
    groups["on a line"] = ("sort", "max", "search")
    picture = Figure(figsize=(12, 4), layout="constrained")
    for i, (title, shapes) in enumerate(groups.items()):
        axes = picture.add_subplot(1, len(groups), i + 1)
        for name, at in costs.items():
            if name.split()[0] in shapes:
                calls, rounds = zip(*at.values(), strict=True)
                axes.plot(rounds, calls, "o-", label=name)
        axes.set(title=title, xscale="log", yscale="log", xlabel="rounds", ylabel="calls per item")
        for axis in axes.xaxis, axes.yaxis:
            axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            axis.set_major_formatter("{x:g}")
            axis.set_minor_formatter("")
        axes.grid(alpha=0.3)
        axes.legend()
    save(picture, path)


def main(output: str, docs: str) -> None:
    tables = printed_blocks(Path(output), ("hulls", "lines", "threads", "prices"))
    costs = read_costs(tables["prices"])
    fill_tables(Path(docs) / "performance.md", tables | {"prices": price_table(costs)})
    plot(costs, Path(docs) / "rounds.svg")


if __name__ == "__main__":
    main(*sys.argv[1:])
