"""Columns of areas, set against the polygons, and the densities that depend on them."""

import re
from statistics import median

from ...errors import InputError
from ...scenario.parameters import PARAMETERS
from ...text import listed, msg, shown
from ..grid import Row, sample
from ..request import Dicts, Question
from ..tables.headings import stated_factor, words
from ..tables.records import Records
from ..tables.table import Column
from ..values.text import folded

# A plot's planted area may be well short of its outline's. Beyond this, the unit is another.
_OTHER_UNIT = 2
_WORTH_A_WORD = 1.25
_SMALL_UNITS = ({"a", "ares", "are"}, {"ca", "centiares"})
_OF_OTHERS = re.compile(
    r"popul|poblac|habitant|people|persons|personas|personnes|househ|menage|hogar|vivienda|km2"
    r"|(?<![a-z])(trees?|arbres?|arbol(es)?|planta?s)(?![a-z])"
)


def drop_foreign_area(records: Records, measured: list[float | None]) -> None:
    """A GIS fills a column called "area" in the layer's own unit. `measured` is by row."""
    if not (column := records.guessed("area")) or stated_factor(column.heading, "area"):
        return
    both = [(row, area) for row, area in zip(records.rows, measured, strict=True) if area]
    ratios = [_stated(records, row) / area for row, area in sample(both) if column.text(row)]
    if ratios and not 1 / _OTHER_UNIT < median(ratios) < _OTHER_UNIT:
        said = msg(
            "{column} does not match the polygons in hectares, so their own areas are used.",
            column=records.columns.pop("area").label,
        )
        records.note(said)


def _stated(records: Records, row: Row) -> float:
    """0 for what cannot be hectares."""
    try:
        return records.value(row, "area") or 0
    except Question:
        raise
    except InputError:
        return 0


def compare_areas(records: Records, patches: Dicts, lands: Dicts) -> None:
    both = [(p, land["area"]) for p, land in zip(patches, lands, strict=True) if "area" in land]
    if any("area" not in patch for patch, _ in both):
        records.note(msg("the polygons give their areas, in hectares."))
    least, most = 1 / _WORTH_A_WORD, _WORTH_A_WORD
    if odd := [(p, area) for p, area in both if not least < area / p.get("area", area) < most]:
        doubt = msg(
            "the table's area is used, but the polygon's differs for {names}. The first has "
            "{stated:,.4g} hectares in the table, and {measured:,.4g} on the map.",
            names=listed([shown(patch["id"]) for patch, _ in odd]),
            stated=odd[0][0]["area"],
            measured=odd[0][1],
        )
        records.warn(doubt)


def drop_without_area(records: Records) -> None:
    """Without an area a density gives no population, and it may not be of insects at all."""
    usual = (records.options.species or {}).get("defaults")
    if records.options.area or records.has("area") or (type(usual) is dict and "area" in usual):
        return
    for key in list(filter(records.guessed, records.columns)):
        if key in PARAMETERS and "area" in PARAMETERS[key].needs:
            name = records.columns.pop(key).label
            records.note(msg("{key} is not used, as no column gives the area.", key=name))


def settle_area(records: Records) -> None:
    """Adds the ares and centiares that follow hectares, and queries an area that is not read."""
    if not (column := records.columns.get("area")):
        for other in () if records.grid.shapes else records.free:
            figures = any(re.match(r"\d", text) for text in sample(other.texts()))
            if figures and other.says({"area", "surface", "superficie"}):
                doubt = msg(
                    "{column} is not used as the area, as its unit or its figures are not known.",
                    column=other.label,
                )
                records.warn(doubt)
        return
    parts: list[Column] = []
    for part, units in zip(records.every[column.index + 1 :], _SMALL_UNITS, strict=False):
        if not (parts or part in records.free) or not units & set(part.words[-1:]):
            break
        part.adds_to = "area"
        parts.append(part)
    for row in records.rows if parts else ():
        if any(texts := [part.text(row) for part in (column, *parts)]):
            own = zip(texts, ("ha", "a", "ca"), strict=False)
            row.cells[column.index] = " ".join(f"{text or 0} {unit}" for text, unit in own)


def query_density(records: Records) -> None:
    """A bare "density" is as often of people or of trees."""
    if not (column := records.guessed("density")) or records.exported:
        return
    if records.options.counted == "other":
        records.drop("density")
    elif not re.search("male|macho|insect", " ".join(words(column.heading))):
        about = {"column": column.label}
        if not records.options.counted and _OF_OTHERS.search(folded(" ".join(records.header))):
            doubt = msg("is {column} of wild males, or of people, trees or the like?", **about)
            raise records.question("counted", doubt)
        records.note(msg("{column} is taken as wild males a hectare.", **about))
