"""Which column names the patches, and what each row is then called."""

import re
from collections.abc import Collection
from itertools import chain

import numpy as np

from ...model.movement import EARTH_RADIUS
from ...numerics.arrays import Floats
from ...text import listed, msg, shown
from ..geometry.shape import Shape
from ..grid import repeats, sample
from ..tables.headings import key_of
from ..tables.kinds import PATCHES
from ..tables.names import in_one_spelling
from ..tables.records import Records
from ..tables.table import Column
from ..values.angles import is_angle
from ..values.answers import is_answer, is_mark_word
from ..values.numbers import is_number
from ..values.text import as_text, is_blank, without_decimals

# A GIS numbers its features under these names, which mean nothing to a field team.
_SERIAL = {"fid", "objectid"}
_OF_A_NAME = {"name", "nom", "nombre"}
_OF_A_CODE = {"id", "folio", "clave", "ref", "reference", "referencia", "code", "codigo"}
_OF_AN_ID = _OF_A_NAME | _OF_A_CODE | {"no", "number", "numero"}
_REMARKS = {"description", "desc", "cmt", "comment", "comments", "notes", "note", "remarks"}
_OF_A_TIME = {"date", "time", "timestamp", "start", "today", "month", "fecha", "mois", "mes"}
# The parts of a reference, such as a cadastre's. Each is numbered anew within the one before.
_OF_A_PART = re.compile(
    r"((no|n|num|numero|code|cod|id) (de |du )?)?(provincia|prov|municipio|mun|agregado|zona|pol"
    r"|poligono|parcela|par|recinto|rec|subparcela|commune|insee|prefixe|section|feuille|numero"
    r"|ilot|parcelle|seccion|manzana|bloque|lote|finca|farm|block|field|parcel|plot|lot)( no| id)?"
)
_OF_A_VISIT = {"visit", "visite", "visita", "sample", "muestra", "record", "form", "logger", "gps"}
_OWNER = re.compile(
    r"((name|nom|nombre)(of|du|del?)?)?((land)?owner|grower|farmer|product(eu|o)r|productrice"
    r"|productora|propriet(ai(re)?|ario)|propietari[oa]|exploitant|agricult(eu|o)r|duen[oa]|titular)"
    r"(s?name)?"
)
_ONE_PLACE = 100  # metres
_LONGEST_NAME = 60
_GPS_ERROR = 20  # metres


def names_in(records: Records, column: Column) -> list[str]:
    """A column's ids. Where all are written as 1.0 and 2.0, they are 1 and 2."""
    texts = column.texts()
    if records.exported or (records.grid.quoted and set(texts) <= set(records.grid.quoted)):
        return texts
    whole = [without_decimals(text) if text else "" for text in texts]
    return texts if None in whole else [text or "" for text in whole]


def take(records: Records, column: Column) -> None:
    records.columns["id"] = column
    records.note(msg("{column} is taken as the patches' ids.", column=column.label))


def _distinct(values: list[str] | list[bytes]) -> bool:
    return len(set(values)) == len(values) and all(values)


def _counts(texts: list[str]) -> bool:
    return texts in ([str(i + start) for i in range(len(texts))] for start in (0, 1))


def guess_first_column(records: Records, ends: Collection[str]) -> None:
    """The first column, if its values are all different and are not measurements.

    `ends` are the names that a table of links uses.
    """
    if records.has("id") or not (free := records.free):
        return
    column, texts = free[0], free[0].texts()
    if column.says(_OF_A_TIME) or any(c.index < column.index for c in records.columns.values()):
        return
    figures = [as_text(cell) for cell in column.cells() if is_number(cell) or is_angle(cell)]
    wordy = len(figures) < len(texts) and all(map(str.isdigit, figures)) and column.filled()
    names = names_in(records, column)
    # Without a header, two columns of whole numbers are a position, unless the first just counts
    # the rows or is what the links use.
    numbered = not column.name and (
        (all(map(str.isdigit, texts)) and len(free) != 2)
        or (_counts(names) and len(names) > 2 and (names[0] == "1" or len(free) != 2))
        or (bool(ends) and all(map(str.isdigit, names)) and set(ends) <= set(names))
    )
    # Names that repeat are taken too where nothing else could be the id, to be asked about.
    if (_distinct(texts) and (wordy or numbered)) or (not records.header and not figures):
        take(records, column)


def guess_other_column(records: Records, mentioned: Collection[str]) -> None:
    """Any column of names is better than numbers, unless links may go by those numbers."""
    layer, own = records.grid.of_features, records.every[-1]
    if layer and not own.settled and all(own.texts()):
        records.columns.setdefault("id", own)
    serial = (taken := records.guessed("id")) and taken.name.lower() in _SERIAL
    if records.has("id") and not serial:
        return

    def fits(column: Column) -> bool:
        texts = names_in(records, column)
        if not _distinct(texts) or (mentioned and not any(text in mentioned for text in texts)):
            return False
        wordy = not any(is_number(t) or is_mark_word(t) or len(t) > _LONGEST_NAME for t in texts)
        wordy = wordy and not column.says(_REMARKS | _OF_A_TIME)
        if mentioned or serial:
            return wordy
        leads = not column.index and "".join(column.words).endswith("id")
        return column.says(_OF_AN_ID) or leads or (layer and wordy)

    def is_linked(column: Column) -> bool:
        """Numbering the rows would tie links to the wrong patches, if they use these names."""
        texts = names_in(records, column)
        unique = len(set(texts)) == len(texts) and not (_counts(texts) and texts[0] == "1")
        return unique and 2 * sum(text in mentioned for text in texts) >= len(texts)

    linked = filter(is_linked, records.free if mentioned and not serial else ())
    if column := next(chain(filter(fits, records.free), linked), None):
        take(records, column)


def settle_repeats(records: Records, shapes: list[Shape], degrees: bool) -> None:
    """Looks for a better id where rows that are alike in one column are not so in their places."""
    if records.chosen("id"):
        return
    taken = records.columns.get("id")
    points = np.array([shape.vertices()[0] for shape in shapes]) if all(shapes) else None

    def spread(texts: list[str]) -> Floats:
        """How far each row that repeats a name lies from the first of that name, in metres."""
        if points is None or not (pairs := list(repeats(texts))):
            return np.full(1, np.nan)
        one, other = points[np.array(sample(pairs)).T]
        north = np.radians(EARTH_RADIUS) if degrees else 1
        east = north * np.cos(np.radians(one[:, 1] * degrees))
        return np.hypot((one - other)[:, 0] * east, (one - other)[:, 1] * north)

    full = (c for c in records.free if _naming(c) and len(c.filled()) == len(records.rows))
    others = {column: names_in(records, column) for column in full}
    if not taken or _distinct(own := taken.texts()):
        if points is None or records.options.repeats == "separate":
            return
        if taken and taken.says(_OF_A_NAME):
            others = {c: texts for c, texts in others.items() if key_of(c.name, PATCHES)}
        # An id that differs in each row may name the visit, and another column the place.
        for column, texts in others.items():
            places = {texts[i]: points[i].tobytes() for i in range(len(texts))}
            if spread(texts).max() <= _GPS_ERROR and _distinct(list(places.values())):
                records.columns["id"] = column
                return
    elif not _join_reference(records, taken) and np.median(spread(own)) > _ONE_PLACE:
        better = [c for c, texts in others.items() if _distinct(texts) and not _counts(texts)]
        if better:
            records.columns["id"] = better[0]
            about = {"column": taken.label, "other": better[0].label}
            doubt = msg("{column} repeats in different places, so {other} is the id.", **about)
            records.warn(doubt)


def _naming(column: Column) -> bool:
    if column.name.lower() in _SERIAL or column.name.startswith("_") or column.says(_OF_A_VISIT):
        return False
    return key_of(column.name, PATCHES) == "id" or column.says(_OF_AN_ID)


def _join_reference(records: Records, taken: Column) -> bool:
    """Makes the id of all parts of a reference, if they tell more rows apart than this one."""
    open_to = {taken, *records.free}
    parts = [c for c in records.every if c in open_to and _OF_A_PART.fullmatch(" ".join(c.words))]
    whole = ["-".join(own) for own in zip(*(names_in(records, c) for c in parts), strict=True)]
    if taken not in parts or len(set(whole)) == len(set(taken.texts())):
        return False
    taken.rewrite(whole)
    for column in set(parts) - {taken}:
        column.adds_to = "id"
    names = listed([shown(column.name) for column in parts], 8)
    records.note(msg("the columns {names} together make the id.", names=names))
    return True


def find_owner(records: Records) -> None:
    """The first column of growers' names that is not the id. "Owner?" may hold yes and no."""
    for column in records.free:
        if _OWNER.fullmatch("".join(column.words)) and not all(map(is_answer, column.filled())):
            records.columns.setdefault("owner", column)
    if (owners := records.columns.get("owner")) and not records.exported:
        # Or else one grower would get two bills.
        usual = in_one_spelling(texts := owners.texts())
        if odd := [shown(text) for text in sorted(set(texts) - set(usual)) if not is_blank(text)]:
            owners.rewrite(usual)
            said = msg(
                "these are an earlier owner, spelled another way: {names}.", names=listed(odd)
            )
            records.note(said)


def row_names(records: Records) -> list[str]:
    """Each row's id. They may repeat."""
    if not (column := records.columns.get("id")):
        records.note(msg("the patches have no ids, so they are numbered from 1."))
        return [str(number) for number in range(1, len(records.rows) + 1)]
    names = names_in(records, column)
    nameless = [row for row, name in zip(records.rows, names, strict=True) if not name]
    if nameless and not records.grid.of_features:
        cause = msg(
            "the patch has no id. Give it one, or leave this column out to number them all."
        )
        raise records.fault(nameless[0], "id", cause)
    if nameless:
        features = listed([records.grid.row_name(row) for row in nameless])
        records.note(msg("a number stands in for the name of {features}.", features=features))
    return [name or f"#{row.number}" for row, name in zip(records.rows, names, strict=True)]
