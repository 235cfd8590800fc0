"""The command line, and what it writes."""

import os
import pty
import re
import shlex
import subprocess
import time

import numpy as np
import pytest
from support import BUILD, COMMANDS, CUBE, ROOT, ROUTES, SQUARE, generated, hull, run


def test_lists():
    assert run("hull", "--format", "vertices", stdin=SQUARE).stdout == "3\n4\n1\n2\n"
    assert run("hull", "-", "--format=facets", stdin=SQUARE).stdout == "3 4\n4 1\n1 2\n2 3\n"
    assert run("hull", "--format", "facets", stdin=CUBE).stdout.startswith("0 1 5\n0 5 4\n0 2 3\n")


def test_summary():
    assert run("hull", stdin=CUBE).stdout.splitlines() == [
        "hull       a polyhedron, of 8 points in 3D",
        "vertices   8: 0 1 2 3 4 5 6 7",
        "facets     12 triangles in 6 faces",
        "area       6",
        "volume     1",
        "columns    1, 2, 3",
        "algorithm  exact",
    ]
    assert re.search(r"^calls +\d+ ", run("hull", "--noise", 0.1, stdin=CUBE).stdout, re.M)


def test_json():
    result = hull("--noise", 0.2, stdin=SQUARE)
    stats = result.pop("stats")
    assert result == {
        "dimension": 2,
        "points": 7,
        "skipped": 0,
        "vertices": [3, 4, 1, 2],
        "facets": [[3, 4], [4, 1], [1, 2], [2, 3]],
        "faces": [[3, 4, 1, 2]],
        "distance": 0,
        "area": 4,
        "perimeter": 8,
        "candidates": [1, 2, 3, 4],
        "columns": [1, 2],
        "proved": True,
    }
    assert list(stats) == [
        "algorithm",
        "error_rate",
        "delta",
        "seconds",
        "calls",
        "rounds",
        "steps",
        "fallbacks",
        "stages",
        "calls_by_stage",
    ]
    assert stats["calls"] > stats["steps"] >= stats["rounds"] > 0
    assert sum(stats["calls_by_stage"].values()) == stats["calls"]
    assert stats["stages"]["discarded"] == 3
    assert hull(stdin="-1e308 0\n1e308 0\n0 1e308\n")["area"] is None


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("shape", ["disk", "ball"])
def test_the_same_bytes_on_any_threads(shape, route):
    points = run("generate", shape, 1000 if (shape, route) == ("ball", "paper") else 20000).stdout
    outputs = {
        re.sub(r'"seconds".*', "", done.stdout)
        for threads in (1, 2, 7)
        for flags in [[*ROUTES[route], "--threads", threads, "--format", "json"]]
        for done in [run("hull", *flags, stdin=points)]
    }
    assert len(outputs) == 1


def test_options_reach_the_algorithm():
    def calls(*flags):
        return hull("--noise", 0.1, *flags, stdin=CUBE)["stats"]["calls"]

    assert calls("--seed", 1) == calls("--seed", 1) != calls("--seed", 2)
    assert calls("--delta", 0.1) < calls() < calls("--delta", 1e-30)
    assert calls("--error-rate", 0.1) == calls() < calls("--error-rate", 0.3)


def test_an_oracle_above_its_bound_is_exit_3():
    points = run("generate", "disk", 2000).stdout
    done = run("hull", "--noise", 0.4, "--error-rate", 0.05, stdin=points, status=3)
    assert "above the error rate of 0.05" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "Usage"),
        ("hul", 'no command "hul"'),
        ("hull --nois 0.1", "no option --nois"),
        ("hull --noise", "--noise needs a value"),
        ("hull --noise 0.5", "--noise must be a number from 0 to 0.49"),
        ("hull --noise nan", "--noise must be"),
        ("hull --noise 0.1 --delta 0", "--delta must be a number from 1e-30 to 0.5"),
        ("hull --noise 0.1 --algorithm x", "--algorithm must be sift"),
        ("hull --threads -1", "--threads must be a whole number"),
        ("hull --dim 17", "--dim must be"),
        ("hull --columns x", "2 to 16"),
        ("hull --columns " + ",".join("abcdefghijklmnopq"), "2 to 16"),
        ("hull --columns x,y --dim 3", "--dim is 3, but --columns names 2"),
        ("hull --format bmp", 'no format "bmp"'),
        ("hull -o out.bmp", "give --format"),
        ("hull -o absent/out.off", "cannot write absent/out.off"),
        ("generate blob 5", 'no shape "blob"'),
        ("generate disk 1.5", "N must be a whole number"),
        ("generate disk", "a shape and a count"),
        ("generate disk 5 -o a.npy", "plain text"),
    ],
)
def test_bad_usage(tmp_path, arguments, message):
    assert message in run(*arguments.split(), status=2, cwd=tmp_path).stderr


@pytest.mark.parametrize("command", [[], *([command] for command in COMMANDS)])
def test_the_examples_in_the_help_run(tmp_path, command):
    run("hull", "-o", tmp_path / "scan.ply", stdin=CUBE)
    (tmp_path / "places.csv").write_text("lon,lat\n0,0\n1,1\n")
    (tmp_path / "planes.txt").write_text("1 0 0 -1\n0 1 0 -1\n0 0 1 -1\n-1 -1 -1 -1\n")
    (tmp_path / "sizes.txt").write_text("7\n30\n200\n")
    examples = re.findall(r"^  (surehull .*)", run(*command, "--help").stdout, re.M)
    assert examples
    for example in examples:
        line = example.replace("surehull", shlex.quote(str(BUILD / "surehull")))
        subprocess.run(["bash", "-o", "pipefail", "-c", line], cwd=tmp_path, check=True)


def test_shapes():
    for box, ball, shell, gauss, dim in [
        ("square", "disk", "circle", "gauss2", 2),
        ("cube", "ball", "sphere", "gauss3", 3),
    ]:
        assert generated(box, 5000).std(axis=0) == pytest.approx([3**-0.5] * dim, rel=0.05)
        assert generated(gauss, 5000).std(axis=0) == pytest.approx([1] * dim, rel=0.05)
        assert np.linalg.norm(generated(shell, 100), axis=1) == pytest.approx(1, rel=1e-15)
        volumes = np.linalg.norm(generated(ball, 5000), axis=1) ** dim
        assert np.quantile(volumes, [0.5, 1]) == pytest.approx([0.5, 1], rel=0.05)
    assert hull(stdin=run("generate", "grid", 1000).stdout)["volume"] == 9**3
    assert not np.array_equal(generated("disk", 3), generated("disk", 3, "--seed", 1))


@pytest.mark.parametrize("threads", [1, 3])
def test_generated_points_come_in_order(threads):
    expected = np.indices((33, 33, 33)).reshape(3, -1).T[:, ::-1]
    assert np.array_equal(generated("grid", 33**3, "--threads", threads), expected)


def test_each_kernel_runs_or_is_refused_by_name():
    best = re.fullmatch(r"surehull \S+ \((\w+)\)\n", run("--version").stdout)[1]
    runnable = {
        "portable": ["portable"],
        "avx2": ["portable", "avx2"],
        "avx512": ["portable", "avx2", "avx512"],
        "neon": ["portable", "neon"],
    }
    for simd in runnable:
        if simd in runnable[best]:
            assert hull("--simd", simd, stdin=CUBE)["volume"] == 1
        else:
            error = run("hull", "--simd", simd, "never-opened", status=2).stderr
            assert f"{simd} is not available on this processor, whose best is {best}" in error


def test_the_demo(tmp_path):
    (tmp_path / "my points").write_text(CUBE)
    for file, expected in ("", "20000 points"), (tmp_path / "my points", "8 points"):
        shown = subprocess.check_output(
            [ROOT / "scripts/demo", BUILD / "surehull", file], text=True
        )
        assert all(words in shown for words in (expected, "calls", "equals the exact hull"))


def test_a_long_job_shows_progress_on_a_terminal_and_wipes_it():
    screen, terminal = pty.openpty()
    command = [BUILD / "surehull", "hull", "--format", "vertices"]
    with subprocess.Popen(command, stdin=-1, stdout=-1, stderr=terminal) as job:
        os.close(terminal)
        job.stdin.write(b"0 0\n" * 2_000_000)
        time.sleep(0.7)
        assert job.communicate(b"0 0\n")[0] == b"0\n"
    shown = os.read(screen, 4096)
    os.close(screen)
    assert re.fullmatch(rb"(\r\x1b\[K\w[^\r]*)+\r\x1b\[K", shown)


def test_omp_num_threads_may_be_more_than_can_be_asked_for():
    done = run("hull", "--format", "vertices", stdin="1 2\n", env={"OMP_NUM_THREADS": "2000"})
    assert done.stdout == "0\n"


def test_a_price_on_rounds_and_the_printed_constants_keep_the_hull():
    points = run("generate", "ball", 2000).stdout
    plain, priced, printed = (
        hull("--noise", 0.1, *flags, stdin=points)
        for flags in ((), ("--round-cost", 2e4), ("--algorithm=paper", "--paper-constants=printed"))
    )
    assert plain["facets"] == priced["facets"] == printed["facets"]
    assert priced["stats"]["rounds"] < plain["stats"]["rounds"] / 5
    assert printed["stats"]["stages"]["size reduction"] > 0
    idle = run("hull", "--noise", 0.1, "--paper-constants", "printed", stdin=points)
    assert "no effect without --algorithm paper" in idle.stderr
