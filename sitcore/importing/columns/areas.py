"""Columns of areas, set against the polygons, and the densities that depend on them."""

import re
from statistics import median

from ...errors import InputError
from ...scenario.parameters import PARAMETERS
from ...text import listed, msg, shown
from ..grid import Row, sample
from ..request import Dicts, Question
from ..tables.headings import stated_factor, words
from ..tables.records import EXPORT_COLUMN, Records
from ..values.text import as_text, folded

# A plot's planted area may be well short of its outline's. Beyond this, the unit is another.
_OTHER_UNIT = 2
_WORTH_A_WORD = 1.25
_OF_OTHERS = re.compile(
    r"popul|poblac|habitant|people|persons|personas|personnes|househ|menage|hogar|vivienda|km2"
    r"|(?<![a-z])(trees?|arbres?|arbol(es)?|planta?s)(?![a-z])"
)


def drop_foreign_area(records: Records, measured: list[float | None]) -> None:
    """A GIS fills a column called "area" in the layer's own unit. `measured` is by row."""
    column = records.columns.get("area")
    if column is None or column in records.settled:
        return
    if stated_factor(records.heading(column), "area") or not any(measured):
        return
    both = [(row, area) for row, area in zip(records.rows, measured, strict=True) if area]
    ratios = [_stated(records, row) / area for row, area in sample(both) if row[column] != ""]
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


def compare_areas(records: Records, patches: Dicts, places: Dicts) -> None:
    both = [(p, own) for p, own in zip(patches, places, strict=True) if "area" in own]
    if any("area" not in patch for patch, _ in both):
        records.note(msg("the polygons give their areas, in hectares."))
    odd = [
        (patch, own["area"])
        for patch, own in both
        if "area" in patch and not 1 / _WORTH_A_WORD < own["area"] / patch["area"] < _WORTH_A_WORD
    ]
    if odd:
        records.warn(
            msg(
                "the table's area is used, but the polygon's differs for {names}. The first has "
                "{stated:,.4g} hectares in the table, and {measured:,.4g} on the map.",
                names=listed([shown(patch["id"]) for patch, _ in odd]),
                stated=odd[0][0]["area"],
                measured=odd[0][1],
            )
        )


def drop_without_area(records: Records) -> None:
    """Without an area a density gives no population, and it may not be of insects at all."""
    usual = (records.options.species or {}).get("defaults")
    if records.options.area or "area" in (records.columns | (usual if type(usual) is dict else {})):
        return
    for key, column in list(records.columns.items()):
        if key in PARAMETERS and "area" in PARAMETERS[key].needs and column not in records.settled:
            del records.columns[key]
            name = records.label(column)
            records.note(msg("{key} is not used, as no column gives the area.", key=name))


def settle_area(records: Records) -> None:
    """Adds the ares and centiares that follow hectares, and queries an area that is not read."""
    free, column = records.open_columns(), records.columns.get("area")
    if column is None:
        for other in () if records.grid.shapes else free:
            figures = any(re.match(r"\d", text) for text in sample(records.texts(other)))
            if figures and set(words(records.name(other))) & {"area", "surface", "superficie"}:
                doubt = msg(
                    "{column} is not used as the area, as its unit or its figures are not known.",
                    column=records.label(other),
                )
                records.warn(doubt)
    elif column + 1 in free and words(records.name(column + 1))[-1:] in (["a"], ["ares"], ["are"]):
        small = words(records.name(column + 2))[-1:] in (["ca"], ["centiares"])
        parts = range(column, column + 2 + small)
        for row in records.rows:
            if any(texts := [as_text(row[part]) for part in parts]):
                own = zip(texts, ("ha", "a", "ca"), strict=False)
                row.cells[column] = " ".join(f"{text or 0} {unit}" for text, unit in own)
        records.joined |= dict.fromkeys(parts[1:], "area")


def query_density(records: Records) -> None:
    """A bare "density" is as often of people or of trees."""
    column, answer = records.columns.get("density"), records.options.counted
    if column is None or column in records.settled or EXPORT_COLUMN in records.header:
        return
    heading, about = " ".join(words(records.heading(column))), {"column": records.label(column)}
    if answer == "other":
        del records.columns["density"]
    elif not re.search("male|macho|insect", heading):
        if not answer and _OF_OTHERS.search(folded(" ".join(records.header))):
            doubt = msg("is {column} of wild males, or of people, trees or the like?", **about)
            raise records.question(doubt, "counted")
        records.note(msg("{column} is taken as wild males a hectare.", **about))
