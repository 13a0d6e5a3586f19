"""One continuous area, cut into square cells, with a buffer around it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import TYPE_CHECKING, Any

import numpy as np

from ..declarations.parameter import Parameter
from ..declarations.units import HECTARES, METRES
from ..errors import InputError
from ..numerics.arrays import Floats, Mask
from ..scenario import Scenario
from ..scenario.origins import recorded
from ..scenario.parameters import ALTERNATIVES, MARKS, PARAMETERS
from ..scenario.presets import EXAMPLE_DENSITY
from ..scenario.target import USUAL
from ..scenario.versions import FORMAT, FORMAT_VERSION
from ..text import joined, msg, plural
from .movement import METRES_A_DEGREE, SQUARE_METRES_A_HECTARE

if TYPE_CHECKING:
    import shapely

CELL = replace(
    PARAMETERS["cell_size"],
    default=100,
    help=msg("100 m makes cells of one hectare. It is adjusted if need be, to cover your area."),
)
BUFFER = Parameter(
    "buffer",
    msg("Buffer width"),
    msg("Land around the outline that may get releases, and has no target."),
    unit=METRES,
    default=200,
    high=1e6,
)
SQUARE = Parameter("hectares", msg("Or a square of"), unit=HECTARES, low=1e-3, high=1e7)

# On a wider stretch of the globe, a grid of degrees is too far from square.
_WIDEST_METRES = 200_000
_MOST_CANDIDATES = 4_000_000
# How far the protected cells may be from the outline's area, before their size is adjusted.
_AREA_TOLERANCE = 0.01
# What belongs to the old patches.
_OF_THE_PATCHES = (
    "records",
    "links",
    "kernel",
    "release_sites",
    "backdrop",
    "description",
    "surroundings",
)
_OF_THEIR_DEFAULTS = (*MARKS, "protected", "outside_rate")


@dataclass(frozen=True)
class Land:
    """A shape in metres. `origin` is the longitude and latitude of 0, 0, if it is on the globe."""

    shape: "shapely.Geometry"
    origin: tuple[float, float] | None = None

    @classmethod
    def of(cls, shape: "shapely.Geometry", degrees: bool) -> "Land":
        import shapely

        if not degrees:
            return cls(shape)
        west, south, east, north = shape.bounds
        origin = ((west + east) / 2, (south + north) / 2)
        shape = shapely.transform(shape, lambda points: (points - origin) * _scale(origin[1]))
        if max(shape.bounds) > _WIDEST_METRES / 2 or abs(origin[1]) > 80:
            raise InputError(
                msg("The outline is over 200 km across, or near a pole. Plan one part at a time.")
            )
        return cls(shape, origin)

    @classmethod
    def within(cls, corners: Sequence[Sequence[float]], degrees: bool) -> "Land":
        """What a line through these corners encloses, even if it crosses itself."""
        import shapely

        points = np.array(corners, float).reshape(-1, 2)
        if degrees:
            points[:, 0] = np.unwrap(points[:, 0], period=360)
        shape = shapely.make_valid(shapely.Polygon(points if len(points) > 2 else None)).buffer(0)
        if not shape.area:
            raise InputError(msg("The outline encloses no land. Give it three corners or more."))
        return cls.of(shape, degrees)

    @classmethod
    def square(cls, hectares: float) -> "Land":
        side = math.sqrt(hectares * SQUARE_METRES_A_HECTARE)
        return cls.within([(0, 0), (side, 0), (side, side), (0, side)], degrees=False)

    @property
    def hectares(self) -> float:
        return float(self.shape.area / SQUARE_METRES_A_HECTARE)

    def position(self, x: float, y: float) -> dict[str, float]:
        if not self.origin:
            return {"x": round(x, 2), "y": round(y, 2)}
        lon, lat = (self.origin + np.array([x, y]) / _scale(self.origin[1])).tolist()
        return {"lon": round((lon + 180) % 360 - 180, 7), "lat": round(lat, 7)}


def _scale(latitude: float) -> Floats:
    return METRES_A_DEGREE * np.array([math.cos(math.radians(latitude)), 1])


def lay_out(
    land: Land, size: float, buffer: float, flight: float, base: dict[str, Any], most: int
) -> Scenario:
    """The cells, with the insect, goal and programme of the scenario whose JSON is `base`."""
    if (cells := _cells(land, size, buffer, most)) is None:
        raise InputError(
            msg(
                "Cells of {size:,g} m would make more than the limit of {most:,} patches. Cells of "
                "{fitting:,g} m fit.",
                size=size,
                most=most,
                fitting=_fitting_size(land, size, buffer, most),
            )
        )
    size, half = cells.size, cells.size / 2
    square = [[[-half, -half], [half, -half], [half, half], [-half, half]]]
    patches = [
        {"id": str(number), **land.position(x, y), "outline": square}
        | ({} if inside else {"protected": False})
        for number, ((x, y), inside) in enumerate(
            zip(cells.centres.tolist(), cells.protected, strict=True), 1
        )
    ]
    data = _without_its_patches(base)
    data |= {"cell_size": size, "flight_distance": flight}
    data["defaults"]["area"] = round(size**2 / SQUARE_METRES_A_HECTARE, 8)
    data = recorded(data, {"area": None})
    return Scenario.from_json(data | {"patches": patches, "positions_locked": True})


def described(land: Land, scenario: Scenario) -> list[str]:
    inside = sum(patch.protected is not False for patch in scenario.patches)
    return [
        joined(
            [
                plural(
                    "The outline holds {hectares:,.4g} ha. Its {count:,} protected cell covers "
                    "{covered:,.4g} ha.",
                    "The outline holds {hectares:,.4g} ha. Its {count:,} protected cells cover "
                    "{covered:,.4g} ha.",
                    inside,
                    hectares=land.hectares,
                    covered=inside * (scenario.cell_size or 0) ** 2 / SQUARE_METRES_A_HECTARE,
                ),
                plural(
                    "The buffer has {count:,} cell.",
                    "The buffer has {count:,} cells.",
                    len(scenario.patches) - inside,
                ),
            ]
        ),
        msg("Each cell is {size:,.4g} m across.", size=scenario.cell_size),
        msg("Insects cross each side of a cell, and the outer sides are open to untreated land."),
    ]


def _without_its_patches(base: dict[str, Any]) -> dict[str, Any]:
    data = {"format": FORMAT, "version": FORMAT_VERSION} | _without(base, _OF_THE_PATCHES)
    defaults = _without(data.get("defaults"), _OF_THEIR_DEFAULTS)
    if not defaults.keys() & {"density", "trap_catch"}:
        # A population for each patch would change with the size of the cells.
        ways = next(ways for ways in ALTERNATIVES if "density" in ways)
        defaults = _without(defaults, ways) | {"density": EXAMPLE_DENSITY}
        data = recorded(data, {"density": "guess"})
    # A target needs no multiple to end in good time.
    dropped = ("own_rates", "use_own_rates", *["multiple"] * (not data.get("target")))
    return data | {
        "defaults": defaults,
        "target": data.get("target") or USUAL.model_dump(),
        "programme": _without(data.get("programme"), dropped),
    }


def _without(values: Any, keys: Sequence[str]) -> dict[str, Any]:
    return {k: v for k, v in values.items() if k not in keys} if isinstance(values, dict) else {}


def _grown(land: Land, buffer: float) -> "shapely.Geometry":
    """With square corners, so that a rectangle's buffer is a rectangle."""
    return land.shape.buffer(buffer, join_style="mitre", mitre_limit=1.5)


@dataclass(frozen=True)
class _Cells:
    """Their centres in reading order. `overlap` is the share of the outline that is protected."""

    size: float
    centres: Floats
    protected: Mask
    overlap: float


def _cells(land: Land, size: float, buffer: float, most: int) -> _Cells | None:
    """Of about this size, whose protected ones have the outline's area. None if they are too many.

    Few cells seldom come to that area, so their size is then adjusted to a count that fits well.
    """
    area = float(land.shape.area)
    wanted = area / size**2
    choices = [(round(wanted), size)]
    if abs(round(wanted) - wanted) > _AREA_TOLERANCE * wanted:
        counts = range(max(math.floor(0.8 * wanted), 1), math.ceil(1.25 * wanted) + 1)
        choices = [(n, max(round(math.sqrt(area / n), 1), CELL.low)) for n in counts]
    # Where there are many cells, it matters little how the grid lies.
    shifts = list(product((0, 1), repeat=2)) if wanted < 400 else [(0, 0)]
    grids = (_grid(land, *choice, shift, buffer, most) for choice in choices for shift in shifts)
    return max(
        filter(None, grids),
        key=lambda grid: round(grid.overlap - 0.1 * abs(math.log(grid.size / size)), 6),
        default=None,
    )


def _grid(
    land: Land, count: int, size: float, shift: tuple[int, ...], buffer: float, most: int
) -> _Cells | None:
    """The `count` cells that the outline covers best are protected, and one in each of its parts.

    With a buffer, any other cell that the outline enters is part of it. `shift` moves the grid by
    half a cell along each axis.
    """
    import shapely

    grown, (west, south, east, north) = _grown(land, buffer), land.shape.bounds
    rings = math.ceil(1.5 * buffer / size) + 2
    spans = zip((east - west, north - south), shift, strict=True)
    counts = [max(round(span / size), 1) + 2 * rings + more for span, more in spans]
    if grown.area > 2 * most * size**2 or counts[0] * counts[1] > _MOST_CANDIDATES:
        return None
    across, up = (size * (np.arange(n) - (n - 1) / 2) for n in counts)
    x, y = (
        axis.ravel() for axis in np.meshgrid(across + (west + east) / 2, (south + north) / 2 - up)
    )
    near = shapely.contains_xy(grown.buffer(2 * size), x, y)
    if near.sum() > 10 * most:
        return None
    x, y = x[near], y[near]
    squares = shapely.box(x - size / 2, y - size / 2, x + size / 2, y + size / 2)
    covered, inside = np.zeros(len(x)), np.zeros(len(x), bool)
    tree = shapely.STRtree(squares)
    for part in shapely.get_parts(land.shape):
        touched = tree.query(part)
        shares = shapely.area(shapely.intersection(squares[touched], part)) / size**2
        covered[touched] += shares
        inside[touched[shares.argmax()]] = True
    inside[np.argsort(-np.round(covered + inside, 6), kind="stable")[:count]] = True
    kept = inside | ((covered > 0.01) & (buffer > 0))
    # The buffer is measured from the protected cells, so that none of them lacks one.
    protected = shapely.union_all(squares[inside])
    reach = buffer and max(buffer, 0.6 * size)
    kept |= shapely.contains_xy(protected.buffer(reach, join_style="mitre"), x, y)
    if kept.sum() > most:
        return None
    overlap = float(covered[inside].sum() * size**2 / land.shape.area)
    return _Cells(size, np.column_stack([x, y])[kept], inside[kept], overlap)


def _fitting_size(land: Land, size: float, buffer: float, most: int) -> float:
    """The first size of two digits that makes few enough cells."""
    size = max(size, 0.95 * math.sqrt(_grown(land, buffer).area / most))
    while size < CELL.high:
        unit = 10 ** max(math.floor(math.log10(size)) - 1, 0)
        size = unit * (math.floor(size / unit) + 1)
        if _cells(land, size, buffer, most) is not None:
            return size
    raise InputError(msg("The outline is too large to cut into cells. Plan one part at a time."))
