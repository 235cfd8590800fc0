"""Halfspace intersection, against elimination in rational arithmetic."""

import itertools
import json
import math
import random
from fractions import Fraction

import pytest
from support import ROOT, ROUTES, run, without_proof

CASES = ROOT.parent / "shared" / "cases"
SQUARE = [(-1, 0, 0), (0, -1, 0), (1, 0, -1), (0, 1, -1)]


def text_of(rows):
    return "".join(" ".join(map(repr, row)) + "\n" for row in rows)


def region(rows, *flags):
    return json.loads(run("halfspace", "--format", "json", *flags, stdin=text_of(rows)).stdout)


def feasible(rows, strict=()):
    """Fourier and Motzkin: is there a point that meets the rows, and the strict ones strictly?"""
    system = {(tuple(row), False) for row in rows} | {(tuple(row), True) for row in strict}
    while system and len(next(iter(system))[0]) > 1:
        pairs = itertools.product(system, repeat=2)
        system = {(a[1:], s) for a, s in system if a[0] == 0} | {
            (tuple(x * -b[0] + y * a[0] for x, y in zip(a[1:], b[1:], strict=True)), s or t)
            for (a, s), (b, t) in pairs
            if a[0] > 0 > b[0]
        }
    return all(d < 0 or (d == 0 and not s) for (d,), s in system)


def det(matrix):
    if not matrix:
        return 1
    minors = ([row[:i] + row[i + 1 :] for row in matrix[1:]] for i in range(len(matrix)))
    return sum((-1) ** i * matrix[0][i] * det(minor) for i, minor in enumerate(minors))


def rank(rows, dim):
    subsets = (
        [[row[c] for c in columns] for row in chosen]
        for size in range(dim + 1)
        for chosen in itertools.combinations(rows, size)
        for columns in itertools.combinations(range(dim), size)
    )
    return max(len(matrix) for matrix in subsets if det(matrix))


def height(row, point):
    return sum(a * x for a, x in zip(row, (*point, 1), strict=True))


def true_corners(rows, dim):
    found = set()
    for chosen in itertools.combinations(rows, dim):
        if scale := det([row[:-1] for row in chosen]):
            point = tuple(
                Fraction(det([(*row[:i], -row[-1], *row[i + 1 : -1]) for row in chosen]), scale)
                for i in range(dim)
            )
            if all(height(row, point) <= 0 for row in rows):
                found.add(point)
    return found


def rounded(value):
    try:
        return float(value)
    except OverflowError:
        return None


def is_implied(row, rows):
    return not feasible(rows, [[-a for a in row]])


def check_rays(rows, dim, rays):
    """For whole coefficients of a few units, whose rays are simple fractions."""
    rays = [[Fraction(x).limit_denominator(1000) for x in ray] for ray in rays]
    cone = [(*row[:-1], 0) for row in rows]
    assert all(max(map(abs, ray)) == 1 for ray in rays)
    assert rays == sorted(rays)
    assert all(height(row, ray) <= 0 for row in cone for ray in rays)
    for normal in itertools.product((-1, 0, 1), repeat=dim):
        assert is_implied((*normal, 0), cone) == all(height((*normal, 0), r) <= 0 for r in rays)


def check(given, dim, result):
    rows = [tuple(map(Fraction, row)) for row in given]
    needed = {i: row for i, row in enumerate(rows) if i not in result["redundant"]}
    assert all(is_implied(row, needed.values()) for row in rows)
    for i, row in needed.items():
        assert not is_implied(row, [other for j, other in needed.items() if j != i])
    if not feasible(rows):
        assert (result["status"], result["dimension"]) == ("empty", -1)
        assert not result["corners"]
        assert not result["rays"]
        return
    equations = [row for row in rows if not feasible(rows, [row])]
    assert result["dimension"] == dim - rank(equations, dim)
    assert result["status"] == ("unbounded" if result["rays"] else "bounded")
    expected = [
        ([*map(rounded, point)], [i for i, row in needed.items() if height(row, point) == 0])
        for point in true_corners(rows, dim)
    ]
    found = list(zip(result["corners"], result["corner_halfspaces"], strict=True))
    assert len(found) == len(expected)
    assert all(corner in found for corner in expected)


def small_system(rng, dim):
    reach = rng.choice([1, 1, 2, 3])
    rows = [
        [*(rng.randint(-reach, reach) for _ in range(dim)), rng.randint(-3, 1)]
        for _ in range(rng.randint(0, 9 - dim))
    ]
    rows += [
        [-a for a in row] for row in rng.sample(rows, min(len(rows), rng.choice([0, 0, 1, 2])))
    ]
    rng.shuffle(rows)
    return rows


@pytest.mark.parametrize("dim", [2, 3])
def test_small_systems(dim):
    rng, kinds = random.Random(dim), set()
    for seed in range(260):
        rows = small_system(rng, dim)
        result = region(rows, "--dim", dim)
        check(rows, dim, result)
        if result["status"] != "empty":
            check_rays(rows, dim, result["rays"])
        kinds.add((result["status"], result["dimension"]))
        noisy = region(rows, "--dim", dim, "--seed", seed, *[*ROUTES.values()][1 + seed % 3])
        assert {**without_proof(noisy), "stats": 0} == {**result, "stats": 0}
    assert len(kinds) == 2 * dim + 2


@pytest.mark.parametrize("dim", [2, 3])
def test_corners_are_correctly_rounded_at_any_scale(dim):
    rng = random.Random(dim)
    for _ in range(60):
        reach = rng.choice([0, 0, 30, 530])
        scales = [2.0 ** rng.randint(-reach, reach * 9 // 10) for _ in range(dim + 1)]
        if rng.random() < 0.2:
            scales = [2.0**535] * dim + [2.0**-535]  # subnormal corners
        rows = [
            [*(rng.uniform(-1, 1) * scale for scale in scales[:-1]), -rng.random() * scales[-1]]
            for _ in range(5)
        ]
        check(rows, dim, region(rows))


def test_a_tie_rounds_to_even():
    rows = [(1, -1, -1), (-1, 1, 1), (0, -1, 2**-53), (0, 1, -3 * 2**-53)]
    assert region(rows)["corners"] == [[1, 2**-53], [1 + 2**-51, 3 * 2**-53]]


def test_polygons_run_counter_clockwise():
    for rows in itertools.permutations(SQUARE):
        assert region(rows)["corners"] == [[0, 0], [1, 0], [1, 1], [0, 1]]
    for rows in itertools.permutations([(1, 0, -1), (0, 1, -1), (-1, 0, 0), (1, 1, -1.5)]):
        assert region(rows)["corners"] == [[1, 0.5], [0.5, 1], [0, 1]]


def test_many_tangent_planes_by_every_route():
    rng = random.Random(0)
    normals = [[rng.gauss(0, 1) for _ in range(3)] for _ in range(900)]
    rows = [(*n, -math.hypot(*n) - 1e3 * n[0]) for n in normals]
    results = {name: region(rows, *flags) for name, flags in ROUTES.items()}
    results["given"] = region(rows, "--interior", "1000,0.1,0", *ROUTES["paper"])
    assert results["paper"]["stats"]["stages"]["contours"] > 0
    for result in results.values():
        assert result.pop("stats")["fallbacks"] == 0
        assert result.pop("proved", True)
        assert result == results["exact"]
    assert len(results["exact"]["corners"]) == 2 * 900 - 4
    assert not results["exact"]["redundant"]


@pytest.mark.parametrize("dim", [2, 3])
@pytest.mark.parametrize(
    ("shift", "scale", "is_open"),
    [(0, 1, False), (0, 1, True), (1e3, 1, False), (1e12, 1, False), (0, 1e-30, False)],
)
def test_rows_that_barely_cut(dim, shift, scale, is_open):
    """Most rows miss a box, and the rest pass within rounding of its corners and edges."""
    rng = random.Random(0)
    normals = [[sign * (i == k) for i in range(dim)] for k in range(dim) for sign in (-1, 1)]
    normals += [[rng.uniform(-1, 1) * (rng.random() < 0.9) for _ in range(dim)] for _ in range(400)]
    rows = []
    for number, normal in enumerate(normals):
        slack = 0 if number < 2 * dim else rng.choice([1, 2, 3, 0, 1e-15, -1e-15, -1e-11])
        offset = -sum(map(abs, normal)) * (1 + slack) - shift * normal[0]
        if not is_open or normal[1] <= 0:
            rows.append((normal[0] * scale, *normal[1:], offset))
    exact, noisy = region(rows), region(rows, *ROUTES["repeat"])
    del without_proof(noisy)["stats"], exact["stats"]
    assert exact == noisy


@pytest.mark.skipif(not CASES.exists(), reason="../shared/cases is absent")
@pytest.mark.parametrize("flags", ROUTES.values())
def test_cases_that_other_libraries_got_wrong(flags):
    def solved(pattern):
        path = next(CASES.glob(pattern))
        return json.loads(run("halfspace", path, "--format", "json", *flags).stdout)

    quadrant, cube = solved("qhull-50-*"), solved("scipy-10501-*")
    assert (quadrant["status"], quadrant["corners"]) == ("unbounded", [[4, 1]])
    assert (quadrant["rays"], quadrant["redundant"]) == ([[0, -1], [1, 0]], [0, 2])
    assert cube["corners"] == [list(c) for c in itertools.product((0, 1), repeat=3)]


@pytest.mark.parametrize(
    "head", ["", "a,b,d\n", "3\n4\n", "3 4\n", "2 1\n0.5 0.5\n3\n4\n", "2 rbox\n1\n9 9\n3 4\n"]
)
def test_plain_rows_and_qhulls_text(head):
    rows = text_of(SQUARE).replace(" ", "," if "," in head else " ")
    assert (
        run("halfspace", "--format", "corners", stdin=head + rows).stdout == "0 0\n1 0\n1 1\n0 1\n"
    )


def test_noise_says_what_it_reads():
    assert (
        "reads the coefficients" in run("halfspace", "--noise", 0.1, stdin=text_of(SQUARE)).stderr
    )
    done = run("halfspace", "--noise", 0.1, "--interior", ".5,.5", stdin=text_of(SQUARE))
    assert not done.stderr
    assert "1 1  on 2, 3" in done.stdout


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        ("1 2 3 4 5\n", [], "input:1: a halfspace has 3 columns in 2D and 4 in 3D"),
        ("1 2 3\n", ["--dim", 3], "input:1: a 3D halfspace has 4 columns"),
        ("1 2 3\n1 nan 3\n", [], 'input:2: column 2 is "nan", which is not a number'),
        ("3\n2\n1 2 3\n", [], "input:3: the file ends after 1 of its 2 halfspaces"),
        (text_of(SQUARE), ["--interior", "1,0.5"], "not strictly inside halfspace 2"),
        (text_of(SQUARE), ["--interior", "1,2,3"], "but the halfspaces are 2D"),
        (text_of(SQUARE), ["--interior", "1,2,3,4"], "has 4 coordinates, but"),
        (text_of(SQUARE), ["-o", "a.ply"], "give --format summary, corners or json"),
    ],
)
def test_bad_input(text, flags, message):
    assert message in run("halfspace", *flags, stdin=text, status=2).stderr
