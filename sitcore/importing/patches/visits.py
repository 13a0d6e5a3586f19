"""Rows with the same name: visits to one patch, parts of it, or different patches."""

from collections import Counter
from typing import Any

import numpy as np

from ...model.movement import metres_between
from ...scenario.parameters import POPULATION_KEYS
from ...text import joined, listed, msg, shown
from ..geometry.shape import Shape, together
from ..request import Account, Question
from ..tables.records import Records

# Further than a GPS errs, or than one walks within an orchard.
_ONE_PLACE_METRES = 500


def grouped(records: Records, names: list[str], shapes: list[Shape]) -> dict[str, list[int]]:
    """Each patch's id, with the indexes of its rows."""
    if records.options.repeats == "visits" and len(set(names)) == len(names):
        names = _by_position(names, shapes)
    groups: dict[str, list[int]] = {}
    for index, name in enumerate(names):
        groups.setdefault(name, []).append(index)
    if len(groups) == len(names):
        return groups
    if records.options.repeats == "visits":
        about = {"rows": len(names), "patches": len(groups)}
        records.note(msg("the rows of each patch are merged: {rows:,} into {patches:,}.", **about))
        return groups
    if records.options.repeats == "separate":
        return _numbered(names, groups)
    first, second = min((rows[:2] for rows in groups.values() if len(rows) > 1), key=max)
    twin = {"name": shown(names[first]), "row": records.grid.row_name(records.rows[first])}
    where = records.fault(
        records.rows[second], "id", msg("the id {name} is also in {row}.", **twin)
    )
    question = msg("Are rows with the same name visits to one patch?")
    raise Question(joined([where.message, question]), "repeats")


def _by_position(names: list[str], shapes: list[Shape]) -> list[str]:
    """Each row takes the name of the first in its place."""
    first: dict[bytes, str] = {}
    return [
        first.setdefault(shape.vertices().tobytes(), name) if shape else name
        for name, shape in zip(names, shapes, strict=True)
    ]


def _numbered(names: list[str], groups: dict[str, list[int]]) -> dict[str, list[int]]:
    found: dict[str, list[int]] = {}
    seen = Counter[str]()
    for index, name in enumerate(names):
        own = name
        while len(groups[name]) > 1 and (own in groups or own in found):
            seen[name] += 1
            own = f"{name} ({seen[name]})"
        found[own] = [index]
    return found


def merged_shape(name: str, shapes: list[Shape], degrees: bool, account: Account) -> Shape:
    # A GPS without a fix gives 0, 0.
    shapes = [shape for shape in shapes if not degrees or shape.vertices().any()] or shapes
    if len(shapes) == 1:
        return shapes[0]
    whole = together({shape.vertices().tobytes(): shape for shape in shapes}.values())
    if whole.points and not (whole.polygons or whole.lines):
        points = np.concatenate(whole.points)
        if (spread := metres_between(points[:1], points, degrees).max()) > _ONE_PLACE_METRES:
            account.warn(
                msg(
                    "Check the rows of {name}: they lie {km:,.1f} km apart, and it is placed at "
                    "their middle.",
                    name=shown(name),
                    km=spread / 1000,
                )
            )
    return whole


class Merger:
    """Makes one patch of its rows' values, and remembers where they differed."""

    def __init__(self) -> None:
        self._differing: dict[str, list[str]] = {}

    def values(self, name: str, rows: list[dict[str, Any]], shapes: list[Shape]) -> dict[str, Any]:
        if len(rows) == 1:
            return rows[0]
        patch = {}
        for key in dict.fromkeys(key for row in rows for key in row):
            given = [row[key] for row in rows if key in row]
            parts = {
                shape.vertices().tobytes(): row[key]
                for row, shape in zip(rows, shapes, strict=True)
                if key == "area" and key in row and (shape.polygons or shape.lines)
            }
            if len(parts) > 1:
                patch[key] = sum(parts.values())
                continue
            if len(set(given)) > 1:
                self._differing.setdefault(key, []).append(shown(name))
            # The safe side: any refusal holds, and a population counts at its peak.
            rule = min if key == "allowed" else max
            safe = key in ("allowed", "forbidden", *POPULATION_KEYS)
            patch[key] = rule(given) if safe else given[-1]
        return patch

    def report(self, file: str, account: Account) -> None:
        for key, names in self._differing.items():
            about = {"key": key, "names": listed(names)}
            if key in ("allowed", "forbidden"):
                text = msg(
                    "the rows of {names} disagree on consent, so the refusal holds.", **about
                )
            elif key in POPULATION_KEYS:
                text = msg("{key} differs between the rows of {names}: the highest holds.", **about)
            else:
                text = msg("{key} differs between the rows of {names}: the last holds.", **about)
            account.warn(text, file)
