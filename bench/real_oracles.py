"""Adds git_bayesect's row to what bench-oracles printed, and puts the tables into the performance
page: real_oracles.py OUTPUT DOCS

git_bayesect runs as `git bayesect run --confidence 0.99` does, with its default priors.
"""

import sys
from pathlib import Path

import numpy as np
from git_bayesect import Bisector
from pages import fill_tables

TABLES = "flaky", "unrated", "measured", "thurstone", "persistent"
TESTS = (0, 0.8), (0, 0.5), (0, 0.3), (0, 0.1), (0.05, 0.4)
COMMITS, RUNS = 1024, 300


def bisect(seed: int, before: float, after: float) -> tuple[int, bool]:
    """The runs of the test, and whether the result is wrong. Commit 0 is the newest."""
    chance = np.random.default_rng(seed)
    culprit = int(chance.integers(COMMITS - 1))
    bisector = Bisector(np.ones(COMMITS))
    while bisector.distribution.max() < 0.99:
        commit = bisector.select()
        bisector.record(commit, chance.random() < (after if commit <= culprit else before))
    return int(bisector.num_total_observations), int(bisector.distribution.argmax()) != culprit


def peer_row() -> str:
    means = (np.mean([bisect(seed, *test) for seed in range(RUNS)], axis=0) for test in TESTS)
    cells = "".join(f" {runs:.0f} ({wrong:.1%}) |" for runs, wrong in means)
    return f"| git_bayesect 1.2, no guarantee |{cells}\n"


def main(output: str, docs: str) -> None:
    blocks = [block.strip() + "\n" for block in Path(output).read_text().strip().split("\n\n")]
    tables = dict(zip(TABLES, blocks, strict=True))
    tables["flaky"] += peer_row()
    print(tables["flaky"])
    fill_tables(Path(docs) / "performance.md", tables)


if __name__ == "__main__":
    main(*sys.argv[1:])
