"""Text as people save it gives the right points, or says where and why it cannot."""

import gzip
import json
import subprocess

import pytest
from support import BUILD, FLAT, SOLID, error_of, hull, points_of, run


@pytest.mark.parametrize(
    "text",
    [
        "0 0\n4.5 0\n0 3\n",
        "0\t0\r\n4.5\t\t0\r\n0\t3",
        "0,0\r4.5,0\r0,3\r",
        "\ufeff0, 0,\n+45e-1,\t.0,\n\n,,\n0 ,3.,\n",
        "# a, comment\n  0   0  # first, of three\n4.5,0\n// more\n0\t3\t\n",
        "x,y\n0,0\n4.5,0\n0,3\n",
        "Y X\n0 0\n0 4.5\n3 0\n",
        ',"x","y"\n0,"0",0\n1,4.5,0\n2,0,3\n',
        'name,Latitude,Longitude,alt\n"a, ""b""",0,0,1\n"two\nlines",0,4.5,2\n5" nail,3,0,\n',
        "the name\tnote\tlon\tlat\nNew York, NY\t\t0\t0\nb\tc\t4.5\t0\n\t\t0\t3\n",
        "# id x y\n7 0 0\n8 4.5 0\n9 0 3\n",
        "x;y\n0;0\n4,5;0\n0;3\n",
        'sep=;\n"x";"y"\n"0";"0"\n"4,5";"0"\n"0";"3"\n',
        "x\ty\n0\t0\n4,5\t0\n0\t3\n",
        "x|y\n0|0\n4.5|0\n0|3\n",
        "Survey of 3 May 2021\n\nPoint,Easting (m),NORTHING (m)\nA,0,0\n\nB,4.5,0\nC,0,3\n",
        "x,y\nm,m\n0,0\n4.5,0\nx,y\n0,3\n",
        'id,WKT\n1,POINT (0 0)\n2,"LINESTRING (4.5 0, 0 3)"\n',
        "2 rbox 3 D2\n3\n0 0\n4.5 0\n0 3\n",
        "2\n3 0 0 4.5\n0 the rest is 1 comment\nremark\n0 3\n",
    ],
)
def test_2d_text(text):
    assert points_of(text) == FLAT
    assert not run("hull", stdin=text).stderr


@pytest.mark.parametrize(
    "text",
    [
        "0 0 0\n4 0 1\n0 3 0\n-1 -1 1e2\n",
        "z,r,x,y\n0,9,0,0\n1,9,4,0\n0,9,0,3\n100,9,-1,-1\n",
        "3\n4\n0 0 0 4 0 1\n0 3 0 -1 -1 100\n",
        "3 4\n0 0 0\n4 0 1\n0 3 0\n-1 -1 100\n",
    ],
)
def test_3d_text(text):
    assert points_of(text) == SOLID


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_any_encoding(encoding, end, pack):
    text = "Größen\nOrt;Länge;Breite\nKöln;0;0\nMünchen;4,5;0\n\nAue;0;3\n".replace("\n", end)
    assert points_of(pack(text.encode(encoding)), "--columns", "Länge,breite") == FLAT


@pytest.mark.parametrize(
    ("text", "advice", "flags", "first"),
    [
        ("x\ty\n1,234\t5\n", "--decimal", ["--decimal", "point"], [1234, 5]),
        ("x\ty\n1,234\t5\n", "--decimal", ["--decimal", "comma"], [1.234, 5]),
        ("1,5, 2,5\n", "--separator", ["--separator", "comma"], [1, 5, 2]),
        ("id,a,row\n7,8,9\n", "--columns", ["--columns", "a,row"], [8, 9]),
        ("a,1,2\nname,x,y\nb,3,4\n", "--skip 1", ["--skip", 1], [3, 4]),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(tmp_path, text, advice, flags, first):
    assert advice in error_of(tmp_path, text)
    assert points_of(text, *flags)[0][: len(first)] == first


def test_a_total_is_no_point():
    done = run("hull", "--format", "vertices", stdin="n,x,y\na,1,1\nb,4,1\nc,1,3\nTotal,6,5\n")
    assert done.stdout.split() == ["0", "1", "2"]
    assert "the last row is the total" in done.stderr
    assert hull(stdin="n,x,y\na,1,1\nb,4,1\nc,1,3\nTotal,6,9\n")["points"] == 4


def test_a_row_without_a_place_is_skipped():
    assert hull(stdin="n,x,y\na,,\nb,#N/A,7\nc,1,2\n")["vertices"] == [2]


def test_a_table_that_starts_like_qhull_text_keeps_its_first_point():
    assert hull(stdin="2 3\n0 0\n1 0\n0 1\n")["points"] == 4
    assert hull(stdin="3 2\n0 0\n1 0\n")["points"] == 3


def test_choosing_columns():
    text = "id,east,north,up\n1,0,0,0\n2,4,0,1\n3,0,3,0\n4,-1,-1,100\n"
    assert points_of(text, "--columns", "EAST,north,4") == SOLID
    assert points_of(text) == SOLID
    assert "no columns are named x and y" in run("hull", stdin="u,v\n1,2\n").stderr
    assert hull(stdin="id,u,v\n1,2,3\n")["columns"] == ["u", "v"]
    assert points_of("a 0 0\nb 0 4.5\nc 3 0\n", "--columns", "3,2") == FLAT
    assert points_of("0 0 7\n4.5 0 8\n0 3 9\n", "--dim", 2) == FLAT
    assert points_of("lat,lon,alt\n0,0,0\n0,4,1\n3,0,0\n-1,-1,100\n", "--dim", 3) == SOLID


def test_extra_columns_are_noted():
    text = "".join(f"{x} {y} {z} 255 0 0\n" for x, y, z in SOLID)
    assert points_of(text) == SOLID
    assert "taking the first three of 6 columns" in run("hull", stdin=text).stderr


def test_nan_is_skipped_and_keeps_its_index():
    done = run("hull", "--format", "vertices", stdin="nan 1\n0 0\n1 0\n2 NaN\n0 1\n")
    assert done.stdout.split() == ["1", "2", "4"]
    assert "skipped 2 points with a NaN" in done.stderr


@pytest.mark.parametrize("text", ["", "\n# nothing\n", "x,y,z\n", "3\n0\n", "nan nan\n"])
def test_no_points_is_no_error(text):
    assert hull(stdin=text)["dimension"] == -1


def test_files_are_joined(tmp_path):
    (tmp_path / "a").write_text("0 0\n1 1\n")
    assert hull(tmp_path / "a", "-", stdin="y,x\n0,5\n5,0\n")["vertices"] == [0, 2, 3]
    assert "a:1: these points are 2D but those before were 3D" in error_of(tmp_path, "0 0 0", "a")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0 0\n1 oops\n", 'in:2: column 2 is "oops", which is not a number'),
        ("0 oops\n1 1\n", 'in:1: column 2 is "oops"'),
        ("0.5f 1.5f\n1 1\n", 'in:1: column 1 is "0.5f"'),
        ("0 0 0\r\n\r\n1 1\r\n", "in:3: expected 3 columns, as in the first row, but found 2"),
        ("x,y\n1,2,3\n", "in:2: expected 2 columns, as in the header, but found 3"),
        ("1,2,3\n,x,3\n", 'in:2: column 2 is "x"'),
        ("0 0\n1e999 0\n", 'in:2: column 1 is "1e999", which is beyond the finite doubles'),
        ("0 0\n0x10 0\n", 'in:2: column 1 is "0x10"'),
        ("x;y\n1,5;2,5\n1.5;2\n", 'in:3: column 1 is "1.5", which is not a number where the'),
        ("1.5\n2.5\n", "in:1: a point needs 2 coordinates"),
        ('n,x,y\n"a,1,2\nb,3,4\n', "in:2: a quote is opened here and never closed"),
        ("x,y\n#DIV/0!,2\n", 'in:2: column 1 is "#DIV/0!", which is not a number'),
        ("n,x,y\n#1 Store,1,2\n", "in:2: this could be a comment or a point"),
        ("x,y,x\n1,2,3\n", 'in:1: two columns are named "x"'),
        ("2\n3\n0 0\n1 0\n", "in:4: the file ends after 2 of its 3 points"),
        ("2\n1\n0 0\n1 0\n", "in:4: there are more numbers than the 1 points declared"),
        ("2\n2\n0 0\n1 0o\n", 'in:4: column 2 is "0o"'),
        ("0 0\n1 1\n".encode("utf-16")[:-1], "in: the UTF-16 or UTF-32 text ends inside"),
        (b"0 0\n\0", "in: byte 4 is NUL"),
    ],
)
def test_bad_text(tmp_path, text, message):
    assert message in error_of(tmp_path, text)


def test_bad_requests_and_names(tmp_path):
    assert 'in:1: no column is named "q"' in error_of(tmp_path, "x,y\n", "--columns", "x,q")
    assert "in:1: there is no column 3" in error_of(tmp_path, "1 2\n", "--columns", "1,3")
    assert "in:1: a point needs 3 coordinates" in error_of(tmp_path, "1 2\n", "--dim", 3)
    assert "a.ply: the file does not start as" in error_of(tmp_path, "", name="a.ply")
    assert "absent: No such file" in run("hull", tmp_path / "absent", status=2).stderr
    assert "Is a directory" in run("hull", tmp_path, status=2).stderr


# Points on a parabola are all corners, so none can go astray unseen.
MANY = 60_000
LARGE = {
    "table": ("", "{0}.{2:060} {1}\r\n"),
    "csv": ("note,x,y\n", '"{2:060}\n1,2,3\n",{0},{1}\n'),
    "qhull": (f"2\n{MANY}\n", "{0}\r{1}.{2:060} "),
}


def large_text(layout, bad=()):
    """Longer than the first two windows of two threads."""
    head, row = LARGE[layout]
    return head + "".join(row.format(i, "1oops" if i in bad else i * i, 0) for i in range(MANY))


@pytest.mark.parametrize("layout", LARGE)
def test_large_text_from_a_file_or_a_pipe(tmp_path, layout):
    text = large_text(layout)
    (tmp_path / "in").write_bytes(text.encode())
    assert points_of(text, "--threads", 2) == [[i, i * i, 0] for i in range(MANY)]
    for threads in 1, 3:
        assert hull(tmp_path / "in", "--threads", threads)["vertices"] == list(range(MANY))


@pytest.mark.parametrize("layout", LARGE)
def test_the_first_error_in_large_text_wins(tmp_path, layout):
    text = large_text(layout, bad={40_000, 42_000, MANY - 1})
    line = {"table": 40_001, "csv": 120_002, "qhull": 40_004}[layout]
    for threads in 1, 3:
        assert f"in:{line}: column " in error_of(tmp_path, text, "--threads", threads)


def test_a_redirected_file_is_read_from_where_it_stands_to_its_end(tmp_path):
    (tmp_path / "in").write_text("not a point\n0 0\n1 0\n0 1\n")
    with open(tmp_path / "in", "rb", buffering=0) as file:
        file.seek(len("not a point\n"))
        command = [BUILD / "surehull", "hull", "-", "-", "--format", "json"]
        assert json.loads(subprocess.check_output(command, stdin=file))["points"] == 3
        assert file.read() == b""


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_wide_characters_of_every_length_and_broken_ones(tmp_path, encoding):
    name = "aé€😀\U0010ffff"
    text = f"\ufefflabel,{name},b\n" + f"{'😀' * 9},0,0\n" * 9000 + "q,4.5,0\nr,0,3\n"
    assert points_of(text.encode(encoding), "--columns", f"{name},b") == FLAT
    for half in "\ud83d", "\ude00":
        broken = f"{text}{half},1,1\n".encode(encoding, "surrogatepass")
        assert "is not that throughout" in error_of(tmp_path, broken, "--columns", f"{name},b")


@pytest.mark.parametrize(
    ("encoding", "name"), [("gbk", "经度"), ("big5", "經度"), ("mac_roman", "Länge")]
)
def test_a_column_is_found_in_a_legacy_code_page(encoding, name):
    data = f"{name},b\n0,0\n4.5,0\n0,3\n".encode(encoding)
    assert points_of(data, "--columns", f"{name},b") == FLAT
