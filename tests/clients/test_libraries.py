"""Other libraries give under `patch()` what they give on SciPy."""

import runpy

import numpy as np
import pytest
from support import ROOT

CLIENTS = runpy.run_path(str(ROOT / "bench/clients.py"))


@pytest.fixture(scope="module")
def results():
    return [CLIENTS["results_with"](library, 1) for library in ("surehull", "scipy")]


@pytest.mark.parametrize("job", CLIENTS["JOBS"])
def test_it_gives_the_same(results, job):
    # Cubic gradients and cylinders are found by iterations, which stop at such errors.
    error = 1e-3 if "cylinders" in job else 1e-6 if "cubic" in job else 1e-9
    for ours, theirs in zip(*(found[job][0] for found in results), strict=True):
        np.testing.assert_allclose(np.array(ours, float), np.array(theirs, float), error, error)


def test_hulls_are_watertight(results):
    assert [hull[0] for hull in results[0]["trimesh: 60 hulls"][0]] == [True] * 60
