"""Run by the command: convert.py KIND FILE. Writes the file's points to standard output.

The exit status is 127 if a package is missing. A line on standard error that starts with "note: "
is for the user.
"""

import sys

if sys.path[0] == "":  # no file in the user's folder is to pass for a package
    del sys.path[0]

import csv
import json
import warnings
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

Rows = Iterable[Sequence[object]]


def note(words: str) -> None:
    print("note:", words, file=sys.stderr)


def write_csv(rows: Rows) -> None:
    with open(sys.stdout.fileno(), "w", encoding="utf-8", newline="", closefd=False) as out:
        csv.writer(out).writerows(rows)


def write_npy(fields: dict[str, Any]) -> None:
    import numpy as np

    types = [(name, field.dtype) for name, field in fields.items()]
    np.save(sys.stdout.buffer, np.rec.fromarrays(list(fields.values()), types))


def laz(path: str) -> None:
    import laspy

    if not laspy.LazBackend.detect_available():
        raise ImportError
    with laspy.open(path) as reader:
        out = laspy.LasWriter(sys.stdout.buffer, reader.header, do_compress=False, closefd=False)
        with out:
            for points in reader.chunk_iterator(1 << 20):
                out.write_points(points)


def e57(path: str) -> None:
    """All scans, each moved by its pose. Points that are marked invalid are left out."""
    import numpy as np
    import pye57

    file = pye57.E57(path)
    scans = (file.read_scan(i, ignore_missing_fields=True) for i in range(file.scan_count))
    parts = [np.column_stack([scan["cartesian" + axis] for axis in "XYZ"]) for scan in scans]
    points = np.concatenate([np.empty((0, 3)), *parts])
    write_npy(dict(zip("xyz", points.T, strict=True)))


def geometries(column: Any) -> Iterator[Sequence[object]]:
    import shapely

    shapes = shapely.from_wkb(column.to_pylist())
    has_z = bool(shapely.has_z(shapes).any())
    yield list("xyz"[: 2 + has_z])
    yield from shapely.get_coordinates(shapes, include_z=has_z).tolist()


def parquet(path: str) -> None:
    """Numbers keep their type, and other columns their place."""
    import numpy as np
    import pyarrow
    import pyarrow.parquet
    from pyarrow import types

    table = pyarrow.parquet.ParquetFile(path).read()
    if geo := (table.schema.metadata or {}).get(b"geo"):
        return write_csv(geometries(table[json.loads(geo)["primary_column"]]))
    while any(types.is_struct(field.type) for field in table.schema):
        table = table.flatten()
    fields = {}
    for name, column in zip(table.column_names, table.columns, strict=True):
        if types.is_decimal(column.type) or types.is_float16(column.type):
            column = pyarrow.array([x if x is None else float(x) for x in column.to_pylist()])
        is_number = types.is_floating(column.type) or types.is_integer(column.type)
        key = name.replace("\\", "/") or "index"
        fields[key] = (
            column.to_numpy(zero_copy_only=False) if is_number else np.zeros(len(table), "S1")
        )
    if sum(field.dtype.kind != "S" for field in fields.values()) < 2:  # numbers or WKT as text
        return write_csv([table.column_names, *zip(*table.to_pydict().values(), strict=True)])
    return write_npy(fields)


def write_sheet(sheets: Iterable[tuple[str, Rows]]) -> None:
    """The first that has a row with two numbers, or else the first."""
    every = [(name, list(rows)) for name, rows in sheets]
    full = [
        (name, rows)
        for name, rows in every
        if any(sum(isinstance(cell, int | float) for cell in row) > 1 for row in rows)
    ]
    name, rows = (full or every)[0]
    if len(full) > 1:
        note(
            f'taking the sheet "{name}", the first of {len(full)} with numbers; save another as CSV'
        )
    write_csv(rows)


def xlsx(path: str) -> None:
    import openpyxl

    book = openpyxl.load_workbook(path, read_only=True, data_only=True)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some programs write wrong ones
    write_sheet((sheet.title, padded(list(sheet.values))) for sheet in book.worksheets)


def padded(rows: Sequence[Sequence[object]]) -> Rows:
    width = max(map(len, rows), default=0)
    return [[*row, *[None] * (width - len(row))] for row in rows]


def xls(path: str) -> None:
    import xlrd

    def value(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            return int(cell.value) if cell.value.is_integer() else cell.value
        return cell.value if cell.ctype == xlrd.XL_CELL_TEXT else None

    sheets = xlrd.open_workbook(path, logfile=sys.stderr).sheets()
    write_sheet((s.name, [list(map(value, row)) for row in s.get_rows()]) for s in sheets)


def main(kind: str, path: str) -> None:
    warnings.simplefilter("ignore")
    try:
        {job.__name__: job for job in (laz, e57, parquet, xlsx, xls)}[kind](path)
    except ImportError:
        sys.exit(127)
    except Exception as error:
        sys.exit(" ".join(str(error).split()) or type(error).__name__)


if __name__ == "__main__":
    main(*sys.argv[1:])
