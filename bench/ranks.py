"""Measures streaming and MPI, and writes the tables of docs/scaling.md: ranks.py BUILD DOCS"""

import math
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from pages import figure, fill_tables, table

BUILD = Path(sys.argv[1]).resolve()
SUREHULL = str(BUILD / "surehull")
COUNT = 2 * 10**7
ENVIRONMENT = {**os.environ, "OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}

WORK = "million points or questions"
RANKS = "input", "ranks", "MB read", WORK, "kB sent", "s on its share", "s merging"
MODEL = "format", "s reading", "s computing", "MB in the last message", "s in the tree", "s in all"

Accounts = list[dict[str, float]]


def streamed(shape: str, count: int) -> list[str]:
    source = [SUREHULL, "generate", shape, str(count)]
    with subprocess.Popen(source, stdout=subprocess.PIPE) as points:
        command = ["/usr/bin/time", "-f", "%M", SUREHULL, "hull", "--format", "vertices"]
        done = subprocess.run(command, stdin=points.stdout, capture_output=True, check=True)
    return [f"{shape} {count}", str(done.stdout.count(b"\n")), f"{int(done.stderr) / 1024:.0f}"]


def accounts(ranks: int, *job: str) -> Accounts:
    command = ["mpirun", "--oversubscribe", "-n", str(ranks), str(BUILD / "surehull-mpi"), "hull"]
    command += [*job, "--threads", "1", "--report"]
    done = subprocess.run(command, capture_output=True, text=True, check=True, env=ENVIRONMENT)
    names, *rows = (line.split("\t") for line in done.stderr.splitlines())
    return [dict(zip(names, map(float, row), strict=True)) for row in rows]


def row_of(name: str, ranks: Accounts) -> list[str]:
    def each(column: str, unit: float) -> str:
        return ", ".join(figure(rank[column] / unit) for rank in ranks)

    work = each("questions" if ranks[0]["questions"] else "points", 1e6)
    seconds = [f"{ranks[0][column]:.3f}" for column in ("seconds", "merging")]
    sent = ", ".join(f"{rank['bytes sent'] / 1e3:.0f}" for rank in ranks)
    return [name, str(len(ranks)), each("bytes read", 1e6), work, sent, *seconds]


def model(name: str, one: dict[str, float], vertex_seconds: float) -> list[str]:
    points = 1e9
    reading, work = (points * one[column] / COUNT for column in ("bytes read", "seconds"))
    sent = [4.5 * math.sqrt(points * 2**level) for level in range(10)]
    tree = sum(32 * vertices / 1e9 + 2 * vertices * vertex_seconds for vertices in sent)
    figures = reading / 1e9, work / 32, 32 * sent[-1] / 1e6, tree, reading / 1e9 + work / 32 + tree
    return [name, *map(figure, figures)]


def make_files() -> None:
    for shape, count in ("ball", COUNT), ("sphere", 10**6), ("cube", 10**6):
        command = [SUREHULL, "generate", shape, str(count), "-o", f"{shape}.txt"]
        subprocess.run(command, check=True)
    np.save("ball.npy", np.loadtxt("ball.txt"))


def main() -> None:
    page = Path(sys.argv[2]).resolve() / "scaling.md"
    streams = [
        streamed("cube", 4 * 10**7),
        streamed("ball", 4 * 10**7),
        streamed("disk", 4 * 10**7),
    ]
    jobs = {
        f"ball {COUNT}, text": ["ball.txt"],
        f"ball {COUNT}, NPY": ["ball.npy"],
        "sphere 1000000, text": ["sphere.txt"],
        "cube 1000000, `--noise 0.1`": ["cube.txt", "--noise", "0.1"],
    }
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        make_files()
        runs = {name: [accounts(ranks, *job) for ranks in (1, 2, 4)] for name, job in jobs.items()}
    text, binary, sphere, _ = (some[0][0] for some in runs.values())
    a_vertex = sphere["merging"] / 10**6
    tables = {
        "streaming": table(["text through a pipe", "vertices", "peak MiB"], streams),
        "ranks": table(RANKS, [row_of(name, run) for name, some in runs.items() for run in some]),
        "model": table(MODEL, [model("text", text, a_vertex), model("NPY", binary, a_vertex)]),
    }
    fill_tables(page, tables)


if __name__ == "__main__":
    main()
