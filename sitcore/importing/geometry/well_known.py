"""Geometry as well-known text and well-known binary."""

import re
import struct
import warnings
from itertools import accumulate

import numpy as np

from ...errors import InputError
from ...numerics.arrays import Floats
from ...scenario.limits import MAX_NESTING
from ...text import msg, shown
from .shape import Shape, checked, from_mapping, not_a_patch, together, too_deep

WKT = re.compile(
    r"\s*(?:SRID=(\d{1,6});)?\s*((?:(?:MULTI)?(?:POINT|LINESTRING|POLYGON|SURFACE)|CURVEPOLYGON"
    r"|GEOMETRYCOLLECTION)\s*Z?M?\s*(?:\(|EMPTY).*)",
    re.IGNORECASE | re.DOTALL | re.ASCII,
)
_POINT, _LINE, _POLYGON, _COLLECTION = 1, 2, 3, 7
# These may hold arcs, but a GIS often uses them for straight edges alone.
_COMPOUND, _CURVED_POLYGON, _SURFACES = 9, 10, 12
_HAS_Z, _HAS_M, _HAS_SYSTEM = 1 << 31, 1 << 30, 1 << 29


def curved() -> InputError:
    return not_a_patch(msg("a curve or a solid, which a GIS can convert to one"))


def from_wkt(text: str) -> Shape:
    import shapely

    # GEOS reads by recursion, and would end the process when its stack is full.
    depths = accumulate(1 if sign == "(" else -1 for sign in re.findall("[()]", text))
    if max(depths, default=0) > MAX_NESTING:
        raise too_deep()
    if re.search("CURVE|SURFACE|CIRCULAR", text, re.IGNORECASE):
        raise curved()
    try:
        with warnings.catch_warnings(action="ignore"):
            return from_mapping(shapely.force_2d(shapely.from_wkt(text)).__geo_interface__)
    except (shapely.errors.ShapelyError, UnicodeError):
        raise InputError(msg("{text} is not a whole WKT geometry.", text=shown(text))) from None


def from_wkb(content: bytes) -> Shape:
    """Not left to GEOS, since only reading the bytes shows how deep they are nested."""
    try:
        return _Binary(content).shape(0)
    except InputError:
        raise
    except (struct.error, ValueError):
        raise InputError(msg("its geometry is damaged.")) from None


class _Binary:
    def __init__(self, content: bytes) -> None:
        self._content, self._at, self._order = content, 0, "<"

    def _next(self, code: str = "I") -> int:
        (value,) = struct.unpack_from(self._order + code, self._content, self._at)
        self._at += struct.calcsize(code)
        return int(value)

    def _vertices(self, count: int, axes: int) -> Floats:
        values = np.frombuffer(self._content, f"{self._order}f8", count * axes, self._at)
        self._at += values.nbytes
        return values.reshape(count, axes)[:, :2].astype(float)

    def shape(self, depth: int) -> Shape:
        if depth > MAX_NESTING:
            raise too_deep()
        self._order = "<" if self._next("B") else ">"
        code = self._next()
        if code & _HAS_SYSTEM:
            self._next()
        # ISO counts heights and measures in thousands, and PostGIS in flags.
        thousands, kind = divmod(code & 0xFFFF, 1000)
        axes = 2 + (thousands + 1) // 2 + bool(code & _HAS_Z) + bool(code & _HAS_M)
        if kind == _POINT:
            vertex = self._vertices(1, axes)
            return Shape() if np.isnan(vertex).all() else Shape([checked(vertex)])
        if kind in (_LINE, _POLYGON):
            count = 1 if kind == _LINE else self._next()
            parts = (checked(self._vertices(self._next(), axes)) for _ in range(count))
            filled = [part for part in parts if len(part)]
            return Shape(polygons=[filled]) if filled and kind == _POLYGON else Shape(lines=filled)
        if not (_POLYGON < kind <= _COLLECTION or _COMPOUND <= kind <= _SURFACES):
            raise curved()
        whole = together(self.shape(depth + 1) for _ in range(self._next()))
        if kind == _COMPOUND and whole.lines:
            return Shape(lines=[np.concatenate(whole.lines)])
        return Shape(polygons=[whole.lines]) if kind == _CURVED_POLYGON and whole.lines else whole
