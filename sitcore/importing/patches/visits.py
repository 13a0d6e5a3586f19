"""Rows with the same name: visits to one patch, parts of it, or different patches."""

from collections import Counter
from typing import Any

from ...model.movement import metres_between
from ...scenario.parameters import POPULATION_KEYS
from ...text import joined, listed, msg, shown
from ..geometry.land import encloses
from ..geometry.shape import Shape, together
from ..grid import repeats
from ..request import Dicts, Question
from ..tables.records import Records

# Each patch's id, with the indexes of its rows.
Groups = dict[str, list[int]]
# Further than a GPS errs.
_ONE_PLACE_METRES = 100


def grouped(records: Records, names: list[str], shapes: list[Shape]) -> Groups:
    if records.options.repeats == "visits":
        names = by_position(names, shapes)
    groups: Groups = {}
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
    first, second = next(repeats(names))
    twin = {"name": shown(names[first]), "row": records.grid.row_name(records.rows[first])}
    cause = msg("the id {name} is also in {row}.", **twin)
    question = msg("Are rows with the same name visits to one patch?")
    where = records.fault(records.rows[second], "id", joined([cause, question]))
    raise Question(where.message, "repeats")


def by_position(names: list[str], shapes: list[Shape]) -> list[str]:
    """Unless names repeat, each row takes that of the first in its place."""
    if len(set(names)) < len(names):
        return names
    first: dict[bytes, str] = {}
    return [
        first.setdefault(shape.vertices().tobytes(), name) if shape else name
        for name, shape in zip(names, shapes, strict=True)
    ]


def _numbered(names: list[str], groups: Groups) -> Groups:
    found: Groups = {}
    seen = Counter[str]()
    for index, name in enumerate(names):
        own = name
        while len(groups[name]) > 1 and (own in groups or own in found):
            seen[name] += 1
            own = f"{name} ({seen[name]})"
        found[own] = [index]
    return found


def merged_shape(records: Records, name: str, shapes: list[Shape], degrees: bool) -> Shape:
    distinct = {shape.vertices().tobytes(): shape for shape in shapes if shape}
    # A GPS without a fix gives 0, 0.
    if degrees and len(distinct) > 1:
        distinct.pop(bytes(16), None)
    whole = together(distinct.values())
    if len(distinct) > 1 and not (whole.polygons or whole.lines):
        points = whole.vertices()
        if (spread := metres_between(points[:1], points, degrees).max()) > _ONE_PLACE_METRES:
            said = msg(
                "Check the rows of {name}: they lie {km:,.2f} km apart, and it is placed at their "
                "middle.",
                name=shown(name),
                km=spread / 1000,
            )
            records.account.warn(said)
    return whole


def merged(records: Records, groups: Groups, values: Dicts, shapes: list[Shape]) -> Dicts:
    """One patch of each group's values, with a warning where they differ."""
    patches: Dicts = []
    differing: dict[str, list[str]] = {}
    for name, rows in groups.items():
        patch: dict[str, Any] = {"id": name}
        patches.append(patch)
        for key in dict.fromkeys(key for row in rows for key in values[row]):
            given = {row: values[row][key] for row in rows if key in values[row]}
            outlined = (row for row in given if key == "area" and encloses(shapes[row]))
            if len(parts := {shapes[row].vertices().tobytes(): given[row] for row in outlined}) > 1:
                patch[key] = sum(parts.values())
                continue
            *_, patch[key] = given.values()
            if len(distinct := set(given.values()) - {None}) > 1:
                differing.setdefault(key, []).append(shown(name))
                # The safe side: any refusal holds, and a population counts at its peak.
                if key in ("allowed", "forbidden", *POPULATION_KEYS):
                    patch[key] = (min if key == "allowed" else max)(distinct)
    for key, names in differing.items():
        about = {"key": records.meaning(key), "names": listed(names)}
        if key in ("allowed", "forbidden"):
            text = msg("the rows of {names} disagree on consent, so the refusal holds.", **about)
        elif key in POPULATION_KEYS:
            text = msg("{key} differs between the rows of {names}: the highest holds.", **about)
        else:
            text = msg("{key} differs between the rows of {names}: the last holds.", **about)
        records.warn(text)
    return patches
