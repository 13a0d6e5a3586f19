"""Which area a patch has, where a column and a polygon both give one."""

from statistics import median
from typing import Any

from ...errors import InputError
from ...scenario.parameters import PARAMETERS
from ...text import listed, msg, shown
from ..grid import Row
from ..request import Account, Question
from ..tables.headings import stated_factor
from ..tables.records import Records

Dicts = list[dict[str, Any]]
# A plot's planted area may be well short of its outline's. Beyond this, the unit is another.
_OTHER_UNIT = 2
_WORTH_A_WORD = 1.25
_SAMPLE_ROWS = 50


def drop_foreign_area(records: Records, measured: list[float | None]) -> None:
    """A GIS fills a column called "area" in the layer's own unit. `measured` is by row."""
    column = records.columns.get("area")
    if column is None or column in records.settled:
        return
    if stated_factor(records.heading(column), "area") or not any(measured):
        return
    sample = [(row, area) for row, area in zip(records.rows, measured, strict=True) if area]
    ratios = [
        _stated(records, row) / area for row, area in sample[:_SAMPLE_ROWS] if row[column] != ""
    ]
    if ratios and not 1 / _OTHER_UNIT < median(ratios) < _OTHER_UNIT:
        del records.columns["area"]
        records.note(
            msg(
                "{column} does not match the polygons in hectares, so their own areas are used.",
                column=records.label(column),
            )
        )


def _stated(records: Records, row: Row) -> float:
    """0 for what cannot be hectares."""
    try:
        return records.value(row, "area") or 0
    except Question:
        raise
    except InputError:
        return 0


def compare_areas(file: str, patches: Dicts, places: Dicts, account: Account) -> None:
    both = [(p, own) for p, own in zip(patches, places, strict=True) if "area" in own]
    if any("area" not in patch for patch, _ in both):
        account.note(msg("the polygons give their areas, in hectares."), file)
    odd = [
        (patch, own["area"])
        for patch, own in both
        if "area" in patch and not 1 / _WORTH_A_WORD < own["area"] / patch["area"] < _WORTH_A_WORD
    ]
    if odd:
        account.warn(
            msg(
                "the table's area is used, but the polygon's differs for {names}. The first has "
                "{stated:,.4g} hectares in the table, and {measured:,.4g} on the map.",
                names=listed([shown(patch["id"]) for patch, _ in odd]),
                stated=odd[0][0]["area"],
                measured=odd[0][1],
            ),
            file,
        )


def drop_without_area(records: Records) -> None:
    """Without an area a density gives no population, and it may not be of insects at all."""
    usual = (records.options.species or {}).get("defaults")
    if (
        "area" in records.columns
        or records.options.area
        or (isinstance(usual, dict) and "area" in usual)
    ):
        return
    for key, column in list(records.columns.items()):
        if key in PARAMETERS and "area" in PARAMETERS[key].needs and column not in records.settled:
            del records.columns[key]
            records.note(msg("{key} is not used, as no column gives the area.", key=key))
