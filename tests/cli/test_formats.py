"""Files that other programs wrote give their points; damaged ones say where and why not."""

import bz2
import gzip
import io
import json
import lzma
import struct

import laspy
import numpy as np
import plyfile
import pypcd4
import pytest
import shapely
import trimesh
from support import FLAT, SOLID, error_of, hull, points_of, run

TRIANGLES = [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]]


def ply(kind, encoding):
    """Faces first, and the coordinates out of order among other properties."""
    fields = [("red", "u1"), ("z", kind), ("x", kind), ("y", kind)]
    vertex = np.array([(9, z, x, y) for x, y, z in SOLID], dtype=fields)
    face = np.array([([0, 1, 2],), ([1, 2, 3],)], dtype=[("vertex_indices", "i4", (3,))])
    elements = [plyfile.PlyElement.describe(face, "face")]
    elements.append(plyfile.PlyElement.describe(vertex, "vertex"))
    order = "=" if encoding == "ascii" else encoding
    stream = io.BytesIO()
    plyfile.PlyData(elements, encoding == "ascii", order, comments=["a test"]).write(stream)
    return stream.getvalue()


@pytest.mark.parametrize("encoding", ["ascii", "<", ">"])
@pytest.mark.parametrize("kind", ["f4", "f8", "i1", "i2", "i4"])
def test_ply(kind, encoding):
    assert points_of(ply(kind, encoding)) == SOLID


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"vertex 4", b"vertex 5", 'in:17: the file ends after 4 of its 5 "vertex" elements'),
        (b"vertex 4", b"vertex 3", "in:17: there are more lines than the header declares"),
        (b"9 1 4 0", b"9 1 4", 'in:15: the line ends before property "y"'),
        (b"9 1 4 0", b"9 1 4 0 0", "in:15: there are more values"),
        (b"9 1 4 0", b"9 1 four 0", 'in:15: column 3 is "four"'),
        (b"3 1 2 3", b"-3 1 2 3", 'in:13: "face" element 1 has a list of length -3'),
        (b"float z", b"real z", 'in:8: "real" is not a PLY type'),
        (b"element vertex", b"element point", 'no properties of an element "vertex"'),
    ],
)
def test_bad_ply(tmp_path, old, new, message):
    assert message in error_of(tmp_path, ply("f4", "ascii").replace(old, new))


def npy(array, version=None):
    stream = io.BytesIO()
    np.lib.format.write_array(stream, array, version)
    return stream.getvalue()


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("kind", ["<f8", ">f8", "<f4", ">f4", "<i8", ">i2", "i1"])
def test_npy(kind, order):
    for version in (1, 0), (2, 0), (3, 0):
        assert points_of(npy(np.array(SOLID, kind, order=order), version)) == SOLID


@pytest.mark.parametrize(
    ("array", "message"),
    [
        (np.zeros(6), "shape is (6,)"),
        (np.zeros((2, 2, 3)), "shape is (2, 2, 3)"),
        (np.zeros((2, 0)), "needs 2 coordinates"),
        (np.zeros((2, 2), complex), "'<c16'"),
        (np.array([[0, 0], [1, np.inf]]), "point 1 is infinite in column 2"),
    ],
)
def test_bad_npy(tmp_path, array, message):
    assert message in error_of(tmp_path, npy(array))


@pytest.mark.parametrize("form", ["npy", "ply"])
def test_the_first_infinite_point_is_named_among_many(tmp_path, form):
    points = np.zeros((300_000, 2), "<f4")
    points[[140_000, 140_001, 299_999], [1, 0, 0]] = np.inf
    head = b"ply\nformat binary_little_endian 1.0\nelement vertex 300000\n"
    head += b"property float x\nproperty float y\nend_header\n"
    data = npy(points) if form == "npy" else head + points.tobytes()
    assert "point 140000 is infinite in column 2" in error_of(tmp_path, data)


def mesh(form):
    data = trimesh.Trimesh(SOLID, TRIANGLES, process=False).export(file_type=form)
    return data if isinstance(data, bytes) else data.encode()


def las(version, point_format, shift=(0, 0, 0)):
    header = laspy.LasHeader(version=version, point_format=point_format)
    header.scales, header.offsets = [0.25, 0.5, 0.125], shift
    header.vlrs.append(laspy.VLR("ours", 1, record_data=b"some bytes"))
    data = laspy.LasData(header)
    data.xyz = np.add(SOLID, shift)
    stream = io.BytesIO()
    data.write(stream)
    return stream.getvalue()


def pcd(encoding, points=SOLID):
    """Enough rows that packing pays, and fields of several sizes."""
    table = np.array([[7, z, x, y] for x, y, z in points * 20], float)
    types = np.uint8, np.float64, np.float32, np.float32
    cloud = pypcd4.PointCloud.from_points(table, ("label", "z", "x", "y"), types)
    stream = io.BytesIO()
    cloud.save(stream, pypcd4.Encoding(encoding))
    assert f"DATA {encoding}\n".encode() in stream.getvalue()
    return stream.getvalue()


SAMPLES = {
    "obj": mesh("obj"),
    "off": mesh("off"),
    "text.stl": mesh("stl_ascii"),
    "stl": mesh("stl"),
    "solid.stl": b"solid" + mesh("stl")[5:],
    "ply": ply("f4", "<"),
    "npy": npy(np.array(SOLID, "f4")),
    "las": las("1.4", 6),
    "text.pcd": pcd("ascii"),
    "pcd": pcd("binary"),
    "packed.pcd": pcd("binary_compressed"),
    "pts": b"3\n0 0 0 -9 1 2 3\n4 0 1 -9 1 2 3\n0 3 0 -9 1 2 3\n1\n-1 -1 100 -9 1 2 3\n",
    "xyz": b"4\nan atom each\nH 0 0 0\nO 4 0 1\nC 0 3 0\nFe -1 -1 100\n",
    "wkt": shapely.MultiPoint(SOLID).wkt.encode(),
    "geojson": shapely.to_geojson(shapely.LineString(SOLID)).encode(),
}


@pytest.mark.parametrize("name", SAMPLES)
def test_content_tells_the_format_in_a_file_or_a_pipe_packed_or_not(tmp_path, name):
    data = SAMPLES[name]
    halves = gzip.compress(data[:30]) + gzip.compress(data[30:])
    for packed in data, gzip.compress(data), halves:
        assert sorted(points_of(packed, "--dim", 3)) == sorted(SOLID)
        for path in tmp_path / f"A.{name.upper()}", tmp_path / "misnamed.txt":
            path.write_bytes(packed)
            assert sorted(points_of("", path, "--dim", 3)) == sorted(SOLID)


@pytest.mark.parametrize("name", ["obj", "off", "text.stl", "text.pcd", "pts", "wkt", "geojson"])
def test_all_text_formats_share_the_decoder(name):
    text = SAMPLES[name].decode()
    for saved in text.replace("\n", "\r\n").encode("utf-16"), text.encode("utf-8-sig"):
        assert sorted(points_of(saved, "--dim", 3)) == sorted(SOLID)


def test_files_of_all_formats_give_one_hull(tmp_path):
    for name, data in SAMPLES.items():
        (tmp_path / f"a.{name}").write_bytes(data)
    result = hull(*sorted(tmp_path.iterdir()), "--dim", 3)
    assert result["points"] == 9 * 4 + 3 * 12 + 3 * 80
    assert result["vertices"] == [0, 1, 2, 3]


@pytest.mark.parametrize(
    "name", ["stl", "text.stl", "ply", "npy", "las", "pcd", "packed.pcd", "wkt", "geojson"]
)
def test_a_cut_file_is_refused(tmp_path, name):
    data = SAMPLES[name].rstrip(b"\n")
    end = len(data) if name != "text.stl" else data.rindex(b"endsolid") + len("endsolid")
    for size in [*range(12, end, 7), end - 1]:
        error = error_of(tmp_path, data[:size], name=f"in.{name}")
        assert error.startswith(f"surehull: in.{name}:")
    packed = gzip.compress(data)
    assert "in: the gzip data is cut short" in error_of(tmp_path, packed[:-3])
    assert "in: the gzip data is damaged" in error_of(tmp_path, packed[:-8] + bytes(8))


@pytest.mark.parametrize(
    ("version", "point_format"), [("1.1", 1), ("1.2", 0), ("1.2", 3), ("1.3", 5), ("1.4", 10)]
)
def test_las(version, point_format):
    shift = [5e5, 4e6, -100]
    data = las(version, point_format, shift)
    assert points_of(data) == np.add(SOLID, shift).tolist()
    if version == "1.1":
        assert points_of(data[:25] + b"\0" + data[26:]) == points_of(data)


@pytest.mark.parametrize("encoding", ["ascii", "binary", "binary_compressed"])
def test_a_missing_point_of_a_pcd_is_skipped(encoding):
    result = hull(stdin=pcd(encoding, [[np.nan] * 3, *SOLID]))
    assert (result["skipped"], result["vertices"]) == (20, [1, 2, 3, 4])


@pytest.mark.parametrize(
    "data",
    [
        "mtllib a.mtl\no a\nv 0 0 0 1\nvn 9 9 9\nv 4 0 1 .5 .5 .5\nvt 9 9\nv 0 3 \\\n0\n"
        "f 1/1/1 2//1 -1\nv -1 -1 100 # last\n",
        "OFF4 0 0\n0 0 0\n4 0 1\n\n0 3 0\n-1 -1 100\n",
        "# a remark\nCOFF\n4 1 0\n0 0 0 9 9 9 9\n4 0 1 9 9 9 9\n0 3 0 9 9 9 9\n-1 -1 100 9 9 9 9\n"
        "3 0 1 2 255 0 0\n",
        b"OFF BINARY\n" + struct.pack(">3i12f", 4, 0, 0, *np.ravel(SOLID)),
        "SRID=4326;LINESTRING ZM (0 0 0 9, 4 0 1 9)\nPOINT EMPTY\nmultipointz((0 3 0),(-1 -1 100))",
    ],
)
def test_what_exporters_write(data):
    assert points_of(data) == SOLID


CORNERS = [corner[:2] for corner in FLAT]
GEOMETRIES = [
    shapely.MultiPoint(CORNERS),
    shapely.LineString(CORNERS),
    shapely.Polygon(CORNERS, [[(1, 1), (2, 1), (1, 2)]]),
    shapely.MultiLineString([CORNERS[:2], CORNERS[1:]]),
    shapely.MultiPolygon([shapely.Polygon(CORNERS)]),
    shapely.GeometryCollection([shapely.Point(CORNERS[0]), shapely.LineString(CORNERS[1:])]),
]


@pytest.mark.parametrize("geometry", GEOMETRIES, ids=lambda geometry: geometry.geom_type)
def test_every_geometry(geometry):
    assert points_of(geometry.wkt) == FLAT
    high = json.loads(shapely.to_geojson(shapely.force_3d(geometry, 7)))
    feature = {"properties": {"coordinates": [99, 99]}, "geometry": high, "type": "Feature"}
    features = [{"type": "Feature", "geometry": None}, feature]
    collection = {"type": "FeatureCollection", "bbox": [-9, -9, 9, 9], "features": features}
    for text in json.dumps(high), json.dumps(collection), f"\x1e{json.dumps(feature)}\n" * 2:
        assert points_of(text) == FLAT
        assert points_of(text, "--dim", 3) == [[*corner, 7] for corner in CORNERS]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("v 1 2 3\nv 1 2\n", "in:2: a vertex needs 3 coordinates, but has 2"),
        ("v 1 2 3\nw 1 2 3\n", 'in:2: "w" is not an OBJ keyword'),
        ("OFF\n1 0 0\n1 2 3\n4 5 6\n", "in:4: there are more lines than the header declares"),
        ("5\n1 2 3 4\n1.5 2 3 4\n", "in:3: the file ends after 2 of its 5 points"),
        ("POINT (1 2)\nLINESTRING (1 2, 3 4 5)", "in:2: byte 23 of the line: a position has 3"),
        ("CIRCULARSTRING (0 0, 1 1, 2 0)", "an arc bulges beyond its points"),
        ('{"type": "Topology", "arcs": []}', "ogr2ogr"),
        ('{"type": "Point",\n"coordinates": [1, x]}', "in:2: byte 20 of the line"),
        (SAMPLES["las"] + bytes(30), "declares 4 points, but the file has room for 5"),
        (SAMPLES["text.pcd"].replace(b"POINTS 80", b"POINTS 79"), "more lines than the header"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_damage_is_named(tmp_path, data, message):
    assert message in error_of(tmp_path, data)


@pytest.mark.parametrize(
    ("name", "data", "advice"),
    [
        ("a.txt", bz2.compress(b"1 2\n"), "bzip2 -dc"),
        ("a.txt", lzma.compress(b"1 2\n"), "xz -dc"),
        ("a.ods", b"PK\3\4" + bytes(40), "as CSV"),
        ("a.KML", b"<kml></kml>", "ogr2ogr"),
        ("a.dxf", b"0\nSECTION\n", "STL or OBJ"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_format_that_is_not_read_gets_advice(tmp_path, name, data, advice):
    error = error_of(tmp_path, data, name=name)
    assert f"{name}: the file is " in error
    assert advice in error


def test_the_format_can_be_given():
    text = "3\n2 0 0\n0 1 0\n0 0 1\n"
    assert hull("--input-format", "pts", stdin=text)["points"] == 3
    assert "does not start as LAS" in run("hull", "--input-format=las", stdin=text, status=2).stderr
