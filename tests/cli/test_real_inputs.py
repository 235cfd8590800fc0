"""Inputs on which other libraries failed, and real files, by every route."""

import csv
import gzip
import json

import laspy
import numpy as np
import pytest
from support import ROOT, ROUTES, hull, run, without_proof

SHARED = ROOT.parent / "shared"


def rows(folder):
    table = SHARED / folder / "expected.tsv"
    if not table.exists():
        skip = pytest.mark.skip(reason=f"../shared/{folder} is absent")
        return [pytest.param(None, marks=skip)]
    found = csv.DictReader(table.read_text().splitlines(), delimiter="\t")
    return [pytest.param(row, id=row["file"]) for row in found]


def agreed_hull(path):
    results = {name: hull(path, *flags) for name, flags in ROUTES.items()}
    for name, result in results.items():
        stats = result.pop("stats")
        assert stats["algorithm"] == name
        if name != "exact":
            without_proof(result)
        assert stats["fallbacks"] == 0
    assert all(result == results["exact"] for result in results.values())
    return results["exact"]


def size(result):
    return result.get("volume", result["area"])


@pytest.mark.parametrize("row", rows("cases"))
def test_case(row):
    result = agreed_hull(SHARED / "cases" / row["file"])
    assert result["dimension"] == int(row["dimension"])
    assert sorted(result["vertices"]) == [int(i) for i in row["vertices"].split()]
    assert size(result) == pytest.approx(float(row["size"]), rel=1e-12, abs=0)


@pytest.mark.parametrize("row", rows("files"))
def test_file(row):
    result = agreed_hull(SHARED / "files" / row["file"])
    assert result["points"] == int(row["points"])
    assert len(result["vertices"]) == int(row["vertices"])
    assert size(result) == pytest.approx(float(row["size"]), rel=1e-11, abs=0)
    packed = gzip.compress((SHARED / "files" / row["file"]).read_bytes(), 1)
    assert hull(stdin=packed)["vertices"] == result["vertices"]


@pytest.mark.skipif(not SHARED.exists(), reason="../shared is absent")
def test_delaunay_uses_every_point_of_a_survey():
    path = SHARED / "files/wkt-geotiff-1.4.las"
    distinct = np.unique(laspy.read(path).xyz[:, :2], axis=0, return_index=True)[1]
    facets = json.loads(run("delaunay", path, "--format", "json").stdout)["facets"]
    assert np.array_equal(np.unique(facets), np.sort(distinct))
    assert len(distinct) == 25_382
