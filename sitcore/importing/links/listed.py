"""The links in a table."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...errors import InputError
from ...numerics.arrays import Floats
from ...scenario.limits import MAX_LINKS, MAX_PATCHES
from ...scenario.parameters import PARAMETERS
from ...text import at, either, joined, listed, msg, plural, shown
from ..columns.ids import names_in
from ..grid import Row
from ..request import Dicts, Question
from ..tables.headings import stated_factor, words
from ..tables.names import Names, too_many_patches
from ..tables.records import Records
from ..values.numbers import is_number
from .distances import LENGTHS, rates_from_distances

# Each row that joins two patches, with their ids.
Pairs = list[tuple[Row, str, str]]
# A distance without a unit that is never above this is as likely in kilometres.
_FEW_METRES = 100


def _too_many(count: int) -> str:
    return msg("{count:,} links are past the limit of {most:,}.", count=count, most=MAX_LINKS)


def as_links(rates: Floats, ids: Sequence[str], name: str) -> Dicts:
    """From the row's patch to the column's."""
    if (count := np.count_nonzero(rates)) > MAX_LINKS:
        advice = msg("Set the smallest entries to 0, or make links from distance.")
        raise InputError(at(name, _too_many(int(count)), advice))
    return [
        {"from": ids[i], "to": ids[j], "rate": float(rates[i, j])}
        for i, j in np.argwhere(rates).tolist()
    ]


def read_links(records: Records, ids: Sequence[str] | None) -> Dicts:
    """Without `ids`, a link may name any patch."""
    name = records.grid.name
    if len(records.rows) > MAX_LINKS:
        raise InputError(at(name, _too_many(len(records.rows))))
    with records.settling():
        _settle_columns(records)
        records.find_unit_columns()
        pairs = _pairs(records, ids)
        _check_repeats(records, pairs)
        _settle_figures(records, pairs)
    both_ways = _both_ways(records, pairs)
    if "distance" in records.columns:
        return _by_distance(records, pairs, both_ways)
    if records.options.link_values == "percent":
        records.percent |= set(records.columns.values())
    if (usual := records.options.link_rate) is not None:
        usual = PARAMETERS["rate"].check(usual)
    listed_pairs = {(start, to) for _, start, to in pairs}
    links = []
    for row, start, to in pairs:
        rate = records.value(row, "rate")
        if rate is None and usual is None:
            cause = msg("the link has no rate. Fill it in, or give a rate for links without one.")
            raise Question(records.fault(row, "rate", cause).message, "link_rate", "links")
        link: dict[str, Any] = {"from": start, "to": to, "rate": usual if rate is None else rate}
        if (sterile := records.value(row, "sterile_rate")) is not None:
            link["sterile_rate"] = sterile
        own = records.value(row, "two_way")
        if own or (own is None and both_ways and (to, start) not in listed_pairs):
            link["two_way"] = True
        links.append(link)
    return links


def _settle_columns(records: Records) -> None:
    name, columns = records.grid.name, records.columns
    free = records.open_columns()
    if not records.header and not records.settled and len(free) <= 3:
        columns.update(zip(("from", "to", "rate"), free, strict=False))
        about = {"name": name, "keys": listed(list(map(records.meaning, columns)))}
        records.account.note(msg("{name} has no header: its columns are taken as {keys}.", **about))
    if missing := [key for key in ("from", "to") if key not in columns]:
        raise _lacking(records, missing, "columns")


def _lacking(records: Records, keys: list[str], option: str) -> Question:
    labels = either(list(map(records.meaning, keys)))
    doubt = msg("no column is known to hold {keys}. Which does?", keys=labels)
    return records.question(doubt, option)


def _pairs(records: Records, ids: Sequence[str] | None) -> Pairs:
    names = None if ids is None else Names(ids)

    def end(row: Row, key: str, text: str) -> str:
        if not text:
            raise records.fault(row, key, msg("the link has no {end} patch.", end=shown(key)))
        if names and not names.find(text):
            raise records.fault(row, key, names.complaint(text))
        return str(names.find(text) if names else text)

    starts, ends = (
        records.texts(column) if names else names_in(records, column)
        for column in (records.columns["from"], records.columns["to"])
    )
    pairs = [
        (row, end(row, "from", start), end(row, "to", to))
        for row, start, to in zip(records.rows, starts, ends, strict=True)
    ]
    if loops := [records.grid.row_name(row) for row, start, to in pairs if start == to]:
        records.note(
            plural(
                "{rows} links a patch to itself, and is skipped.",
                "{rows} link a patch to itself, and are skipped.",
                len(loops),
                rows=listed(loops),
            )
        )
    return [pair for pair in pairs if pair[1] != pair[2]]


def _check_repeats(records: Records, pairs: Pairs) -> None:
    first: dict[tuple[str, str], Row] = {}
    for row, *pair in pairs:
        for start, to in (pair, pair[::-1]) if records.value(row, "two_way") else (pair,):
            if first.setdefault((start, to), row) is not row:
                cause = msg(
                    "row {number} already sets the movement from {source} to {target}. Remove one.",
                    number=first[start, to].number,
                    source=shown(start),
                    target=shown(to),
                )
                raise records.fault(row, None, cause)


def _each_pair_once(pairs: Pairs) -> bool:
    """Whether three or more patches are all paired, as programs list their distances."""
    size = len({end for _, *ends in pairs for end in ends})
    unordered = {frozenset(ends) for _, *ends in pairs}
    return size > 2 and len(unordered) == len(pairs) == size * (size - 1) // 2


def _settle_figures(records: Records, pairs: Pairs) -> None:
    """Leaves a column of rates or one of distances, or neither if one rate serves all."""
    columns, free = records.columns, records.open_columns()
    if records.options.link_values and len(free) == 1 and not columns.keys() & {"rate", "distance"}:
        columns["rate"] = free[0]
    if records.options.link_values in LENGTHS and "rate" in columns:
        columns.setdefault("distance", columns.pop("rate"))
    chosen = records.options.link_values in LENGTHS or columns.get("distance") in records.settled
    if chosen and "distance" in columns:
        columns.pop("rate", None)
    elif "rate" in columns or records.options.link_rate is not None:
        columns.pop("distance", None)
    elif "distance" not in columns:
        raise _lacking(records, ["rate"], "link_rate")
    key = "distance" if "distance" in columns else "rate"
    if records.options.link_values or key not in columns:
        return
    column = columns[key]
    if key == "rate" and (records.header or column in records.settled):
        return
    most = max((records.value(row, key) or 0 for row, _, _ in pairs), default=0)
    if key == "distance":
        doubtful = most < _FEW_METRES and not _has_unit(records)
    else:
        doubtful = most > 1 or (_each_pair_once(pairs) and _one_way(pairs))
    if doubtful:
        about = {"column": records.label(column), "most": most}
        doubt = msg("nothing says what the figures in {column} are, up to {most:g}.", **about)
        raise records.question(joined([doubt, msg("What are they?")]), "link_values")


def _has_unit(records: Records) -> bool:
    """Whether the table itself says what its distances are in."""
    column = records.columns["distance"]
    in_cells = not all(map(is_number, records.filled(column)))
    in_heading = stated_factor(records.heading(column), "distance")
    return bool(in_cells or in_heading or "distance" in records.unit_columns)


def _one_way(pairs: Pairs) -> bool:
    """Whether each patch is paired only with later ones, which no ring of movement does."""
    order = {name: i for i, name in enumerate(dict.fromkeys(e for _, *ends in pairs for e in ends))}
    return len({order[start] < order[to] for _, start, to in pairs}) == 1


def _both_ways(records: Records, pairs: Pairs) -> bool:
    """Whether a pair that is listed once stands for both directions."""
    listed_pairs = {(start, to) for _, start, to in pairs}
    if records.options.pairs or "two_way" in records.columns or not pairs:
        return records.options.pairs == "both-ways"
    if any((to, start) in listed_pairs for start, to in listed_pairs):
        return False
    start = records.columns["from"]
    unnamed = not records.header or "".join(words(records.name(start))) == "id1"
    asked = records.options.link_values or _each_pair_once(pairs)
    if "distance" in records.columns or (unnamed and asked and start not in records.settled):
        doubt = msg("each pair of patches is listed once. Do insects move both ways?")
        raise records.question(doubt, "pairs")
    say = records.warn if unnamed else records.note
    say(msg("every link is taken as one-way. If insects also move back, say so."))
    return False


def _by_distance(records: Records, pairs: Pairs, both_ways: bool) -> Dicts:
    ids = list(dict.fromkeys(end for _, *ends in pairs for end in ends))
    if len(ids) > MAX_PATCHES:
        raise too_many_patches(records.grid.name)
    index, metres = {name: i for i, name in enumerate(ids)}, np.full((len(ids),) * 2, np.inf)
    factor = 1 if _has_unit(records) else LENGTHS.get(records.options.link_values or "", 1)
    for row, start, to in pairs:
        if (value := records.value(row, "distance")) is None:
            raise records.fault(row, "distance", msg("{name} is missing.", name="distance"))
        metres[index[start], index[to]] = factor * value
        unlisted = np.isinf(metres[index[to], index[start]])
        if records.value(row, "two_way") or (both_ways and unlisted):
            metres[index[to], index[start]] = factor * value
    rates = rates_from_distances(metres, records.grid.name, records.options, records.account)
    return as_links(rates, ids, records.grid.name)
