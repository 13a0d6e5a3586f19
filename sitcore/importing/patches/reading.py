"""The patches in a table or a layer."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import compress, product
from typing import Any

from ...errors import InputError
from ...scenario.limits import MAX_PATCHES
from ...scenario.network import check_alternatives
from ...scenario.parameters import LIFESPANS, PARAMETERS, POSITION_KEYS
from ...text import listed, msg, plural, shown
from ..columns import areas, ids, marks
from ..columns.places import Places, read_places
from ..columns.positions import settle_positions
from ..geometry.land import as_patch, is_open_line
from ..geometry.shape import not_a_patch
from ..grid import Row
from ..request import Dicts
from ..tables.kinds import PATCH_KEYS, PLACE_KEYS
from ..tables.layout import drop_footer
from ..tables.names import too_many_patches
from ..tables.records import Records
from ..values.text import folded, is_blank
from . import visits

# The scenario goes to the server at each edit, so its outlines share this many points.
_OUTLINE_POINTS = 30_000
_POINTS_A_PATCH = (16, 300)
_OF_A_LIFE_CYCLE = {key for key, p in PARAMETERS.items() if p.required}
_VALUE_KEYS = [key for key in PATCH_KEYS if key not in ("id", *PLACE_KEYS)]
_ADDRESS = re.compile("add?ress|direccion|domicilio")


@dataclass(frozen=True)
class Mentions:
    """The cells in which links or a matrix may name patches, and of those the links' ends."""

    cells: Collection[str] = ()
    ends: Collection[str] = ()


@dataclass(frozen=True)
class Patches:
    """`traps` are the indexes of those to leave out, once a matrix has been matched to them all."""

    found: Dicts = field(default_factory=list)
    traps: Collection[int] = ()
    named: bool = True


def has_too_many(top: Records, mentions: Mentions) -> bool:
    """By the first rows of a long table, so that the rest need not be read."""
    places, names = _placed_and_named(top, mentions)
    if top.options.repeats == "visits":
        names = visits.by_position(names, places.shapes)
    return len(names if top.options.repeats == "separate" else set(names)) > MAX_PATCHES


def _placed_and_named(records: Records, mentions: Mentions) -> tuple[Places, list[str]]:
    _settle_columns(records, mentions)
    places = _without_lines(records, read_places(records))
    if not mentions.cells and not records.exported:
        ids.settle_repeats(records, places.shapes, places.degrees)
    return places, ids.row_names(records)


def read_patches(records: Records, mentions: Mentions) -> Patches:
    with records.settling():
        if not records.exported and not records.grid.of_features:
            drop_footer(records)
        places, names = _placed_and_named(records, mentions)
        ids.find_owner(records)
        traps = marks.trap_rows(records)
        groups = visits.grouped(records, names, places.shapes)
        if len(groups) > MAX_PATCHES:
            raise too_many_patches(records.grid.name)
        lands = _lands(records, groups, places)
        of_row = {i: land for rows, land in zip(groups.values(), lands, strict=True) for i in rows}
        areas.drop_foreign_area(records, [of_row[i].get("area") for i in sorted(of_row)])
        if not any("area" in land for land in lands):
            areas.drop_without_area(records)
        areas.query_density(records)
    keys = [key for key in _VALUE_KEYS if records.exported or records.has(key)]
    values = records.by_row(map(records.columns.get, keys), partial(_values, records, keys))
    patches = visits.merged(records, groups, values, places.shapes)
    _lift_empty_traps(records, patches)
    marks.apply_consent(records, patches)
    marks.query_marks(records)
    areas.compare_areas(records, patches, lands)
    patches = [land | patch for land, patch in zip(lands, patches, strict=True)]
    _note_gaps(records, patches)
    left_out = [i for i, rows in enumerate(groups.values()) if traps >= set(rows)]
    return Patches(patches, left_out, "id" in records.columns)


def _settle_columns(records: Records, mentions: Mentions) -> None:
    marks.settle_trap_column(records)
    marks.find_consent(records)
    if records.grid.shapes:
        records.drop(*PLACE_KEYS)
    else:
        if not records.header:
            ids.guess_first_column(records, mentions.ends)
        settle_positions(records, records.exported)
    if records.header and not records.grid.of_features:
        ids.guess_first_column(records, mentions.ends)
    ids.guess_other_column(records, mentions.cells)
    areas.settle_area(records)
    records.find_unit_columns()
    _drop_second_population(records)


def _drop_second_population(records: Records) -> None:
    """A density gives way to the population itself, and a catch to either."""
    ways = product(("carrying_capacity", "density_death_rate"), ("density", "trap_catch"))
    for first, second in (*ways, ("density", "trap_catch")):
        given, other = records.columns.get(first), records.guessed(second)
        both = zip(given.cells(), other.cells(), strict=True) if given and other else ()
        if given and other and any(not any(map(is_blank, cells)) for cells in both):
            records.drop(second)
            about = {"column": other.label, "other": given.label}
            records.warn(msg("{column} is not used, since {other} gives the population.", **about))


def _without_lines(records: Records, places: Places) -> Places:
    """Roads and tracks are no patches. Their rows leave the records too."""
    lines = list(map(is_open_line, places.shapes))
    if not any(lines):
        return places
    if all(lines):
        raise records.fault(records.rows[0], None, not_a_patch(msg("an open line")).message)
    column = records.columns.get("id")
    names = listed(
        [
            shown(column.cell(row)) if column and column.cell(row) else records.grid.row_name(row)
            for row in compress(records.rows, lines)
        ]
    )
    records.warn(msg("a line that does not close is no patch. Left out: {names}.", names=names))
    kept = [not line for line in lines]
    records.rows = list(compress(records.rows, kept))
    return replace(places, shapes=list(compress(places.shapes, kept)))


def _lands(records: Records, groups: dict[str, list[int]], places: Places) -> Dicts:
    """Each patch's position, and its area and outline if it has a polygon."""
    fewest, most = _POINTS_A_PATCH
    points = min(max(_OUTLINE_POINTS // len(groups), fewest), most)
    lands = []
    for name, rows in groups.items():
        shape = visits.merged_shape(records, name, [places.shapes[i] for i in rows], places.degrees)
        try:
            lands.append(as_patch(shape, places.degrees, points) if shape else {})
        except InputError as error:
            raise records.fault(records.rows[rows[0]], None, error.message) from None
    return lands


def _values(records: Records, keys: list[str], row: Row) -> dict[str, Any]:
    """A row's parameters and marks."""
    patch: dict[str, Any] = {}
    for key in keys:
        value = records.value(row, key)
        unlimited = key in PARAMETERS and PARAMETERS[key].unlimited
        if value is not None or (unlimited and records.exported):
            patch[key] = value
    for lifespan, rate in LIFESPANS.items():
        if days := patch.pop(lifespan, None):
            if rate in patch:
                cause = msg("give {one} or {other}, not both.", one=lifespan, other=rate)
                raise records.fault(row, lifespan, cause)
            patch[rate] = 1 / days
    try:
        check_alternatives(patch)
    except InputError as error:
        raise records.fault(row, str(error.place[0]), error.message) from None
    return patch


def _lift_empty_traps(records: Records, patches: Dicts) -> None:
    """A trap that caught none does not show that there is none."""
    if not (empty := [patch for patch in patches if patch.get("trap_catch") == 0]):
        return
    if not (caught := [patch["trap_catch"] for patch in patches if patch.get("trap_catch")]):
        raise records.error(msg("every trap catch is 0, so they say nothing of the density."))
    for patch in empty:
        patch["trap_catch"] = min(caught) / 2
    said = msg(
        "nothing was caught in {names}. Half of the least other catch is assumed there.",
        names=listed([shown(patch["id"]) for patch in empty], 3),
    )
    records.warn(said)


def _note_gaps(records: Records, patches: Dicts) -> None:
    sized = ["area"] * any("area" in patch for patch in patches)
    for key in () if records.exported else dict.fromkeys([*records.columns, *sized]):
        names = listed([shown(patch["id"]) for patch in patches if key not in patch], 3)
        if names and key == "area":
            records.note(msg("no area for {names}.", names=names))
        elif names and key in PARAMETERS and PARAMETERS[key].scope == "patch":
            told = {"key": records.meaning(key), "names": names}
            records.note(msg("{key} is empty for {names}, where the species' value holds.", **told))
    if records.exported and records.grid.delimiter and _OF_A_LIFE_CYCLE & records.columns.keys():
        lost = msg(
            "a CSV does not hold the life cycle, the competitiveness or the goal. Set them again, "
            "or open the workbook."
        )
        records.warn(lost)
    if not (gaps := sum(patch.keys().isdisjoint(POSITION_KEYS) for patch in patches)):
        return
    if any(_ADDRESS.search(folded(name)) for name in records.header):
        said = msg(
            "an address is not a position, and none is looked up. Add coordinates where they lack."
        )
        records.warn(said)
    elif records.grid.system:
        records.warn(msg("a feature that is empty, or has no coordinates, gets no position."))
    if gaps < len(patches):
        records.note(
            plural("no position for {count:,} patch.", "no position for {count:,} patches.", gaps)
        )
    elif (free := listed([column.label for column in records.free], 12)) and not records.exported:
        said = msg(
            "no position is found. If one of these holds it, say which: {columns}.", columns=free
        )
        records.note(said)
