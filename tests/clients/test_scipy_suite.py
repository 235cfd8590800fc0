"""SciPy's own tests, as installed, under `patch()`."""

import os
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

# The cases that pin what Qhull happens to choose: an order, or the diagonal of a square.
PINNED = {
    "spatial.tests.test_qhull": {
        "TestUtilities.test_find_simplex": 1,
        "TestUtilities.test_convex_hull": 1,
        "TestDelaunay.test_2d_square": 1,
        "TestDelaunay.test_furthest_site": 1,
        "TestConvexHull.test_good2d": 2,
        "TestConvexHull.test_good2d_incremental_changes": 6,
        "TestConvexHull.test_good3d": 2,
        "TestVoronoi.test_simple": 1,
        "TestVoronoi.test_furthest_site": 1,
        "Test_HalfspaceIntersection.test_cube": 1,
    },
    "spatial.tests.test_spherical_voronoi": {
        "TestSphericalVoronoi.test_sort_vertices_of_regions_flattened": 1
    },
    "spatial.tests.test__plotutils": {
        "TestPlotting.test_gh_19653": 1,
        "TestPlotting.test_gh_19653_smaller_aspect": 1,
    },
    "interpolate.tests.test_interpnd": {"TestLinearNDInterpolation.test_square": 1},
    "interpolate.tests.test_ndgriddata": {},
}


@pytest.mark.parametrize("module", PINNED)
def test_all_other_cases_pass(module, tmp_path):
    path = os.pathsep.join([str(Path(__file__).parent), os.environ["PYTHONPATH"]])
    command = [sys.executable, "-m", "pytest", "-p", "patched", "--junitxml", "report.xml"]
    subprocess.run(
        [*command, "--pyargs", f"scipy.{module}"],
        cwd=tmp_path,
        env={**os.environ, "PYTHONPATH": path},
    )
    cases = ElementTree.parse(tmp_path / "report.xml").findall(".//testcase")
    failed = [
        case.get("classname").rpartition(".")[2] + "." + case.get("name").partition("[")[0]
        for case in cases
        if case.find("failure") is not None or case.find("error") is not None
    ]
    assert {name: failed.count(name) for name in failed} == PINNED[module]
    assert len(cases) > len(failed)
    if module.endswith("qhull"):
        assert sum(len(case) == 0 for case in cases) >= 155
