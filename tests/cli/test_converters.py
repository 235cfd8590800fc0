"""Formats that other programs convert, and the lesser-known forms of those that are read here."""

import decimal
import gzip
import json
import os
import shutil
import struct
import subprocess
import sys
from pathlib import Path

import laspy
import numpy as np
import pandas as pd
import pyarrow.parquet
import pye57
import pytest
import shapely
import trimesh
import xlwt
from support import DATA, hull, run
from support.tables import CLOUD, columns_of, corners_of, read

TOOLS = {**os.environ, "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
FINE = np.random.default_rng(1).normal(size=(30, 3)) * (1e-7, 1, 1e6)


def only(tmp_path, *programs):
    """An environment that has no other programs."""
    (tmp_path / "bin").mkdir()
    for name in programs:
        (tmp_path / "bin" / name).symlink_to(shutil.which(name, path=TOOLS["PATH"]))
    return {"PATH": str(tmp_path / "bin")}


def write_laz(path):
    header = laspy.LasHeader(point_format=6, version="1.4")
    header.scales, header.offsets = [1e-4] * 3, [5, 6, 7]
    data = laspy.LasData(header)
    data.xyz = CLOUD
    data.write(path)
    return data.xyz


def write_e57(path):
    with pye57.E57(str(path), mode="w") as file:
        for shift, part in enumerate(np.split(CLOUD.astype("f4").astype("f8"), 2)):
            fields = {f"cartesian{axis}": part[:, i].copy() for i, axis in enumerate("XYZ")}
            file.write_scan_raw(
                fields, rotation=np.array([1.0, 0, 0, 0]), translation=np.array([8.0 * shift, 0, 0])
            )
    return CLOUD.astype("f4") + np.repeat([[0, 0, 0], [8.0, 0, 0]], len(CLOUD) // 2, axis=0)


def write_parquet(path):
    frame = pd.DataFrame(FINE[:, ::-1], columns=list("zyx"), index=np.arange(30)[::-1] ** 2)
    frame.assign(name="a,b").to_parquet(path)
    return FINE


def write_xlsx(path):
    pd.DataFrame(CLOUD).to_excel(path, startrow=2, startcol=1)
    return CLOUD


def write_xls(path):
    book = xlwt.Workbook()
    book.add_sheet("about").write(0, 0, "nothing")
    sheet = book.add_sheet("points")
    for (row, column), value in np.ndenumerate(FINE):
        sheet.write(row, column, value)
    book.save(path)
    return FINE


def write_scene(path):
    """Two instances: one is hardly moved, and one is moved far, inside a node that turns it."""
    mesh = trimesh.Trimesh(FINE[:, [1]] * CLOUD[:30], np.arange(30).reshape(-1, 3), process=False)
    near, far, turn = np.eye(4), np.eye(4), np.eye(4)[[1, 2, 0, 3]]
    near[0, 3], far[1, 3] = 2**-9, 2**22
    scene = trimesh.Scene()
    scene.add_geometry(mesh, "near", "part", transform=near)
    scene.graph.update("turn", matrix=turn)
    scene.graph.update("far", "turn", matrix=far, geometry="part")
    if path.suffix == ".glb":
        scene.export(path)
    else:
        for name, data in trimesh.exchange.gltf.export_gltf(scene).items():
            (path if name.endswith("gltf") else path.parent / name).write_bytes(data)
    points = np.c_[mesh.vertices.astype("f4"), np.ones(30)]
    return np.r_[points @ near.T, points @ (turn @ far).T][:, :3]


def write_gis(path):
    """With attributes that are named as coordinates."""
    geometry = {"type": "MultiPoint", "coordinates": FINE[:, :2].tolist()}
    feature = {"type": "Feature", "properties": {"x": 1, "y": 2}, "geometry": geometry}
    subprocess.run(["ogr2ogr", path, json.dumps(feature)], check=True)
    return FINE[:, :2]


WRITERS = {
    "laz": write_laz,
    "e57": write_e57,
    "parquet": write_parquet,
    "xlsx": write_xlsx,
    "xls": write_xls,
    "glb": write_scene,
    "gltf": write_scene,
    "shp": write_gis,
    "gpkg": write_gis,
    "fgb": write_gis,
}


@pytest.mark.parametrize("kind", WRITERS)
def test_every_bit_is_kept_whatever_the_name(tmp_path, kind):
    points = WRITERS[kind](tmp_path / f"plain.{kind}")
    np.save(tmp_path / "points.npy", points)
    corners = read(tmp_path / "points.npy")[0]
    name = "-o x; echo $HOME `id` 'é\" *"
    for path in tmp_path.glob("plain.*"):
        path.rename(tmp_path / (name + path.suffix))
    (tmp_path / "scratch").mkdir()
    (tmp_path / "numpy.py").write_text("raise SystemExit(9)")
    env = {**TOOLS, "TMPDIR": str(tmp_path / "scratch")}
    assert read(f"./{name}.{kind}", cwd=tmp_path, env=env) == (corners, "")
    data = (tmp_path / f"{name}.{kind}").read_bytes()
    if kind not in ("shp", "gltf"):
        assert read(stdin=gzip.compress(data), env=env)[0] == corners
    assert (
        "install one: "
        in run("hull", tmp_path / f"{name}.{kind}", env=only(tmp_path), status=2).stderr
    )
    (tmp_path / f"{name}.{kind}").write_bytes(data[: len(data) // 2])
    assert f".{kind}: " in run("hull", tmp_path / f"{name}.{kind}", env=env, status=2).stderr
    assert not list((tmp_path / "scratch").iterdir())


def test_the_laspy_command_is_enough(tmp_path):
    points = write_laz(tmp_path / "a.laz")
    assert read(tmp_path / "a.laz", env=only(tmp_path, "laspy"))[0] == corners_of(points)


def test_a_converter_can_open_no_socket(tmp_path):
    env = only(tmp_path)
    script = tmp_path / "bin/assimp"
    script.write_text(f"#!{sys.executable}\nimport socket\nsocket.socket()\n")
    script.chmod(0o755)
    assert "Permission denied" in run("hull", DATA / "other/tri.gltf", env=env, status=2).stderr


def test_all_layers_of_a_geopackage(tmp_path):
    for name, wkt in ("a", "POINT (0 0)"), ("b", '"LINESTRING (4 0, 0 3)"'), ("c", ""):
        (tmp_path / f"{name}.csv").write_text(f"id,{'WKT' if wkt else 'note'}\n1,{wkt}\n")
        subprocess.run(["ogr2ogr", "-append", "all.gpkg", f"{name}.csv"], cwd=tmp_path, check=True)
    assert hull(tmp_path / "all.gpkg")["area"] == 6


def test_a_scene_can_be_verified(tmp_path):
    mesh = trimesh.creation.box()
    mesh.export(tmp_path / "box.glb", include_normals=True)
    run("verify", tmp_path / "box.glb", tmp_path / "box.glb")


def test_kinds_of_parquet(tmp_path):
    flat = CLOUD[:, :2]
    geo = {"geo": json.dumps({"primary_column": "g"})}
    for table in (
        pyarrow.table({"g": shapely.to_wkb(shapely.points(flat))}, metadata=geo),
        pyarrow.table({"at": [{"lat": y, "lon": x} for x, y in flat]}),
        pyarrow.table(
            {axis: [decimal.Decimal(f"{x:.4f}") for x in flat[:, i]] for i, axis in enumerate("xy")}
        ),
        pyarrow.table({axis: [*map(str, flat[:, i]), None] for i, axis in enumerate("xy")}),
    ):
        pyarrow.parquet.write_table(table, tmp_path / "a.parquet")
        np.testing.assert_allclose(
            read(tmp_path / "a.parquet", env=TOOLS)[0], corners_of(flat), 1e-15
        )


def test_a_workbook_says_which_sheet(tmp_path):
    with pd.ExcelWriter(tmp_path / "a.xlsx") as book:
        for name in "one", "two":
            pd.DataFrame(CLOUD, columns=list("xyz")).to_excel(book, sheet_name=name)
    assert 'the sheet "one", the first of 2' in read(tmp_path / "a.xlsx", env=TOOLS)[1]


@pytest.mark.parametrize("name", ["las1.5.las", "las_legacy.las", "n_rec.npy", "trail.gz"])
def test_six_points(name):
    result = hull(DATA / "other" / name)
    assert (result["points"], result["volume"]) == (6, pytest.approx(59.96875))


@pytest.mark.parametrize("align", [False, True])
def test_records(tmp_path, align):
    for fields, columns in (
        ([("name", "U3"), ("z", "<f8"), ("ok", "?"), ("y", "<f8"), ("x", "<f8")], ["x", "y", "z"]),
        ([("id", "u1"), ("when", "M8[s]"), ("xyz", ">f8", (3,))], ["xyz.0", "xyz.1", "xyz.2"]),
    ):
        records = np.zeros(len(CLOUD), np.dtype(fields, align=align))
        for name, values in {"xyz": CLOUD, **dict(zip("xyz", CLOUD.T, strict=True))}.items():
            if name in records.dtype.names:
                records[name] = values
        np.save(tmp_path / "a.npy", records)
        assert read(tmp_path / "a.npy") == (corners_of(CLOUD), "")
        assert columns_of("hull", tmp_path / "a.npy") == columns


def test_pdb_columns_may_touch():
    points = [[-100.125, -200.25, -300.5], [1000, 2000, 3000], [0, 0, 1], [0, 1, 0]]
    atoms = "".join(
        f"HETATM{i:5}  O   HOH A{i:4}    {x:8.3f}{y:8.3f}{z:8.3f}  1.00  0.00\n"
        for i, (x, y, z) in enumerate(points)
    )
    assert read(stdin=f"REMARK 1 2 3\n{atoms}TER\nCONECT    1    2    3\nEND\n") == (
        sorted(points),
        "",
    )


def test_geojson_keeps_its_crs():
    path = DATA / "other/geojson_crs.geojson"
    for command in "hull", "delaunay":
        written = json.loads(run(command, path, "--format=geojson").stdout)
        assert written["crs"] == json.loads(path.read_text())["crs"]


@pytest.mark.parametrize(
    ("data", "name"),
    [
        ((DATA / "other/esri_grid.asc").read_bytes(), "Esri grid"),
        (b"NCOLS 2\nNROWS 1\n1 2\n", "Esri grid"),
        (b"%%MatrixMarket matrix coordinate real general\n2 2 1\n1 1 5\n", "Matrix Market"),
        (b"data_1ABC\n#\nloop_\n1 2 3\n", "CIF"),
        (b"$MeshFormat\n4.1 0 8\n", "Gmsh"),
        (b"ITEM: TIMESTEP\n0\n", "LAMMPS"),
        (b"PK\3\4" + struct.pack("26x") + b"a.csv", "ZIP"),
    ],
)
def test_a_known_format_is_refused_by_name(data, name):
    assert name in run("hull", stdin=data, status=2).stderr


def test_floats_in_text_are_floats_to_verify():
    assert "float" in run("verify", DATA / "other/fa.ply", DATA / "other/fb.off").stderr


def test_a_blank_last_line_is_no_culprit():
    test = "--test", '[ "$1" -lt 5 ]', "--error-rate=0"
    done = run("search", DATA / "other/trailing_blank_line.txt", *test)
    assert (done.stdout, "no line fails" in done.stderr) == ("", True)
