"""Running the built command."""

import json
import os
import subprocess
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / os.environ.get("SUREHULL_BUILD", "build")
DATA = ROOT / "tests/data"
JUDGE = ROOT / "tests/support/judge.py"

# With the built commands first, and Open MPI on this machine's shared memory alone.
ENVIRONMENT = {
    **os.environ,
    "PATH": f"{BUILD}:{os.environ['PATH']}",
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
}

COMMANDS = [
    "hull",
    "halfspace",
    "delaunay",
    "voronoi",
    "verify",
    "classify",
    "sort",
    "max",
    "search",
    "generate",
]

ROUTES = {
    "exact": [],
    "sift": ["--noise", "0.1"],
    "repeat": ["--noise", "0.1", "--algorithm", "repeat"],
    "paper": ["--noise", "0.1", "--algorithm", "paper"],
}


def run(*arguments, stdin="", status=0, **options):
    """Runs surehull, which must end with this status. A failure prints no result."""
    done = subprocess.run(
        [BUILD / "surehull", *map(str, arguments)],
        input=stdin if isinstance(stdin, bytes) else stdin.encode(),
        capture_output=True,
        timeout=120,
        **options,
    )
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    assert done.returncode == status, done.stderr
    assert status in (0, 1, 5) or (done.stderr and not done.stdout)
    return done


def output(*command, **options):
    """What another program prints. It must succeed."""
    return subprocess.check_output([*map(str, command)], text=True, **options)


def without_proof(result):
    """A noisy job's JSON, which must be proved, with the keys of an exact one."""
    assert result.pop("proved")
    if "candidates" in result:
        assert result.pop("candidates") == sorted(result["vertices"])
    return result


def hull(*arguments, stdin=""):
    return json.loads(run("hull", *arguments, "--format", "json", stdin=stdin).stdout)


# All are corners, so the OFF output lists the points just as they were read.
SOLID = [[0, 0, 0], [4, 0, 1], [0, 3, 0], [-1, -1, 100]]
FLAT = [[0, 0, 0], [4.5, 0, 0], [0, 3, 0]]


def points_of(data, *flags):
    lines = run("hull", "--format", "off", *flags, stdin=data).stdout.splitlines()
    return [[float(x) for x in line.split()] for line in lines[2 : 2 + int(lines[1].split()[0])]]


def error_of(tmp_path, data, *flags, name="in"):
    (tmp_path / name).write_bytes(data if isinstance(data, bytes) else data.encode())
    return run("hull", name, *flags, status=2, cwd=tmp_path).stderr


SQUARE = "1 1\n2 2\n0 2\n0 0\n2 0\n1 0\n0 0\n"
CUBE = "".join(f"{i & 1} {i >> 1 & 1} {i >> 2}\n" for i in range(8))


def generated(shape, count, *flags):
    return np.loadtxt(run("generate", shape, count, *flags).stdout.splitlines())
