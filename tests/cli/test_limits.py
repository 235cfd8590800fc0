"""Large input in little memory, and hostile input refused in it.

Time is held by a limit on processor seconds, which a busy machine does not use up.
"""

import gzip
import json
import resource
import struct
import subprocess
import sys

import numpy as np
import pytest
from support import BUILD, ROOT, hull, run

sys.path.insert(0, str(ROOT / "fuzz"))
from seeds import FILES, seeds

MIB = 2**20
PEAK = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, file=sys.stderr)
"""


def test_forty_million_points_pass_through_a_pipe():
    block = run("generate", "ball", 10_000).stdout.encode()
    command = [sys.executable, "-c", PEAK, BUILD / "surehull", "hull", "--threads", "2"]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen([*command, "--format", "json"], **pipes) as child:
        for _ in range(4000):
            child.stdin.write(block)
        output, peak = child.communicate(b"0 0 1.01\n")
    result, once = json.loads(output), hull(stdin=block + b"0 0 1.01\n")
    assert result["points"] == 40_000_001
    assert result["vertices"] == [*once["vertices"][:-1], 40_000_000]
    assert result["volume"] == once["volume"]
    assert int(peak) < 200 * 1024


@pytest.mark.parametrize("form", ["facets", "svg"])
def test_blocks_give_the_answer_of_one_call(tmp_path, form):
    points = np.random.default_rng(0).integers(-99, 99, size=(5_000_000, 3), dtype="i1")
    for folder, order in ("rows", "C"), ("columns", "F"):  # columns are loaded whole
        (tmp_path / folder).mkdir()
        np.save(tmp_path / folder / "a.npy", np.asarray(points // 3 * 2 + points % 2, order=order))
    streamed, whole = (run("hull", path, "--format", form) for path in tmp_path.glob("*/a.npy"))
    assert streamed.stdout == whole.stdout


def test_qhulls_text_is_counted_where_columns_are_picked():
    text = "3\n200001\n" + "1 2\n3 " * 200_000 + "4 5\n6"
    assert hull("--columns", "3,1", stdin=text)["vertices"] == [0, 200_000]
    assert "more numbers" in run("hull", "--dim", 2, stdin=text + " 7\n", status=2).stderr


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (1024 * MIB, 1024 * MIB))
    resource.setrlimit(resource.RLIMIT_CPU, (2, 2))  # a second on each of two threads


def bomb(head, filler):
    return gzip.compress(head) + gzip.compress(filler * (16 * MIB // len(filler))) * 256


def patched(data, offset, form, value):
    data = bytearray(data)
    struct.pack_into(form, data, offset, value)
    return data


HUGE = b"4000000000000"
HOSTILE = {
    "claims.ply": lambda: FILES["ply"][2].replace(b"vertex 12", b"vertex " + HUGE),
    "claims-text.ply": lambda: FILES["ply"][0].replace(b"vertex 12", b"vertex " + HUGE),
    "claims-faces.ply": lambda: FILES["ply"][2].replace(b"face 9", b"face " + HUGE),
    "claims.pcd": lambda: FILES["pcd"][1].replace(b" 12\n", b" " + HUGE + b"\n"),
    "claims-packed.pcd": lambda: patched(
        FILES["pcd"][2].replace(b" 12\n", b" 300000000\n"), -24, "<I", 3_600_000_000
    ),
    "claims.las": lambda: patched(FILES["las"][1], 247, "<Q", 2**60),
    "claims.stl": lambda: patched(FILES["stl"][1], 80, "<I", 2**32 - 1),
    "claims.off": lambda: FILES["off"][0].replace(b"12 1", HUGE + b" 1"),
    "claims.npy": lambda: FILES["npy"][0].replace(
        b"(12, 3), }" + b" " * 11, b"(" + HUGE + b", 3), }"
    ),
    "claims-columns.npy": lambda: FILES["npy"][1].replace(
        b"(12, 3), }" + b" " * 11, b"(" + HUGE + b", 3), }"
    ),
    "claims-header.npy": lambda: b"\x93NUMPY\2\0\xff\xff\xff\xff{",
    "claims.pts": lambda: HUGE + FILES["pts"][1][2:],
    "claims.qhull": lambda: FILES["qhull"][0].replace(b"\n12\n", b"\n" + HUGE + b"\n"),
    "claims-dimension.qhull": lambda: HUGE + b"\n1\n0 0 0\n",
    **{
        f"cut.{name}": lambda name=name: FILES[name][-1][:-20]
        for name in ("stl", "off", "ply", "pcd", "las", "npy", "geojson", "wkt", "table")
    },
    "deep.geojson": lambda: b'{"type":"Polygon","coordinates":' + b"[" * MIB,
    "deep-property.geojson": lambda: b'{"type":"Feature","properties":' + b'{"a":' * MIB,
    "deep.wkt": lambda: b"GEOMETRYCOLLECTION(" * MIB,
    **{f"long-{ord(c)}": lambda c=c: c.encode() * 40 * MIB for c in "1,a\n"},
    "long-row": lambda: b"x,y\n" + b"1," * 20 * MIB,
    "long-header.ply": lambda: b"ply\n" + b"element v 1\n" * 4 * MIB,
    "wide": lambda: b"1 " * 3 * MIB,
    "bomb-line.gz": lambda: bomb(b"", b"1"),
    "bomb-points.gz": lambda: bomb(b"", b"0 0\n"),
    "bomb-blanks.gz": lambda: bomb(b"", b"\n"),
    "bomb-comments.gz": lambda: bomb(b"", b"#\n"),
    "bomb-columns.gz": lambda: bomb(b"x,y\n", b","),
    "bomb-quote.gz": lambda: bomb(b'x,y,n\n1,2,"', b"a\n"),
    "bomb-zeros.gz": lambda: bomb(b"", b"\0"),
    "bomb-string.gz": lambda: bomb(b'{"type":"Feature","a":"', b"a"),
    "bomb-array.gz": lambda: bomb(b'{"type":"MultiPoint","coordinates":[', b"[0,0],"),
    "bomb-header.gz": lambda: bomb(b"ply\nelement vertex 1\n", b"property int x\n"),
    "bomb-fields.gz": lambda: bomb(b"# .PCD\n", b"FIELDS x y z\n"),
    "bomb-utf16.gz": lambda: bomb(b"\xff\xfe", "0 0\n".encode("utf-16le")),
}


@pytest.mark.parametrize("name", HOSTILE)
def test_a_hostile_file_is_refused(tmp_path, name):
    (tmp_path / name).write_bytes(HOSTILE[name]())
    done = run("hull", name, "--threads", 2, status=2, cwd=tmp_path, preexec_fn=capped)
    assert done.stderr.startswith(f"surehull: {name}:")


@pytest.mark.parametrize(
    ("head", "filler"),
    [
        ("", "1"),
        ("", " "),
        ("", "1 "),
        ("x,y\n", "1,"),
        ("ply\n", "a"),
        ("POINT(", "1"),
        ("[", "1"),
    ],
)
def test_an_endless_line_is_refused(head, filler):
    script = f"import os\nos.write(1, b{head!r})\nwhile True: os.write(1, b{filler!r} * 65536)"
    source = [sys.executable, "-c", script]
    with subprocess.Popen(source, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as writer:
        command = [BUILD / "surehull", "hull", "--threads", "2"]
        done = subprocess.run(command, stdin=writer.stdout, capture_output=True, preexec_fn=capped)
    assert done.returncode == 2
    assert done.stderr.startswith(b"surehull: standard input:")


def test_a_geometry_may_be_longer_than_other_rows():
    ring = "0 0,1 0,1 1," * MIB
    assert hull(stdin=f'id,wkt\n1,"POLYGON(({ring}0 1,0 0))"\n')["area"] == 1


@pytest.mark.parametrize("name", FILES)
def test_the_fuzzers_seeds_are_valid(name):
    for file in FILES[name]:
        flags = [] if name == "assbin" else ["--input-format", name]
        assert hull(*flags, stdin=file)["points"] >= 12


@pytest.mark.parametrize("name", seeds())
def test_every_cut_of_a_seed_passes_its_fuzzer(tmp_path, name):
    for number, seed in enumerate(seeds()[name]):
        for size in range(len(seed) - 2, -1, -1 if name in FILES and number % 4 == 1 else -97):
            (tmp_path / f"{number}-{size}").write_bytes(seed[:size] + seed[-2:])
    program = BUILD / "fuzz" / f"fuzz-{'read' if name in FILES else name}"
    env = {"FUZZ_FORMAT": name} if name in FILES else {}
    done = subprocess.run([program, *tmp_path.iterdir()], capture_output=True, env=env)
    assert done.returncode == 0, done.stderr[-300:]
