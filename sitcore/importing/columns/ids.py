"""Which column names the patches, and what each row is then called."""

import re
from collections.abc import Collection
from itertools import chain

import numpy as np

from ...model.movement import EARTH_RADIUS
from ...numerics.arrays import Floats
from ...text import listed, msg, shown
from ..geometry.shape import Shape
from ..grid import sample
from ..tables.headings import recognise, words
from ..tables.kinds import PATCHES
from ..tables.records import EXPORT_COLUMN, Records
from ..values.angles import is_angle
from ..values.answers import is_answer, is_mark_word
from ..values.numbers import is_number
from ..values.text import is_blank, without_decimals

# A GIS numbers its features under these names, which mean nothing to a field team.
_SERIAL = {"fid", "objectid"}
_OF_A_NAME = {"name", "nom", "nombre"}
_OF_A_CODE = {"id", "folio", "clave", "ref", "reference", "referencia", "code", "codigo"}
_OF_AN_ID = _OF_A_NAME | _OF_A_CODE | {"no", "number", "numero"}
_REMARKS = {"description", "desc", "cmt", "comment", "comments", "notes", "note", "remarks"}
_OF_A_TIME = {"date", "time", "timestamp", "start", "today", "month", "fecha", "mois", "mes"}
# The parts of a reference, such as a cadastre's. Each is numbered anew within the one before.
_OF_A_REFERENCE = re.compile(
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


def names_in(records: Records, column: int) -> list[str]:
    """A column's ids. Where all are written as 1.0 and 2.0, they are 1 and 2."""
    texts = records.texts(column)
    if EXPORT_COLUMN in records.header or (
        records.grid.quoted and set(texts) <= set(records.grid.quoted)
    ):
        return texts
    whole = [without_decimals(text) if text else "" for text in texts]
    return texts if None in whole else [text or "" for text in whole]


def take(records: Records, column: int) -> None:
    records.columns["id"] = column
    records.note(msg("{column} is taken as the patches' ids.", column=records.label(column)))


def _distinct(values: list[str] | list[bytes]) -> bool:
    return len(set(values)) == len(values) and all(values)


def _counts(texts: list[str]) -> bool:
    return texts in ([str(i + start) for i in range(len(texts))] for start in (0, 1))


def guess_first_column(records: Records, ends: Collection[str]) -> None:
    """The first column, if its values are all different and are not measurements.

    `ends` are the names that a table of links uses.
    """
    open_columns = records.open_columns()
    if "id" in records.columns or not open_columns:
        return
    column = open_columns[0]
    if any(column > other for other in records.columns.values()):
        return
    if set(words(records.name(column))) & _OF_A_TIME:
        return
    cells, texts = [row[column] for row in records.rows], records.texts(column)
    figures = [t for c, t in zip(cells, texts, strict=True) if is_number(c) or is_angle(c)]
    wordy = (
        len(figures) < len(cells)
        and all(map(str.isdigit, figures))
        and not all(map(is_blank, cells))
    )
    names = names_in(records, column)
    counted = _counts(names) and len(names) > 2
    # Without a header, two columns of whole numbers are a position, unless the first just counts
    # the rows or is what the links use.
    numbered = not records.name(column) and (
        (all(map(str.isdigit, texts)) and len(open_columns) != 2)
        or (counted and (names[0] == "1" or len(open_columns) != 2))
        or (bool(ends) and all(map(str.isdigit, names)) and set(ends) <= set(names))
    )
    # Names that repeat are taken too where nothing else could be the id, to be asked about.
    if (_distinct(texts) and (wordy or numbered)) or (not records.header and not figures):
        take(records, column)


def guess_other_column(records: Records, mentioned: Collection[str]) -> None:
    """Any column of names is better than numbers, unless links may go by those numbers."""
    layer, own = records.grid.of_features, len(records.header)
    if layer and own not in records.settled and all(records.texts(own)):
        records.columns.setdefault("id", own)
    taken = records.columns.get("id")
    serial = taken is not None and records.name(taken).lower() in _SERIAL
    if taken in records.settled or (taken is not None and not serial):
        return

    def fits(column: int) -> bool:
        name, texts = words(records.name(column)), names_in(records, column)
        if not _distinct(texts) or (mentioned and not any(text in mentioned for text in texts)):
            return False
        wordy = not any(is_number(t) or is_mark_word(t) or len(t) > _LONGEST_NAME for t in texts)
        if mentioned or serial:
            return wordy and not set(name) & (_REMARKS | _OF_A_TIME)
        naming = set(name) & _OF_AN_ID or (not column and "".join(name).endswith("id"))
        return bool(naming) or (layer and wordy and not set(name) & (_REMARKS | _OF_A_TIME))

    def is_linked(column: int) -> bool:
        """Numbering the rows would tie links to the wrong patches, if they use these names."""
        texts = names_in(records, column)
        unique = len(set(texts)) == len(texts) and not (_counts(texts) and texts[0] == "1")
        return unique and 2 * sum(text in mentioned for text in texts) >= len(texts)

    free = records.open_columns()
    linked = filter(is_linked, free if mentioned and not serial else ())
    if (column := next(chain(filter(fits, free), linked), None)) is not None:
        take(records, column)


def settle_repeats(records: Records, shapes: list[Shape], degrees: bool) -> None:
    """Looks for a better id where rows that are alike in one column are not so in their places."""
    taken = records.columns.get("id")
    if taken in records.settled:
        return
    points = np.array([shape.vertices()[0] for shape in shapes]) if all(shapes) else None

    def spread(texts: list[str]) -> Floats:
        """How far each row that repeats a name lies from the first of that name, in metres."""
        first: dict[str, int] = {}
        pairs = [(first[text], i) for i, text in enumerate(texts) if first.setdefault(text, i) != i]
        if points is None or not pairs:
            return np.full(1, np.nan)
        one, other = points[np.array(sample(pairs)).T]
        north = np.radians(EARTH_RADIUS) if degrees else 1
        east = north * np.cos(np.radians(one[:, 1] * degrees))
        return np.hypot((one - other)[:, 0] * east, (one - other)[:, 1] * north)

    others = {
        column: names_in(records, column)
        for column in records.open_columns()
        if _naming(records, column) and len(records.filled(column)) == len(records.rows)
    }
    if taken is None or _distinct(own := records.texts(taken)):
        if points is None or records.options.repeats == "separate":
            return
        if taken is not None and _OF_A_NAME & set(words(records.name(taken))):
            others = {c: t for c, t in others.items() if recognise(records.name(c), PATCHES)}
        # An id that differs in each row may name the visit, and another column the place.
        for column, texts in others.items():
            places = {texts[i]: points[i].tobytes() for i in range(len(texts))}
            if spread(texts).max() <= _GPS_ERROR and _distinct(list(places.values())):
                records.columns["id"] = column
                return
    elif not _join_reference(records, taken) and np.median(spread(own)) > _ONE_PLACE:
        for column, texts in others.items():
            if _distinct(texts) and not _counts(texts):
                records.columns["id"] = column
                about = {"column": records.label(taken), "other": records.label(column)}
                said = msg("{column} repeats in different places, so {other} is the id.", **about)
                records.warn(said)
                return


def _naming(records: Records, column: int) -> bool:
    name = records.name(column)
    if name.lower() in _SERIAL or name.startswith("_") or set(words(name)) & _OF_A_VISIT:
        return False
    return (recognise(name, PATCHES) or ("",))[0] == "id" or bool(set(words(name)) & _OF_AN_ID)


def _join_reference(records: Records, taken: int) -> bool:
    """Makes the id of all parts of a reference, if they tell more rows apart than this one."""
    parts = [
        column
        for column in sorted([taken, *records.open_columns()])
        if _OF_A_REFERENCE.fullmatch(" ".join(words(records.name(column))))
    ]
    whole = ["-".join(own) for own in zip(*(names_in(records, c) for c in parts), strict=True)]
    if taken not in parts or len(set(whole)) == len(set(records.texts(taken))):
        return False
    records.rewrite(taken, whole)
    records.joined |= {column: "id" for column in parts if column != taken}
    names = listed([shown(records.name(column)) for column in parts], 8)
    records.note(msg("the columns {names} together make the id.", names=names))
    return True


def find_owner(records: Records) -> None:
    """The first column of growers' names that is not the id. "Owner?" may hold yes and no."""
    for column in records.open_columns():
        named = _OWNER.fullmatch("".join(words(records.name(column))))
        if named and not all(map(is_answer, records.filled(column))):
            records.columns.setdefault("owner", column)


def row_names(records: Records) -> list[str]:
    """Each row's id. They may repeat."""
    if (column := records.columns.get("id")) is None:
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
