"""Tables as pandas, NumPy, R and GDAL write them give the hull of the clean one."""

import csv
import io
import itertools
import json
import subprocess

import numpy as np
import pandas as pd
import pytest
from support import DATA, hull, run
from support.tables import CLOUD, columns_of, corners_of, read

SOLID, FLAT = corners_of(CLOUD), corners_of(CLOUD[:, :2])
EXPECTED = list(
    csv.DictReader((DATA / "tables/expected.tsv").read_text().splitlines(), delimiter="\t")
)
SETTLED_BY = {  # the others are read rightly as they are
    "id_nohead_2d.csv": "--columns 2,3",
    "id_nohead_2d_4rows.csv": "--columns 2,3",
    "names_x_y_depth.csv": "--dim 3",
    "pnezd.csv": "--columns 3,2,4",
    "pnezd_gaps.csv": "--columns 3,2,4",
}


@pytest.mark.parametrize("case", EXPECTED, ids=[case["file"] for case in EXPECTED])
def test_known_faults(case):
    path, flags = DATA / "tables" / case["file"], SETTLED_BY.get(case["file"], "")
    assert flags in read(path)[1]
    corners = [[float(x) for x in corner.split()] for corner in case["vertices"].split(";")]
    assert read(path, *flags.split())[0] == sorted(corners)


def frames():
    shuffled = np.random.default_rng(0).permutation(200)[: len(CLOUD)]
    for names in None, ["x", "y", "z"], ["PC1", "PC2", "PC3"], ["X (m)", "Y (m)", "Z (m)"]:
        for index in None, shuffled, [f"p{i}" for i in shuffled]:
            yield pd.DataFrame(CLOUD, columns=names, index=index)


def test_pandas_csv():
    for frame, sep, options in itertools.product(
        frames(),
        ",;\t |",
        [
            {},
            {"index": False},
            {"index_label": False},
            {"index_label": "id"},
            {"quoting": csv.QUOTE_NONNUMERIC},
        ],
    ):
        text = frame.to_csv(sep=sep, decimal="," if sep == ";" else ".", **options)
        assert read(stdin=text)[0] == SOLID, text[:200]


def test_pandas_read_and_saved_again():
    text = pd.DataFrame(CLOUD, columns=["a", "b", "c"]).to_csv()
    for _ in range(3):
        text = pd.read_csv(io.StringIO(text)).to_csv()
        assert read(stdin=text)[0] == SOLID


def test_pandas_json_and_printing():
    for frame in frames():
        for orient in "records", "values", "split", "index", "table", "columns":
            is_by_number = orient in ("index", "columns")
            if not (
                is_by_number
                and (
                    frame.index[0] in map(str, frame.index)
                    or (frame.columns[0] == 0 and orient == "columns")
                )
            ):
                text = frame.to_json(orient=orient)
                assert read(stdin=text)[0] == SOLID, text[:200]
        assert read(stdin=frame.to_json(orient="records", lines=True))[0] == SOLID
        assert read(stdin=frame.to_string())[0] == SOLID, frame.to_string()[:200]


def test_numpy():
    times = np.c_[np.arange(len(CLOUD)) / 4, CLOUD]
    for delimiter, comments in itertools.product(" ,\t;", ["# ", "#", "", "% ", "// ", "! "]):
        for names in ["t", "x", "y", "z"], ["time [s]", "x [m]", "y [m]", "z [m]"]:
            out = io.StringIO()
            header = "Run 7, at noon\n" + delimiter.join(names)
            np.savetxt(
                out,
                times,
                delimiter=delimiter,
                header=header,
                footer="end" if comments else "",
                comments=comments,
            )
            assert read(stdin=out.getvalue()) == (SOLID, ""), out.getvalue()[:200]


@pytest.mark.parametrize(
    "text",
    [
        str(CLOUD),
        repr(CLOUD),
        repr(list(CLOUD)),
        f"points = {list(map(tuple, CLOUD))}",
        "\n".join(str(tuple(point)) for point in CLOUD.tolist()),
        "\n".join(map(str, CLOUD)),
        "\n".join(f"Point(z={z}, x={x}, y={y})" for x, y, z in CLOUD),
        "P = [" + "; ".join(f"{x} {y} {z}" for x, y, z in CLOUD) + "];",
        "[" + "\n".join(f"{x} {y} {z}" for x, y, z in CLOUD) + "]",
        str(CLOUD.tolist()).replace("[", "{").replace("]", "}"),
        str([dict(zip("xyz", point, strict=True)) for point in CLOUD.tolist()]),
        json.dumps(CLOUD.reshape(4, -1, 3).tolist(), indent=1),
        json.dumps({"name": "a", "points": CLOUD.tolist()}),
        json.dumps(dict(zip("zyx", CLOUD.T.tolist()[::-1], strict=True))),
        json.dumps([{"type": "fix", "at": {"x": x, "y": y, "z": z}} for x, y, z in CLOUD]),
        "\n".join(json.dumps({"id": 7, "position": point}) for point in CLOUD.tolist()),
    ],
    ids=lambda text: text[:12],
)
def test_printed_arrays_and_json(text):
    assert read(stdin=text)[0] == SOLID


def test_a_shortened_array_is_refused():
    assert "left out" in run("hull", stdin=str(np.ones((2000, 3))), status=2).stderr


R_SCRIPT = """
m <- as.matrix(read.table("in.txt")); d <- data.frame(x = m[, 1], y = m[, 2], z = m[, 3])
write.csv(d, "out1"); write.csv2(d, "out2"); write.table(d, "out3"); write.csv(m, "out4")
write.table(m, "out5"); write.table(d, "out6", sep = "\\t", quote = FALSE)
write.table(d, "out7", col.names = FALSE); write.table(d, "out8", sep = ",", col.names = NA)
write.csv(read.csv("out1"), "out9"); write.csv(read.csv("out4"), "out10")
write.table(d[order(d$y), ], "out11", quote = FALSE); capture.output(print(d), file = "out12")
capture.output(print(unname(m)), file = "out13"); write.csv(rbind(d, c(1, NA, 2)), "out14")
write.table(m, "out15", row.names = FALSE, col.names = FALSE, dec = ",", sep = ";")
"""


def test_r(tmp_path):
    np.savetxt(tmp_path / "in.txt", CLOUD, "%.4f")
    subprocess.run(["Rscript", "-e", R_SCRIPT], cwd=tmp_path, check=True)
    for number in range(1, 16):
        path = tmp_path / f"out{number}"
        assert read(path)[0] == SOLID, path.read_text()[:200]


@pytest.mark.parametrize("geometry", ["AS_XYZ", "AS_WKT", "AS_YX"])
@pytest.mark.parametrize("separator", ["COMMA", "SEMICOLON", "TAB", "SPACE"])
def test_gdal(tmp_path, geometry, separator):
    features = [
        {
            "type": "Feature",
            "properties": {"name": "a b", "depth_id": i},
            "geometry": {"type": "Point", "coordinates": point},
        }
        for i, point in enumerate(CLOUD.tolist())
    ]
    (tmp_path / "in.geojson").write_text(
        json.dumps({"type": "FeatureCollection", "features": features})
    )
    options = "-lco", f"GEOMETRY={geometry}", "-lco", f"SEPARATOR={separator}"
    subprocess.run(["ogr2ogr", "out.csv", "in.geojson", *options], cwd=tmp_path, check=True)
    assert read(tmp_path / "out.csv")[0] == (FLAT if geometry == "AS_YX" else SOLID)


@pytest.mark.parametrize(
    ("header", "columns", "note"),
    [
        ("frame,pos_z,pos_y,pos_x,vx,vy", "pos_x,pos_y,pos_z", ""),
        ("nx,ny,nz,Position X,Position Y,Position Z", "Position X,Position Y,Position Z", ""),
        ("t,x_mm,y_mm,z_um", "x_mm,y_mm,z_um", ""),
        ("Lat_deg,Lon_deg,speed", "Lon_deg,Lat_deg", ""),
        ("decimalLatitude,decimalLongitude,year", "decimalLongitude,decimalLatitude", ""),
        ("GPSLatitude,GPSLongitude,GPSAltitude", "GPSLongitude,GPSLatitude", ""),
        (
            "fare,pickup_longitude,pickup_latitude,dropoff_longitude,dropoff_latitude",
            "pickup_longitude,pickup_latitude",
            "dropoff_longitude,dropoff_latitude",
        ),
        ("start_lat,start_lng,end_lat,end_lng", "start_lng,start_lat", "end_lng,end_lat"),
        ("Pt,Northing (ft),Easting (ft),Level", "Easting (ft),Northing (ft),Level", ""),
        ("Rechtswert,Hochwert,Hoehe", "Rechtswert,Hochwert,Hoehe", ""),
        ("UTM_X,UTM_Y,ground_elevation", "UTM_X,UTM_Y", "--dim 3"),
        ("x,y,z_score", "x,y", "--dim 3"),
        ("x,y,zone,intensity", "x,y", ""),
        (
            "Normals:0,Normals:1,Normals:2,Points:0,Points:1,Points:2",
            "Points:0,Points:1,Points:2",
            "",
        ),
        ("label,area,centroid-0,centroid-1", "centroid-0,centroid-1", "--columns"),
        ("cell_id,UMAP_1,UMAP_2", "UMAP_1,UMAP_2", ""),
        ("timestamp,u,v", "u,v", "--columns"),
        ("mass,bbox_x,bbox_y", "bbox_x,bbox_y", "--columns"),
    ],
)
def test_names(header, columns, note):
    text = header + "\n" + ",".join(["1.5"] * len(header.split(","))) + "\n"
    assert columns_of("hull", stdin=text) == columns.split(",")
    done = run("hull", stdin=text)
    assert f"columns    {columns.replace(',', ', ')}\n" in done.stdout
    assert note in done.stderr if note else not done.stderr


@pytest.mark.parametrize(
    ("text", "points", "note"),
    [
        ("0,1\n0,0\n1,0\n1,1\n", 4, ""),
        ("0 1 2\n0 0 0\n5 0 0\n0 0 5\n1 1 1\n", 5, ""),
        ("0,1\n0.5,0\n1,0.5\n1,1\n", 4, ""),
        ("0,1\n0.5,0.0\n1.0,0.5\n", 2, "--skip 0"),
        ("0,1,2\n" + "7,8,9\n" * 5, 6, "--skip 1"),
        ("0,0\n1,0\n0,1\n1,1\n", 4, ""),
        ("1,1\n" * 7 + "7,7\n", 8, "--last-row total"),
        ("5 2\n" + "7 8\n" * 5, 6, "--skip 1"),
        ("5 3\n" + "7 8 9\n" * 5, 5, ""),
        ("x,y,z\n1,2,3\n4,5,-9999\n", 2, "-9999"),
        ("x y\n1 2 % a\n; b\n! c\n3 4 // d\n", 2, ""),
        ("n,x,y\n%a,1,2\n@b,3,4\n", 2, ""),
        ("a,1,2\n" * 4 + "by x and y,3,4\n", 5, ""),
        ("x,y\n", 0, "no points"),
        ("[]", 0, "no points"),
    ],
)
def test_a_point_stays_one_and_a_doubt_is_named(text, points, note):
    done = run("hull", "--format=json", stdin=text)
    assert json.loads(done.stdout)["points"] == points
    assert note in done.stderr if note else not done.stderr


def test_the_options_win():
    assert hull("--skip=0", stdin="0,1\n0.5,0.0\n1.0,0.5\n")["points"] == 3
    assert hull("--last-row=total", stdin="1,1\n" * 7 + "7,7\n")["points"] == 7
    assert hull("--last-row=point", stdin="n,x,y\na,1,1\nb,4,1\nc,1,3\nTotal,6,5\n")["points"] == 4
    assert columns_of("hull", "--columns=id,t", stdin="id,t,x,y\n1,2,3,4\n") == ["id", "t"]
    assert columns_of("hull", "--columns=2,0", stdin=pd.DataFrame(CLOUD).to_csv()) == [4, 2]
    assert columns_of("hull", DATA / "other/geo_shape_column.csv", "--columns=3,2") == ["py", "px"]
    assert (
        "count 3 rows, but there are 2" in run("hull", stdin="x,y\n3\n1,2\n3,4\n", status=2).stderr
    )


TRIANGLE = [[-1.0, 0, 0], [0, -1, 0], [3, 4, -12]]


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        *[
            ((DATA / f"other/half_{name}.csv").read_text(), "")
            for name in ("dab", "id", "pandas_index")
        ],
        (pd.DataFrame(TRIANGLE).to_csv(), ""),
        (pd.DataFrame(TRIANGLE, columns=["nx", "ny", "offset"]).iloc[:, ::-1].to_csv(), ""),
        (
            pd.DataFrame(TRIANGLE, columns=list("abc"), index=list("pqr")).to_json(
                orient="records"
            ),
            "",
        ),
        (json.dumps(TRIANGLE), ""),
        ("left -1 0 0\nfloor 0 -1 0\nroof 3 4 -12\n", ""),
        ("0 9 0 -1\n0 9 -1 0\n-12 9 4 3\n", "--columns=4,3,1"),
    ],
)
def test_halfspaces(text, flags):
    result = json.loads(run("halfspace", "--format=json", *flags.split(), stdin=text).stdout)
    assert sorted(result["corners"]) == [[0, 0], [0, 3], [4, 0]]
    assert len(result["columns"]) == 3


def test_queries(tmp_path):
    np.savetxt(tmp_path / "points", CLOUD)
    queries = pd.DataFrame([CLOUD.mean(0), CLOUD.max(0)])
    assert (
        run("classify", tmp_path / "points", "-", stdin=queries.to_csv()).stdout
        == "inside\noutside\n"
    )
