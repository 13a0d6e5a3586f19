"""A table's dates: in one column or in three, and whether the day or the month comes first."""

import math
import re
from itertools import chain

import numpy as np

from ...scenario.records import Dates
from ...text import either, msg, shown
from ..request import CHOICES
from ..tables.records import Records
from ..values.dates import ORDERS, date
from ..values.text import folded, is_blank, undotted

_PARTS = (
    {"year", "yr", "yyyy", "annee", "an", "ano", "anio"},
    {"month", "mon", "mo", "mm", "mois", "mes"},
    {"day", "dd", "jour", "jj", "dia"},
)
_OF_A_VISIT = {"of", "de", "du", "del", "collection", "capture", "catch", "releve", "captura"}
_EARLIEST, _LATEST = np.datetime64("1900-01-01"), np.datetime64("2999-12-31")
_HINTS = {"day-first": r"(dd|jj)\W?mm", "month-first": r"mm\W?(dd|jj)\W?[ya]"}


def join_date_columns(records: Records) -> None:
    """A year, a month and a day become the key "date", whatever that day was taken for."""
    names = {c: "".join(w for w in c.words if w not in _OF_A_VISIT) for c in records.every}
    unsettled = [column for column in records.every if not column.settled]
    year, month, day = (next((c for c in unsettled if names[c] in part), None) for part in _PARTS)
    if not (month and day) or records.has("date"):
        return
    if not year:
        doubt = msg(
            "{column} stands beside a month, but there is no year. Add one, or take the column as "
            "what it is.",
            column=day.label,
        )
        raise records.question("columns", doubt, example=f"{day.index + 1}=day")
    parts = zip(*(map(undotted, column.texts()) for column in (year, month, day)), strict=True)
    day.rewrite("20" * (len(own[0]) == 2) + "-".join(own) for own in parts)
    records.columns = {k: c for k, c in records.columns.items() if c is not day} | {"date": day}
    year.adds_to = month.adds_to = "date"


def read_dates(records: Records, *keys: str, longest: float = math.inf) -> list[Dates]:
    """Each row's date, or NaT, for each key. Asks if the table's dates can be read in two ways.

    A reading that spans over `longest` days gives way to one that does not.
    """
    columns = {key: records.columns[key] for key in keys if key in records.columns}
    texts = {key: column.texts() for key, column in columns.items()}
    written = [t for t in dict.fromkeys(chain(*texts.values())) if not is_blank(t)]
    heading = folded(" ".join(column.heading for column in columns.values()))
    hinted = [order for order, hint in _HINTS.items() if re.search(hint, heading)]
    orders = [records.options.dates] if records.options.dates else hinted or list(ORDERS)
    readings = {order: {text: date(text, order) for text in written} for order in orders}
    for text in (t for t in written if not any(reading[t] for reading in readings.values())):
        key = next(key for key in texts if text in texts[key])
        about = {"name": shown(columns[key].name), "value": shown(text)}
        cause = msg("{name} must be a date such as 2030-03-01, not {value}.", **about)
        raise records.fault(records.rows[texts[key].index(text)], key, cause)
    whole = {o: list(filter(None, r.values())) for o, r in readings.items() if all(r.values())}
    if not whole:
        raise records.error(msg("some dates have the day first, and others the month."))
    # Few write 30-03-01, so that reading counts only where it keeps the dates closest together.
    span = {order: (max(own) - min(own)).days if own else 0 for order, own in whole.items()}
    if min(span, key=span.__getitem__) != "year-first":
        whole.pop("year-first", None)
    if len(whole) > 1 and len(short := [order for order in whole if span[order] <= longest]) == 1:
        said = msg(
            "the dates are read as: {order}. The other way, they would span {days:,} days.",
            order=CHOICES["dates"][short[0]],
            days=max(span[order] for order in whole),
        )
        records.warn(said)
        whole = {short[0]: whole[short[0]]}
    first, *others = whole.values()
    for text, *ways in zip(written, first, *others, strict=True):
        if len(set(ways)) > 1:
            about = {"text": shown(text), "dates": either(list(map(str, dict.fromkeys(ways))))}
            doubt = msg("{text} could be {dates}. How are the dates written?", **about)
            raise records.question("dates", doubt, choices={o: CHOICES["dates"][o] for o in whole})
    days, index = np.array([*first, None], "M8[D]"), {text: i for i, text in enumerate(written)}
    none = [""] * len(records.rows)
    found = [days[[index.get(text, -1) for text in texts.get(key, none)]] for key in keys]
    for key, own in zip(keys, found, strict=True):
        for row in np.flatnonzero((own < _EARLIEST) | (own > _LATEST))[:1]:
            cause = msg("the year {year} cannot be right.", year=str(own[row].item().year))
            raise records.fault(records.rows[row], key, cause)
    return found
