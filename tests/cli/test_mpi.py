"""surehull-mpi gives what one process gives, on any number of ranks."""

import gzip
import json
import re
import shlex
import subprocess
import sys

import numpy as np
import pytest
from support import BUILD, ENVIRONMENT, JUDGE, run

POINTS = np.random.default_rng(0).integers(9, size=(4500, 3)) / 4
POINTS = POINTS[np.abs(POINTS - 1).sum(axis=1) < 2.4]
ROWS = [" ".join(map(str, point)) + "\n" for point in POINTS]
TEXT = "".join(ROWS)

every_size = pytest.mark.parametrize("ranks", [1, 2, 4])


def mpi(ranks, *arguments, status=0, stdin=""):
    command = ["mpirun", "--quiet", "-n", ranks, BUILD / "surehull-mpi", "hull"]
    done = subprocess.run(
        list(map(str, [*command, *arguments])),
        input=stdin,
        capture_output=True,
        text=True,
        timeout=120,
        env=ENVIRONMENT,
    )
    assert done.returncode == status, done.stderr
    return done


def check(ranks, *arguments, status=0, stdin=""):
    one = run("hull", *arguments, status=status, stdin=stdin)
    many = mpi(ranks, *arguments, status=status, stdin=stdin)
    assert many.stderr == one.stderr
    assert re.sub(r'"seconds".*', "", many.stdout) == re.sub(r'"seconds".*', "", one.stdout)


def accounts(done):
    names, *rows = (line.split("\t") for line in done.stderr.splitlines())
    return dict(zip(names, np.array(rows, float).T, strict=True))


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.txt").write_text(TEXT)


@every_size
@pytest.mark.parametrize("name", ["a.txt", "a.npy"])
def test_one_file_is_shared_evenly(ranks, name):
    np.save("a.npy", POINTS)
    done = mpi(ranks, name, "--format", "facets", "--report")
    assert done.stdout == run("hull", name, "--format", "facets").stdout
    assert accounts(done)["points"].sum() == len(POINTS)
    assert accounts(done)["points"] == pytest.approx(len(POINTS) / ranks, rel=0.05)
    assert accounts(done)["bytes sent"].max() < 5000


@pytest.mark.parametrize(("ranks", "form"), [(1, "csv"), (2, "svg"), (3, "facets"), (4, "svg")])
def test_files_of_all_kinds(tmp_path, ranks, form):
    (tmp_path / "b.gz").write_bytes(gzip.compress(TEXT.replace("2.0", "3").encode(), 0))
    (tmp_path / "c.csv").write_text(
        "a,b,c\nnan,0,0\n" + TEXT.replace(" ", ",").replace("0.0", "-1")
    )
    (tmp_path / "empty").write_text("")
    np.save("d.npy", np.random.default_rng(1).normal(size=(5000, 3)))
    check(ranks, "empty", "a.txt", "b.gz", "empty", "c.csv", "d.npy", "--format", form)


def test_pipes_and_tiny_input(tmp_path):
    check(4, "a.txt", "-", "a.txt", "--format", "csv", stdin="9 9 9\n")
    for text in "", "1 2":
        (tmp_path / "tiny").write_text(text)
        check(4, "tiny", "--format", "csv")


def test_a_cut_inside_a_quoted_field_is_a_counted_fallback(tmp_path):
    remark = '"' + "9,9,not a point\n" * 50 + '"'
    (tmp_path / "b.csv").write_text(f"x,y,remark\n0,0,a\n1,0,{remark}\n0,1,c\n")
    result = json.loads(mpi(4, "b.csv", "--format", "json").stdout)
    assert (result["points"], result["area"], result["stats"]["fallbacks"]) == (3, 0.5, 1)


@every_size
def test_the_first_error_ends_all(tmp_path, ranks):
    (tmp_path / "b.txt").write_text("".join([*ROWS[:2500], "1 x 3\n", *ROWS[2500:], "1 2\n"]))
    assert "b.txt:2501: " in run("hull", "b.txt", status=2).stderr
    check(ranks, "b.txt", "-o", "out.ply", status=2)
    assert not list(tmp_path.glob("out*"))


def test_other_errors(tmp_path):
    check(2, "a.txt", "--nonsense", status=2)
    check(2, "a.txt", "missing", "a.txt", status=2)
    check(2, "a.txt", "-o", "/dev/full", "--format", "off", status=4)
    check(2, "a.txt", "--noise", 0.1, "--max-calls", 5000, status=3)
    (tmp_path / "flat").write_text("1 2\n" * (len(TEXT) // 4))
    assert re.match(r"surehull: flat:.* 2D but .* 3D", mpi(2, "a.txt", "flat", status=2).stderr)


@pytest.mark.parametrize(("ranks", "algorithm"), [(1, "sift"), (2, "paper"), (4, "sift")])
def test_noise_gives_the_same_run(ranks, algorithm):
    run("generate", "ball", 300 if algorithm == "paper" else 20_000, "-o", "ball")
    job = "ball", "--noise", 0.1, "--algorithm", algorithm, "--format", "json"
    check(ranks, *job)
    questions = accounts(mpi(ranks, *job, "--report"))["questions"]
    assert questions.min() > questions.sum() / ranks / 4


def oracle_job(tmp_path, arguments=""):
    (tmp_path / "few").write_text(json.dumps(POINTS[:60].tolist()))
    judge = shlex.join([sys.executable, str(JUDGE), "few", "0"])
    return "--oracle", f"{judge} {arguments}", "--count", 60, "--dim", 3, "--error-rate", 0.1


def answers_by_rank(tmp_path):
    return [len(path.read_text().splitlines()) for path in sorted(tmp_path.glob("asked.*"))]


@every_size
def test_each_rank_has_an_oracle(tmp_path, ranks):
    check(ranks, *oracle_job(tmp_path), "--format", "json")
    job = oracle_job(tmp_path, "asked.$OMPI_COMM_WORLD_RANK")
    calls = json.loads(mpi(ranks, *job, "--oracle-rounds", "--format", "json").stdout)["stats"][
        "calls"
    ]
    assert sum(answers_by_rank(tmp_path)) == calls
    assert answers_by_rank(tmp_path) == pytest.approx([calls / ranks] * ranks, rel=0.3)


def test_one_oracle_dies_and_no_answer_is_lost(tmp_path):
    journal = "--journal", "log", "--format", "json"
    dying = oracle_job(tmp_path, "asked.$OMPI_COMM_WORLD_RANK $((OMPI_COMM_WORLD_RANK ? 100 : -1))")
    assert "the oracle stopped after 100 answers" in mpi(2, *dying, *journal, status=3).stderr
    stats = json.loads(run("hull", *oracle_job(tmp_path), *journal).stdout)["stats"]
    assert stats["stages"]["calls replayed"] == sum(answers_by_rank(tmp_path))


def test_a_tolerance_and_a_budget(tmp_path):
    np.save(tmp_path / "a.npy", (POINTS @ np.linalg.qr(POINTS[:3])[0]).astype("f4"))
    check(2, tmp_path / "a.npy", "--tolerance=auto")
    check(2, tmp_path / "a.npy", "--max-vertices=9")
