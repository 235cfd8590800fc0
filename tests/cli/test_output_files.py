"""Output loses nothing of what it goes to."""

import os
import subprocess

import pytest
from support import ENVIRONMENT, SQUARE, run

RESULT = "3\n4\n1\n2\n"


def write(path):
    run("hull", "--format=vertices", "-o", path, stdin=SQUARE)


@pytest.mark.parametrize(
    "script",
    [
        "$hull /dev/stdout >> log",
        "$hull /dev/stderr 2>> log",
        "$hull /dev/fd/5 5>> log",
        "$hull /proc/self/fd/1 >> log",
        "ln -s /dev/stdout link; $hull link >> log",
        "{ echo old; $hull /dev/stdout; } > log",
        "$hull /dev/stdout | cat >> log",
        "mkfifo pipe; cat pipe >> log & $hull pipe; wait",
    ],
)
def test_a_log_is_added_to(tmp_path, script):
    (tmp_path / "log").write_text("old\n")
    (tmp_path / "in").write_text(SQUARE)
    env = {**ENVIRONMENT, "hull": "surehull hull in --format=vertices -o"}
    subprocess.run(["sh", "-ec", script], cwd=tmp_path, env=env, check=True)
    assert (tmp_path / "log").read_text() == "old\n" + RESULT


def test_links_stay_links(tmp_path):
    (tmp_path / "folder").mkdir()
    (tmp_path / "folder/near").symlink_to("../file")
    (tmp_path / "far").symlink_to("folder/near")
    write(tmp_path / "far")
    assert (tmp_path / "far").is_symlink()
    assert (tmp_path / "file").read_text() == RESULT
    (tmp_path / "file").write_text("something longer than the result")
    (tmp_path / "twin").hardlink_to(tmp_path / "file")
    run("hull", "-o", tmp_path / "twin", "--format=vertices", stdin="0 0\n1 bad\n", status=2)
    assert (tmp_path / "file").read_text().startswith("something")
    write(tmp_path / "twin")
    assert (tmp_path / "file").read_text() == RESULT


@pytest.mark.parametrize("mode", [0o600, 0o664, 0o2750])
def test_a_file_keeps_its_mode_and_owner(tmp_path, mode):
    path = tmp_path / "file"
    path.touch()
    if os.getuid() == 0:
        os.chown(path, 12, 34)
    path.chmod(mode)
    before = path.stat()
    write(path)
    after = path.stat()
    assert (after.st_mode, after.st_uid, after.st_gid) == (
        before.st_mode,
        before.st_uid,
        before.st_gid,
    )
