"""Oracle processes, commands run for each call, and the journal."""

import contextlib
import json
import os
import pty
import random
import shlex
import signal
import subprocess
import sys
import time

import pytest
from support import BUILD, JUDGE, ROOT, hull, run

LESS = '[ "$1" -lt "$2" ]'


class Job:
    """Whole points that only the judge is told."""

    def __init__(self, folder, count=60, dim=2):
        chance = random.Random(count)
        self.points = [[chance.randint(-99, 99) for _ in range(dim)] for _ in range(count)]
        self.file, self.log, self.journal = (folder / n for n in ("p.json", "asked", "journal"))
        self.file.write_text(json.dumps(self.points))
        self.flags = ["--count", count, "--error-rate", 0.1, "--format", "json"]
        self.hull = ["hull", "--dim", dim, *self.flags]

    def judge(self, rate=0.1, dies_after=None):
        words = [sys.executable, JUDGE, self.file, rate, self.log, dies_after]
        return ["--oracle", shlex.join(str(word) for word in words if word is not None)]

    def asked(self):
        return self.log.read_text().splitlines()

    def check(self, done):
        result = json.loads(done.stdout)
        exact = hull(stdin="".join(" ".join(map(str, p)) + "\n" for p in self.points))
        assert (result["vertices"], result["facets"]) == (exact["vertices"], exact["facets"])
        return result["stats"]


@pytest.mark.parametrize("rounds", [[], ["--oracle-rounds"]])
@pytest.mark.parametrize("dim", [2, 3])
def test_a_hull_through_a_process(tmp_path, dim, rounds):
    job = Job(tmp_path, dim=dim)
    assert job.check(run(*job.hull, *job.judge(), *rounds))["calls"] == len(job.asked())


def test_rounds_larger_than_any_buffer(tmp_path):
    job = Job(tmp_path, 20000)
    done = run("max", *job.flags, *job.judge(), "--oracle-rounds")
    assert json.loads(done.stdout)["indices"] == [job.points.index(max(job.points))]


@pytest.mark.parametrize("command", [["sort"], ["hull", "--dim", 3], ["max"]])
def test_an_honest_oracle_is_asked_nothing_twice(tmp_path, command):
    job = Job(tmp_path, 300, 3)
    stats = json.loads(run(*command, *job.flags, *job.judge(0), "--error-rate", 0).stdout)["stats"]
    assert len(set(job.asked())) == len(job.asked()) == stats["calls"]


@pytest.mark.parametrize(("rate", "reported"), [("auto", 0.5), ("0.15,0.3", 0.3)])
def test_a_hull_with_no_rate_or_two(tmp_path, rate, reported):
    job = Job(tmp_path, 300)
    done = run(*job.hull, *job.judge(0.15), "--error-rate", rate)
    assert job.check(done)["error_rate"] == reported
    assert ("right with probability at least 1/2" in done.stderr) == (rate == "auto")


@pytest.mark.parametrize("command", [["hull", "--dim", 2], ["sort"], ["max"]])
@pytest.mark.parametrize(
    ("oracle", "message"),
    [
        ("exit 5", "stopped after 0 answers, with exit status 5"),
        ("no-such-oracle", "exit status 127"),
        ("read q; echo maybe; sleep 60", 'answer 1 is "maybe", not 1 or 0'),
        ("yes 1", "more answers than"),
        ("cat /dev/zero", "not 1 or 0"),
        ("while read q; do echo 1; done", "contradicts itself"),
    ],
)
def test_a_broken_oracle_is_named(command, oracle, message):
    flags = ["--count", 50, "--error-rate", 0.1, "--oracle", oracle.replace("sleep", "exec sleep")]
    assert message in run(*command, *flags, status=3).stderr


@pytest.mark.parametrize("command", [["hull", "--dim", 2], ["sort"], ["max"], ["search"]])
def test_a_coin_is_refused_with_its_rate(tmp_path, command):
    job = Job(tmp_path, 8)
    done = run(*command, *job.flags, *job.judge(0.5), status=3)
    assert " 0.3" in done.stderr or " 0.4" in done.stderr


def test_a_dead_oracle_and_a_torn_record_cost_no_answer(tmp_path):
    job = Job(tmp_path)
    calls = job.check(run(*job.hull, *job.judge()))["calls"]
    whole = job.asked()
    job.log.unlink()
    for _ in range(3):
        done = run(*job.hull, *job.judge(dies_after=601), "--journal", job.journal, status=3)
        assert "exit status 7" in done.stderr
        assert "resume" in done.stderr
        job.journal.write_text(job.journal.read_text() + "99 1 4")
    stats = job.check(run(*job.hull, *job.judge(), "--journal", job.journal))
    assert job.asked() == whole
    assert (stats["calls"], stats["stages"]["calls replayed"]) == (calls, 3 * 601)
    job.check(run(*job.hull, "--oracle", "exit 1", "--journal", job.journal))


def test_the_limit_on_calls_holds_and_can_be_raised(tmp_path):
    job = Job(tmp_path)
    flags = [*job.hull, *job.judge(), "--journal", job.journal]
    assert "limit of 900" in run(*flags, "--max-calls", 900, status=3).stderr
    assert 0 < len(job.asked()) <= 900
    assert job.check(run(*flags))["calls"] == len(job.asked())


def answers_in(journal):
    rows = (line.split() for line in journal.read_text().splitlines()[2:])
    return sum(int(row[6]) + int(row[7]) for row in rows)


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_run_resumes(tmp_path, ending):
    lines, journal, log = tmp_path / "lines", tmp_path / "journal", tmp_path / "log"
    lines.write_text("".join(f"{i * 7 % 12}\n" for i in range(12)))
    flags = ["sort", lines, "--error-rate", "0.05", "--journal", journal, "--compare"]
    command = [BUILD / "surehull", *flags, f"sleep 0.02; {LESS}"]
    restore = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    with subprocess.Popen(command, stderr=subprocess.DEVNULL, preexec_fn=restore) as running:
        while not journal.exists() or len(journal.read_text().splitlines()) < 15:
            assert running.poll() is None
            time.sleep(0.01)
        assert "another run" in run(*flags, LESS, status=2).stderr
        running.send_signal(ending)
    assert running.returncode == -ending
    kept = answers_in(journal)
    result = json.loads(run(*flags, f"echo >>{log}; {LESS}", "--format", "json").stdout)
    assert result["indices"] == [i * 7 % 12 for i in range(12)]
    assert result["stats"]["calls"] == kept + len(log.read_text())


def test_another_jobs_journal_is_refused_and_left_intact(tmp_path):
    journal = tmp_path / "journal"
    flags = ["--compare", LESS, "--error-rate", 0.01, "--journal", journal]
    run("sort", *flags, stdin="2\n1\n")
    kept = journal.read_text()
    for command, lines in [
        (["sort", *flags], "2\n3\n"),
        (["sort", *flags], "2\n1\n3\n"),
        (["search", "--test", "true", "--journal", journal], "2\n1\n"),
    ]:
        assert "another job" in run(*command, stdin=lines, status=2).stderr
        assert journal.read_text() == kept
    for text, message in [
        ("my thesis\n", "not a journal"),
        (kept.replace("journal 1", "journal 2"), "later release"),
        (kept.replace("\n0 ", "\nx "), "journal:3: this line of the journal is damaged"),
    ]:
        journal.write_text(text)
        assert message in run("sort", *flags, stdin="2\n1\n", status=2).stderr
        assert journal.read_text() == text


@pytest.mark.parametrize(
    "later",
    ["sort --seed=1", "sort --delta=1e-12", "sort --error-rate=auto", "max", "sort --error-rate=0"],
)
def test_a_journal_serves_other_runs_on_its_items(tmp_path, later):
    journal, log = tmp_path / "journal", tmp_path / "log"
    flags = ["--error-rate", 0.1, "--journal", journal, "--format", "json", "--compare"]
    run("sort", *flags, LESS, stdin="20\n10\n30\n")
    kept = journal.read_text()
    command, *options = later.split()
    log.touch()
    done = run(command, *flags, f"echo >>{log}; {LESS}", *options, stdin="20\n10\n30\n")
    result = json.loads(done.stdout)
    assert result["indices"] == ([1, 0, 2] if command == "sort" else [2])
    replayed = result["stats"]["stages"]["calls replayed"]
    assert 0 < replayed == result["stats"]["calls"] - len(log.read_text())
    assert journal.read_text().startswith(kept)


def test_the_journals_format_is_pinned(tmp_path):
    pinned = (ROOT / "tests/data/journal-1.txt").read_text()
    old, new = tmp_path / "old", tmp_path / "new"
    old.write_text(pinned)
    flags = ["sort", "--error-rate", 0.1, "--seed", 7, "--compare", LESS, "--format", "json"]
    stats = json.loads(run(*flags, "--journal", old, stdin="30\n10\n20\n").stdout)["stats"]
    assert stats["stages"]["calls replayed"] == answers_in(ROOT / "tests/data/journal-1.txt")
    assert old.read_text().startswith(pinned)
    run(*flags, "--journal", new, stdin="30\n10\n20\n")
    assert new.read_text().startswith(pinned)  # cross-checks follow


def test_a_journal_of_version_1_still_opens(tmp_path):
    (tmp_path / "journal").write_text(
        "surehull journal 1\n"
        "search count=1 dim=0 algorithm=sift seed=0 error-rate=0000000000000000"
        " delta=3eb0c6f7a0b5ed8d label=cbf29ce484222325\n"
        "0 5 0 0 0 0 1 0\n"
    )
    flags = ["--count", 1, "--error-rate", 0, "--oracle", "exit 1"]
    assert run("search", *flags, "--journal", tmp_path / "journal").stdout == "0\n"


def test_lines_are_arguments_and_never_run(tmp_path):
    lines = ["$(touch ran)", "", "a b'; touch ran; '", "-n", "`touch ran`", "é*", "-n"]
    (tmp_path / "shorter").write_text('echo noise; [ "${#1}" -lt "${#2}" ]')
    flags = ["--compare", "sh shorter", "--error-rate", 0, "--jobs", 3]
    done = run("sort", *flags, stdin="\r\n".join(lines), cwd=tmp_path)
    assert done.stdout.splitlines() == sorted(lines, key=lambda line: len(line.encode()))
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize("command", ["", " ", "true;", "true &&", "true # why", "true\n"])
def test_lines_are_never_appended_as_a_command(tmp_path, command):
    status = 0 if command == "true\n" else 2
    flags = ["--test", command, "--error-rate", 0]
    run("search", *flags, stdin="touch\n", cwd=tmp_path, status=status)


def test_answers_out_of_step_are_not_kept(tmp_path):
    journal = tmp_path / "journal"
    flags = ["search", "--count", 9, "--error-rate", 0, "--journal", journal, "--oracle"]
    assert "not kept" in run(*flags, "while read q; do echo 1; done; echo 1", status=3).stderr
    assert answers_in(journal) == 0
    assert run(*flags, "while read q; do echo 0; done").stdout == "9\n"
    assert "replace the journal" in run(*flags, "true", "-o", journal, status=2).stderr


def test_jobs_run_side_by_side(tmp_path):
    """Each call waits until there have been two."""
    meet = f"touch $$; until [ $(ls | wc -l) -ge 2 ]; do sleep 0.01; done; {LESS}"
    flags = ["--compare", meet, "--error-rate", 0, "--jobs", 2]
    assert run("max", *flags, stdin="1\n5\n2\n", cwd=tmp_path).stdout == "5\n"


def test_search_follows_git_bisect_run():
    def search(test, status=0):
        return run("search", "--test", test, "--error-rate", 0.01, stdin="1\n2\n3\n", status=status)

    assert search('[ "$1" -lt 2 ] || exit 9').stdout == "2\n"
    assert search("false").stdout == "1\n"
    assert (search("true").stdout, "no line fails" in search("true").stderr) == ("", True)
    assert "exit status 126" in search(': "$1"; exit 126', status=3).stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("sort --error-rate 0", "either --compare CMD or --oracle CMD"),
        ("sort --compare true --error-rate 0.5,0.5", "add up to less than 1"),
        ("search --test true --error-rate 0,", "add up to less than 1"),
        ("max --compare true --error-rate 0,auto", "only a search"),
        ("hull --estimate", "give --noise or an oracle"),
        ("max --count 3 --compare true --error-rate 0", "no lines"),
        ("max --compare true --error-rate 0 -o /no/such/file", "cannot write"),
        ("hull --oracle cat --error-rate 0", "needs --count N and --dim"),
        ("hull --oracle cat --count 9 --dim 3 --error-rate 0 --algorithm paper", "constructed"),
        ("hull --oracle cat --count 9 --dim 3 --error-rate 0 --format ply", "no coordinates"),
        ("hull --journal j", "--journal needs --oracle"),
    ],
)
def test_bad_usage(arguments, message):
    assert message in run(*arguments.split(), status=2).stderr


def test_progress_shows_on_a_terminal():
    ours, theirs = pty.openpty()
    command = [BUILD / "surehull", "max", "--compare", f"sleep 0.2; {LESS}", "--error-rate", "0"]
    done = subprocess.run(command, input=b"1\n2\n3\n4\n", stdout=subprocess.PIPE, stderr=theirs)
    os.close(theirs)
    shown = ""
    with contextlib.suppress(OSError):  # which is how a terminal ends
        while part := os.read(ours, 4096):
            shown += part.decode()
    os.close(ours)
    assert done.stdout == b"4\n"
    assert " calls in " in shown
    assert shown.endswith("\r\033[K")
