"""Which release a recapture belongs to, on which day after it, and over how many days."""

import re
from itertools import accumulate

import numpy as np

from ...numerics.arrays import Floats, Indices, Mask
from ...scenario.parameters import PARAMETERS
from ...text import figure, listed, msg, shown
from ..columns.dates import read_dates
from ..tables.names import Names, in_one_spelling
from ..tables.records import Records
from ..values.dates import ORDERS, date, day_number, is_date
from ..values.numbers import is_number
from ..values.text import folded, is_blank

_MOST_RELEASES = 100
_DATED_RELEASE = re.compile(r"(releas|lach|libera).{0,30}\d[-/. ]\w+[-/. ]\d")
# In days. No marked male is recaptured after so long.
_LONGEST_STUDY = 200


def keep_one_release(records: Records) -> None:
    """Drops the rows of the other releases, and asks which is meant if there are several."""
    columns, wanted = records.columns, records.options.release
    if "release" in columns and all(map(is_date, set(columns["release"].filled()))):
        columns.setdefault("release_date", columns.pop("release"))
    # Two colours may be released on each of two dates, and a name may stand in its first row only.
    own = [columns[key] for key in ("release", "release_date") if key in columns]
    filled = (accumulate(in_one_spelling(c.texts()), _filled_down) for c in own)
    several = [texts for texts in map(list, filled) if len(set(texts) - {""}) > 1]
    if len(several) == 2 and len(set(zip(*several, strict=True))) == len(set(several[0])):
        several.pop()
    texts = [" ".join(parts).strip() for parts in zip(*several, strict=True)]
    if not (names := [text for text in dict.fromkeys(texts) if text]):
        if wanted:
            records.warn(msg("no column tells several releases apart, so all rows are read."))
    elif chosen := Names(names).find(wanted or ""):
        records.rows = [r for r, t in zip(records.rows, texts, strict=True) if t in (chosen, "")]
        records.note(msg("only the rows of release {name} are read.", name=shown(chosen)))
    else:
        about = {"column": own[0].label, "names": listed(list(map(shown, names)))}
        doubt = msg("{column} names several releases: {names}. Which is to be estimated?", **about)
        raise records.question("release", doubt, choices={n: n for n in names[:_MOST_RELEASES]})


def _filled_down(above: str, text: str) -> str:
    return above if is_blank(text) else text


def settle_days(records: Records) -> None:
    """Leaves "day" or "date". Beside a date, a day may be that of the month or of the week."""
    columns = records.columns
    if "start_day" in columns and any(map(is_date, set(columns["start_day"].filled()))):
        columns.setdefault("start_date", columns.pop("start_day"))
    if not columns.keys() >= {"day", "date"}:
        return
    pairs = set(zip(columns["day"].texts(), columns["date"].texts(), strict=True))
    pairs = {(day_number(day) or day, when) for day, when in pairs if not is_blank(day)}
    of_the_month = all(
        any(day.lstrip("0") == str(d.day) for order in ORDERS if (d := date(when, order)))
        for day, when in pairs
    )
    other = of_the_month or not any(is_number(day) for day, _ in pairs)
    dated = other or columns["date"].settled or "start_date" in columns
    del columns["day" if dated and not columns["day"].settled else "date"]


def read_days(records: Records, first_day: float, released: Mask) -> tuple[Floats, Floats]:
    """The day of each row's catch, and that on which its trap was set. NaN where not given.

    `released` marks the rows that stand for the release itself.
    """
    day, start, out = map(records.figures, ("day", "start_day", "days_out"))
    if records.has("date"):
        dates = read_dates(records, "date", "start_date", "release_date", longest=_LONGEST_STUDY)
        when, since, release = (np.where(np.isnat(own), np.nan, own.astype(int)) for own in dates)
        if np.isnan(stated := np.r_[release, when[released]]).all():
            zero = np.fmin.reduce(when) - first_day
            if first_day == 1 and any(map(_DATED_RELEASE.search, map(folded, records.around))):
                doubt = msg("a date of release in a title is not read. Give the first date's day.")
                records.warn(doubt)
        else:
            zero = np.nanmin(stated)
        day, start = when - zero, np.where(np.isnan(since), start, since - zero)
        _describe(records, when, zero)
    start = np.where(np.isnan(start), day - out, start)
    cause = msg("this catch is from before the release, or before its trap was set.")
    records.refuse((day < 0) | (start > day), "date" if records.has("date") else "day", cause)
    return day, start


def _describe(records: Records, when: Floats, zero: float) -> None:
    if np.isnan(when).all():
        return
    ends = np.array([np.nanmin(when), np.nanmax(when)])
    first, last = ends.astype(int).astype("M8[D]").tolist()
    about = {"first": first, "last": last, "day": ends[0] - zero}
    if ends[1] - zero > PARAMETERS["day"].high:
        cause = msg("the dates run from {first} to {last}. Check their years.", **about)
        raise records.error(cause)
    said = msg(
        "the dates run from {first} to {last}, and the first is taken as day {day:g} after the "
        "release.",
        **about,
    )
    records.note(said)


def spans(records: Records, trap: Indices, day: Floats, start: Floats) -> Floats:
    """The days that each catch covers. The entries are in the order of their traps, then days."""
    days, answer = np.unique(day), records.options.period
    steps = np.diff(days, prepend=0)
    untold = not answer and np.isnan(start).all()
    if untold and (steps[1:] > 1).any() and np.ptp(steps) > 1e-9:
        doubt = msg(
            "the traps were emptied on days {days}. Is each row one day's catch, or all since the "
            "last visit?",
            days=listed([figure(one, "g") for one in days.tolist()], 8),
        )
        raise records.question("period", doubt)
    if untold and days[0] > 1 and len(days) > 1:
        said = msg(
            "the first catch is taken as that of day {day:g} after the release alone. If the traps "
            "were out for longer, say so. If it is a day of the month or the year, give dates.",
            day=days[0],
        )
        records.warn(said)
    # The visit before is the same trap's, or the release.
    before = np.where(np.diff(trap, prepend=-1) == 0, np.roll(day, 1), 0)
    running = answer == "since-last" or not (answer or untold)
    span = day - np.where(np.isnan(start), before if running else day - 1, start)
    return np.where(span > 0, span, 1)
