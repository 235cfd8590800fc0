"""Small valid inputs, from which each fuzzer starts."""

import gzip
import io
import struct

import numpy as np

POINTS = np.random.default_rng(0).integers(-50, 50, size=(12, 3)) / 4
FLOATS = POINTS.astype("<f4").tobytes()


def rows(pattern: str = "{} {} {}\n") -> bytes:
    return "".join(pattern.format(*point) for point in POINTS).encode()


def npy(array: np.typing.ArrayLike) -> bytes:
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


def ply(encoding: str, faces: int) -> bytes:
    return (
        f"ply\nformat {encoding} 1.0\nelement vertex 12\n"
        "property float x\nproperty float y\nproperty float z\n"
        f"element face {faces}\nproperty list uchar int vertex_indices\nend_header\n"
    ).encode()


def pcd(encoding: str) -> bytes:
    return (
        "# .PCD v0.7\nFIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nCOUNT 1 1 1\nWIDTH 12\nHEIGHT 1\n"
        f"POINTS 12\nDATA {encoding}\n"
    ).encode()


def lzf() -> bytes:
    """Sixteen bytes as they are, and then 128 copied from before."""
    packed = b"\x0f" + FLOATS[:16] + b"\xe0\x77\x0f"
    return struct.pack("<II", len(packed), 144) + packed


def las(minor: int) -> bytes:
    size = 375 if minor == 4 else 227
    header = bytearray(b"LASF".ljust(size, b"\0"))
    header[24:26] = 1, minor
    struct.pack_into("<HIIBHI", header, 94, size, size, 0, 0, 20, 12)
    struct.pack_into("<6d", header, 131, 0.25, 0.25, 0.25, 1, 2, 3)
    return bytes(header) + b"".join(struct.pack("<3i8x", *row) for row in (4 * POINTS).astype(int))


TRIANGLES = b"".join(bytes(12) + FLOATS[i : i + 36] + bytes(2) for i in range(0, 144, 36))
FACET = b"facet normal 0 0 1\nouter loop\n" + rows("vertex {} {} {}\n") + b"endloop\nendfacet\n"


def chunk(kind: int, body: bytes) -> bytes:
    return struct.pack("<2I", kind, len(body)) + body


def scene_dump() -> bytes:
    def node(children: bytes) -> bytes:
        counts = struct.pack("<4I", bool(children), 1, 0, 0)
        return chunk(0x123C, bytes(4) + np.eye(4, dtype="<f4").tobytes() + counts + children)

    mesh = struct.pack("<6I", 4, 12, 1, 0, 0, 1) + POINTS.astype("<f4").tobytes()
    scene = struct.pack("<2I20x", 0, 1) + node(node(b""))
    scene += chunk(0x1237, mesh + struct.pack("<4H", 3, 0, 1, 2))
    return b"ASSIMP.binary-dump.".ljust(512, b"\0") + chunk(0x1239, scene)


FILES = {
    "table": [
        rows(),
        b"Survey\nname;x;y;z\n;m;m;m\n" + rows('"a\r\nb";{};{};{}\r\n').replace(b".", b","),
        b"# lon lat\n" + rows("{} {} # c\n"),
        b"id,x,y\n" + rows("a,{},{}\n") + b"Total,%g,%g\n" % tuple(POINTS.sum(axis=0)[:2]),
        b"id,wkt\n" + rows('1,"POINT ({} {})"\n'),
        b",0,1,2\n" + rows("7,{},{},{}\n"),
        b"% t [s] pos_x pos_y z_m\n12\n" + rows("1 {} {} {}\n"),
        b'"stop_lat" "stop_lon"\n' + rows('"1" {} {}\n') + b'"2" NA 3\n',
        b"12 2\n" + rows("{} {}\n"),
        rows().decode().encode("utf-16"),
        gzip.compress(rows(), mtime=0),
    ],
    "pts": [
        (b"12\n" + rows("{} {} {} 7\n")) * 2,
        b"12\n" + rows(),
        b"12\nwater\n" + rows("O {} {} {}\n"),
    ],
    "json": [
        b"[" + rows("[{}, {}, {}],") + b"[0, null, 0]]",
        rows('{{"id": "a", "at": {{"x": {}, "y": {}}}}}\n'),
        b'{"columns": ["y", "x"], "data": [' + rows("[{}, {}],") + b"[0, 0]]}",
        b'{"x": {"0": 1, "1": 2}, "y": %a}' % POINTS[:, 1].tolist(),
        b"p = array([" + rows("(np.float64({}), {})\n") + b"], dtype=float32)",
        b"[" + rows("{} {};") + b"]",
    ],
    "pdb": [b"MODEL 1\n" + rows("ATOM      1  CA  ALA A   1    {:8.3f}{:8.3f}{:8.3f}\n")],
    "assbin": [scene_dump()],
    "qhull": [b"3 rbox\n12\n" + rows(), b"3\n12 " + rows("{}\n{} {} ")],
    "obj": [b"mtllib a\n" + rows("v {} {} \\\n{}\n") + b"f 1/1 2//2 -1\n", rows("v {} {} {}\n")],
    "stl": [b"solid a\n" + FACET + b"endsolid a\n", struct.pack("<80xI", 4) + TRIANGLES],
    "off": [
        b"OFF\n12 1 0\n" + rows() + b"3 0 1 2\n",
        b"OFF BINARY\n"
        + struct.pack(">3I", 12, 1, 0)
        + POINTS.astype(">f4").tobytes()
        + struct.pack(">5I", 3, 0, 1, 2, 0),
    ],
    "ply": [
        ply("ascii", 0) + rows(),
        ply("ascii", 1) + rows() + b"3 0 1 2\n",
        ply("binary_little_endian", 9) + FLOATS + struct.pack("<B3i", 3, 0, 1, 2) * 9,
    ],
    "pcd": [pcd("ascii") + rows(), pcd("binary") + FLOATS, pcd("binary_compressed") + lzf()],
    "las": [las(2), las(4)],
    "npy": [
        npy(POINTS),
        npy(np.asfortranarray(POINTS.astype(">i2"))),
        npy(np.ones(12, [("name", "S2"), ("id", "u1"), ("xyz", "<f4", (3,))])),
    ],
    "geojson": [
        b'{"crs": {"a": "b c"},'
        b'"type":"FeatureCollection","features":[{"type":"Feature","properties":{"a":[null,"\\u00e9"]},'
        b'"geometry":{"coordinates":[[' + rows("[{},{},{}],") + b'[0,0,0]]],"type":"Polygon"}}]}'
    ],
    "wkt": [
        b"SRID=4;GEOMETRYCOLLECTION Z(POLYGON Z((" + rows("{} {} {},") + b"0 0 0)),POINT EMPTY)"
    ],
}


def seeds() -> dict[str, list[bytes]]:
    """By the name of the fuzzer; a format's name stands for fuzz/read.c on that format."""
    options = [bytes([what, how]) for what, how in ((0, 0), (0, 7), (3, 8), (5, 0))]
    by_format = {
        name: [file + ending for file in files for ending in options]
        for name, files in FILES.items()
    }
    return {
        **by_format,
        "read": [seed for some in by_format.values() for seed in some],
        "numbers": [b"-1.5e-3", b"2.4703282292062327e-324", b"1.234,5", b"9007199254740993.0001"],
        "journal": [
            b"\1",
            b"\1" + b"0 0 0 1 0 0 3 1\n1 0 4 2 0 0 0 1\n",
            b"\0surehull journal 1\n",
        ],
        "replies": [
            bytes([task, 9, 2, formed]) + (b"\0" * 20 + b"\xff" if formed else b"1\n0\n" * 99)
            for task in range(8)
            for formed in (0, 49)
        ],
        "hull": [bytes([route]) + FLOATS[route : 60 + route] for route in range(8)],
    }
