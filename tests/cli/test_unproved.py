"""What the command says of a proof: flaky tests, skips, close calls, limits and estimates."""

import json
import re

import pytest
from support import CUBE, SQUARE, generated, run

LINES = "".join(f"v{i}\n" for i in range(64))
FLAKY = "[ ${1#v} -lt 40 ] || [ $(od -An -N1 -tu1 /dev/urandom) -lt 128 ]"
COIN = "bash -c 'RANDOM=1; while read q; do echo $((RANDOM / 16384)); done'"


def as_json(*arguments, status=0, stdin=""):
    return json.loads(run(*arguments, "--format", "json", stdin=stdin, status=status).stdout)


@pytest.mark.parametrize("flags", [[], ["--error-rate", "0,auto"], ["--error-rate", "0,0.6"]])
@pytest.mark.parametrize("jobs", [1, 4])
def test_a_flaky_test_is_bisected(flags, jobs):
    result = as_json("search", "--test", FLAKY, "--jobs", jobs, *flags, stdin=LINES)
    assert (result["indices"], result["candidates"], result["proved"]) == ([40], [40], True)
    assert result["stats"]["delta"] == 1e-6
    assert result["stats"]["calls"] >= jobs * result["stats"]["rounds"]


@pytest.mark.parametrize(("test", "first"), [("true", 64), ("false", 0)])
def test_a_test_with_one_answer_states_its_assumption(test, first):
    done = run("search", "--test", test, "--delta", 0.01, "--format", "indices", stdin=LINES)
    assert done.stdout == f"{first}\n"
    assert "at least 5%" in done.stderr


def test_skipped_lines_give_the_range_and_are_not_tried_again(tmp_path):
    test = "case $1 in v3[89] | v40) exit 125 ;; esac; [ ${1#v} -lt 40 ]"
    flags = ["search", "--error-rate", 0.01, "--journal", tmp_path / "journal", "--test"]
    done = run(*flags, test, stdin=LINES, status=5)
    assert done.stdout == "v41\n"
    assert '4 candidates: "v38" to "v41"' in done.stderr
    again = as_json(*flags, ': "$1"; exit 200', stdin=LINES, status=5)
    assert (again["candidates"], again["open"]) == ([38, 39, 40, 41], "skipped")


def test_an_oracle_process_may_skip_in_a_search_alone():
    oracle = "while read _ i _; do [ $i = 4 ] && echo skip || echo $((i > 4)); done"
    flags = ["--count", 9, "--error-rate", 0, "--oracle"]
    assert as_json("search", *flags, oracle, status=5)["candidates"] == [4, 5]
    assert '"skip", not 1 or 0' in run("max", *flags, "read q; echo skip", status=3).stderr


@pytest.mark.parametrize("command", [["hull", "--dim", 2], ["sort"], ["max"], ["search"]])
def test_a_coin_ends_with_nothing_proved(command):
    flags = [*command, "--count", 5, "--oracle", COIN]
    result = as_json(*flags, status=5)
    assert (result["proved"], result["stats"]["error_rate"]) == (False, 0.5)
    assert result.get("ranks") == [[0, 4]] * 5 or len(result["candidates"]) >= 5
    summary = run(*flags, "--format", "summary", status=5).stdout
    assert re.search(r"^proved +in part.*\nassuming .*\nopen +the result is a best", summary, re.M)
    assert "limit of 50" in run(*flags, "--max-calls", 50, status=3).stderr


@pytest.mark.parametrize("algorithm", ["sift", "repeat", "paper"])
def test_best_effort_turns_the_limit_into_a_guess(algorithm):
    points = "".join(f"{x} {y}\n" for x, y in generated("disk", 300))
    flags = ["hull", "--noise", 0.1, "--algorithm", algorithm, "--max-calls", 9000]
    run(*flags, stdin=points, status=3)
    result = as_json(*flags, "--best-effort", stdin="nan 0\n" + points, status=5)
    exact = as_json("hull", stdin="nan 0\n" + points)
    assert (result["open"], result["candidates"][0]) == ("limit", 1)
    assert set(exact["vertices"]) | set(result["vertices"]) <= set(result["candidates"])
    assert result["area"] > 0.8 * exact["area"]
    assert result["stats"]["calls"] <= 9000


def test_every_noisy_job_says_what_it_has_proved(tmp_path):
    (tmp_path / "square").write_text(SQUARE)
    (tmp_path / "ring").write_text("0 0\n2 0\n2 2\n0 2\n")
    (tmp_path / "rows").write_text("1 0 -1\n-1 0 -1\n0 1 -1\n0 -1 -1\n")
    for job in "hull square", "delaunay square", "halfspace rows", "verify square ring":
        command, *names = job.split()
        words = [command, *(tmp_path / name for name in names), "--noise", 0.1, "--delta", 1e-5]
        result = as_json(*words, "--error-rate", "auto")
        assert (result["proved"], result["stats"]["delta"]) == (True, 1e-5)
        assert "proved     yes" in run(*words).stdout
        assert not as_json(*words, "--max-calls", 20, "--best-effort", status=5)["proved"]
        assert as_json(*words, "--estimate")["calls"] == as_json(*words)["stats"]["calls"]
    assert "proved" not in run("hull", stdin=CUBE).stdout


def test_a_cycle_is_shown():
    """Rock, paper, scissors among thirty."""
    oracle = "while read _ i j; do echo $(((j - i + 31) % 31 < 16)); done"
    error = run("sort", "--count", 31, "--error-rate", 0.1, "--oracle", oracle, status=3).stderr
    a, b, c = map(
        int,
        re.search(r"item (\d+) before (\d+), \2 before (\d+), and \3 before \1", error).groups(),
    )
    assert all((later - first) % 31 < 16 for first, later in [(a, b), (b, c), (c, a)])


def test_an_estimate_asks_nothing(tmp_path):
    flags = ["--error-rate", 0.1, "--estimate", "--journal", tmp_path / "journal"]
    done = run("sort", "--compare", f"touch {tmp_path}/asked", *flags, stdin=LINES)
    assert re.fullmatch(r"calls +about 1\d\d\d\nrounds +about \d+\n", done.stdout)
    assert list(tmp_path.iterdir()) == []
    least, most = as_json("hull", "--count", 1e5, "--dim", 2, *flags)["calls_range"]
    assert 2.5e6 < least < 4e6 < 7e6 < most < 11e6
