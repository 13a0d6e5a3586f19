"""How reading grows with a file, and how soon one that is past a limit is refused."""

import csv
import io
import struct

import numpy as np

from sitcore import InputError
from sitcore.importing.catches.recaptures import read_catches
from sitcore.importing.request import Account, Options, Source
from tests.sample_files import kml, ods, read, sheet_of, zipped

from .measure import alone, report, timed

DAYS = 100


def _text(rows):
    return "\n".join(",".join(map(str, row)) for row in rows).encode()


def _catches(count):
    first = np.datetime64("2030-03-01")
    yield ["trap", "lat", "lon", "date", "marked", "wild"]
    for trap, day in np.ndindex(count // DAYS, DAYS):
        yield [
            f"T{trap}",
            round(-21 + trap / 1e6, 6),
            55.3,
            str(first + day),
            1 + day % 2,
            trap % 9,
        ]


def _sites(count, patches):
    """Each row is a visit, and no two have the same position."""
    yield ["site", "lat", "lon", "area", "consent"]
    for row in range(count):
        north, east = divmod(row % patches, 40)
        place = round(-21 + north / 500 + row / 1e9, 9), round(55 + east / 500, 6)
        yield [f"S{row % patches}", *place, 1.5, "yes"]


def _ring(points, east=0):
    turn = np.linspace(0, -2 * np.pi, points)
    return np.column_stack([55 + east / 100 + np.cos(turn) / 500, -21 + np.sin(turn) / 500])


def _shapefile(shapes, points):
    body = b""
    for number in range(shapes):
        record = (
            struct.pack("<i4d3i", 5, 0, 0, 0, 0, 1, points, 0) + _ring(points, number).tobytes()
        )
        body += struct.pack(">2i", number + 1, len(record) // 2) + record
    head = struct.pack(">7i", 9994, *[0] * 5, 50 + len(body) // 2) + struct.pack("<2i64x", 1000, 5)
    return head + body


def _six_million_points():
    ring = _shapefile(1, 1000)
    head = ring[:24] + struct.pack(">i", 50 + 3000 * len(ring[100:])) + ring[28:100]
    return zipped({"land.shp": head + 6000 * ring[100:]})


def _outlines(shapes, points):
    rings = (" ".join(f"{x:.7f},{y:.7f}" for x, y in _ring(points, i)) for i in range(shapes))
    line = "<Polygon><outerBoundaryIs><coordinates>{}</coordinates></outerBoundaryIs></Polygon>"
    return kml(*map(line.format, rings)).encode()


def _ods(rows):
    cell = "<table:table-cell><text:p>{}</text:p></table:table-cell>"
    lines = (f"<table:table-row>{''.join(map(cell.format, r[:3]))}</table:table-row>" for r in rows)
    return zipped({"content.xml": ods(*lines).encode()})


def _marked(content):
    catches = read_catches(Source("a", content), (55.3, -21), Options(), Account())
    return catches.marked.sum()


def _merged(content):
    return len(read(content, repeats="visits").patches)


def _refusal(content):
    try:
        return f"{len(read(content).patches)} patches"
    except InputError as error:
        return str(error)


def _nothing():
    """What a process takes before it reads anything."""


def _growth(name, work, small, large, answers):
    floor = alone(_nothing)[1]
    (quick, light, few), (slow, heavy, many) = alone(work, small), alone(work, large)
    times, memory = slow / quick, (heavy - floor) / (light - floor)
    figures = f"{slow:.2g} s, {heavy:.0f} MB; {times:.1f}× the time and {memory:.1f}× the memory"
    met = max(times, memory) < 15
    report(name, f"{figures} of a tenth", "under 15×", met, "both read", (few, many) == answers)
    return slow


def main():
    for form, write in (("CSV", _text), ("xlsx", sheet_of)):
        small, large = (write(_catches(count)) for count in (20_000, 200_000))
        slow = _growth(f"200,000 catches, {form}", _marked, small, large, (30_000, 300_000))
        if form == "CSV":
            bare = timed(lambda text=large: list(csv.reader(io.StringIO(text.decode()))), 3)[0]
            print(f"  {slow / bare:.0f}× what the csv module takes to split them")
    small, large = (_text(_sites(count, count // 100)) for count in (20_000, 200_000))
    _growth("200,000 visits to 2,000 patches", _merged, small, large, (200, 2000))
    for form, write in (("shapefile", _shapefile), ("KML", _outlines)):
        name = f"900 outlines of 1,000 points, {form}"
        _growth(name, _merged, write(90, 1000), write(900, 1000), (90, 900))

    point = "<Point><coordinates>55,-21</coordinates></Point>"
    too_large = {
        "200,000 patches, CSV": (lambda: _text(_sites(200_000, 200_000)), "2,000"),
        "200,000 patches, xlsx": (lambda: sheet_of(_sites(200_000, 200_000)), "2,000"),
        "140,000 patches, ods": (lambda: _ods(_sites(140_000, 140_000)), "2,000"),
        "200,000 patches, KML": (lambda: kml(*[point] * 200_000), "50,000"),
        "45,000 patches, KML": (lambda: kml(*[point] * 45_000), "2,000"),
        "A shapefile of six million points": (_six_million_points, "1,000,000"),
        "A workbook of a million styles": (lambda: sheet_of(_sites(3, 3), 10**6), "200,000"),
        "A KMZ of 90 MB": (lambda: zipped({"doc.kml": kml(*[point] * 1_300_000)}), "25 MB"),
    }
    for name, (write, limit) in too_large.items():
        seconds, memory, said = alone(_refusal, write())
        figures, met = f"refused in {seconds:.2g} s, {memory:.0f} MB", seconds < 3 and memory < 1024
        report(name, figures, "3 s and 1 GB", met, f"it names {limit}", limit in said)
