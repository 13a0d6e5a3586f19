"""A wider buffer around one continuous area: more rings of its square cells."""

import math
from dataclasses import dataclass
from itertools import count, product
from typing import Any

import numpy as np

from ...dynamics.suppression import Runs
from ...model import Model
from ...model.movement import EARTH_RADIUS, SQUARE_METRES_A_HECTARE
from ...numerics.arrays import Floats
from ...scenario import Scenario
from ...scenario.limits import MAX_PATCHES
from ...scenario.parameters import MARKS
from ..results import Plan
from . import reach

Place = tuple[int, int]

_SIDES = ((1, 0), (0, 1), (-1, 0), (0, -1))
_RINGS_TO_TRY = (1, 2, 3, 5, 8)
# What a new cell does not take from the one that it grows from.
_NOT_INHERITED = (*MARKS, "outside_rate", "max_release")


@dataclass(frozen=True)
class _Lattice:
    """Each patch's column and row. `rate` is that of a side, where the file lists the links."""

    side: float
    axes: tuple[str, ...]
    origin: Floats
    step: Floats
    places: list[Place]
    rate: float | None

    def position(self, place: Place) -> dict[str, float]:
        east, north = (self.origin + self.step * place).tolist()
        if "lon" in self.axes:
            return {"lon": round((east + 180) % 360 - 180, 7), "lat": round(north, 7)}
        return {"x": round(east, 2), "y": round(north, 2)}


def _beside(place: Place) -> list[Place]:
    return [(place[0] + east, place[1] + north) for east, north in _SIDES]


def _lattice(scenario: Scenario) -> _Lattice | None:
    """None unless the patches are cells, by `cell_size` or by links that say the same."""
    values = scenario.local_values()
    areas, rates = {v.get("area") for v in values}, {link.rate for link in scenario.links}
    listed = len(areas) == len(rates) == 1 and None not in areas
    listed &= not (scenario.kernel or scenario.flight_distance)
    if not (scenario.cell_size or listed) or not all(p.position() for p in scenario.patches):
        return None
    side = scenario.cell_size or math.sqrt(values[0]["area"] * SQUARE_METRES_A_HECTARE)
    axes = tuple(scenario.patches[0].position())
    points = np.array([list(patch.position().values()) for patch in scenario.patches])
    step, offsets = np.full(2, side), points - points[0]
    if "lon" in axes:
        middle = math.radians((points[:, 1].min() + points[:, 1].max()) / 2)
        step = np.degrees(step / EARTH_RADIUS) / [math.cos(middle), 1]
        offsets[:, 0] = (offsets[:, 0] + 180) % 360 - 180
    if np.abs(offsets / step - np.round(offsets / step)).max() > 0.1:
        return None
    places = [(east, north) for east, north in np.round(offsets / step).astype(int).tolist()]
    if scenario.cell_size:
        return _Lattice(side, axes, points[0], step, places, None)
    rate, taken = rates.pop(), set(places)
    free = np.array([sum(other not in taken for other in _beside(place)) for place in places])
    exchange = [v.get("outside_rate", 0) for v in values]
    if not np.allclose(exchange, rate * free, 0.01, 0):
        return None
    return _Lattice(side, axes, points[0], step, places, rate)


def widened(scenario: Scenario, rings: int, most: int = MAX_PATCHES) -> Scenario | None:
    """With these rings of buffer wherever insects arrive. None if there is no place for them."""
    if not (lattice := _lattice(scenario)):
        return None
    data = scenario.to_json()
    cells: dict[Place, dict[str, Any]] = dict(zip(lattice.places, data["patches"], strict=True))
    names = (str(n) for n in count(len(cells) + 1) if str(n) not in scenario.ids)
    old, usual = set(cells), data["defaults"].get("outside_level", scenario.surroundings)
    for _ in range(rings):
        # Beyond a coast there is no land to treat.
        inland = [place for place, cell in cells.items() if cell.get("outside_level", usual) != 0]
        for (east, north), across, up in product(inland, (0, -1, 1), (0, -1, 1)):
            if (place := (east + across, north + up)) not in cells:
                like = {k: v for k, v in cells[east, north].items() if k not in _NOT_INHERITED}
                own = {"id": next(names), **lattice.position(place), "protected": False}
                cells[place] = like | own
    if not len(old) < len(cells) <= most:
        return None
    if lattice.rate is not None:
        data["links"] += _new_links(cells, old, lattice.rate)
        for place, cell in cells.items():
            cell["outside_rate"] = lattice.rate * sum(p not in cells for p in _beside(place))
    if "release_sites" in data:
        data["release_sites"] += [cell["id"] for place, cell in cells.items() if place not in old]
    return Scenario.from_json(data | {"patches": list(cells.values())})


def _new_links(cells: dict[Place, Any], old: set[Place], rate: float) -> list[dict[str, Any]]:
    return [
        {"from": cell["id"], "to": cells[other]["id"], "rate": rate, "two_way": True}
        for place, cell in cells.items()
        for other in _beside(place)[:2]
        if other in cells and not {place, other} <= old
    ]


def rings_to_reach(scenario: Scenario, plan: Plan, most: int = MAX_PATCHES) -> int | None:
    """The rings that bring a target within reach, where insects from outside keep it out."""
    if not (plan.target and any(obstacle.cause == "outside" for obstacle in plan.obstacles)):
        return None
    for rings in _RINGS_TO_TRY:
        if not (wider := widened(scenario, rings, most)):
            break
        runs = Runs(Model.of(wider))
        if not reach.blocked(runs, reach.least_left(runs)).any():
            return rings
    return None
