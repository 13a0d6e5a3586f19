"""The links in a table."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...scenario.limits import MAX_PATCHES
from ...scenario.parameters import PARAMETERS
from ...text import either, listed, msg, plural, shown
from ..columns.ids import names_in
from ..grid import Row
from ..request import Dicts, Question
from ..tables.headings import stated_factor
from ..tables.names import Names, too_many_patches
from ..tables.records import Records
from ..values.numbers import is_number
from .rates import LENGTHS, as_links, check_count, rates_from_distances

# Each row that joins two patches, with their ids.
Pairs = list[tuple[Row, str, str]]
# A distance without a unit that is never above this is as likely in kilometres.
_FEW_METRES = 100


def read_links(records: Records, ids: Sequence[str] | None) -> Dicts:
    """Without `ids`, a link may name any patch."""
    check_count(records, len(records.rows))
    with records.settling():
        _settle_columns(records)
        records.find_unit_columns()
        pairs = _pairs(records, ids)
        _check_repeats(records, pairs)
        _settle_figures(records, pairs)
    both_ways = _both_ways(records, pairs)
    if "distance" in records.columns:
        return _by_distance(records, pairs, both_ways)
    records.percent = records.options.link_values == "percent"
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
    name, columns, free = records.grid.name, records.columns, records.free
    if not records.header and not any(c.settled for c in records.every) and len(free) <= 3:
        columns.update(zip(("from", "to", "rate"), free, strict=False))
        about = {"name": name, "keys": listed(list(map(records.meaning, columns)))}
        records.account.note(msg("{name} has no header: its columns are taken as {keys}.", **about))
    if missing := [key for key in ("from", "to") if key not in columns]:
        raise _lacking(records, missing, "columns")


def _lacking(records: Records, keys: list[str], option: str) -> Question:
    labels = either(list(map(records.meaning, keys)))
    doubt = msg("no column is known to hold {keys}. Which does?", keys=labels)
    return records.question(option, doubt)


def _pairs(records: Records, ids: Sequence[str] | None) -> Pairs:
    names = None if ids is None else Names(ids)

    def end(row: Row, key: str, text: str) -> str:
        if not text:
            raise records.fault(row, key, msg("the link has no {end} patch.", end=shown(key)))
        if names and not names.find(text):
            raise records.fault(row, key, names.complaint(text))
        return str(names.find(text) if names else text)

    own = (records.columns["from"], records.columns["to"])
    starts, ends = (column.texts() if names else names_in(records, column) for column in own)
    pairs = [
        (row, end(row, "from", start), end(row, "to", to))
        for row, start, to in zip(records.rows, starts, ends, strict=True)
    ]
    if loops := [records.grid.row_name(row) for row, start, to in pairs if start == to]:
        said = plural(
            "{rows} links a patch to itself, and is skipped.",
            "{rows} link a patch to itself, and are skipped.",
            len(loops),
            rows=listed(loops),
        )
        records.note(said)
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


def _ends(pairs: Pairs) -> dict[str, int]:
    """The patches that they name, numbered as they first come."""
    return {name: i for i, name in enumerate(dict.fromkeys(e for _, *ends in pairs for e in ends))}


def _each_pair_once(pairs: Pairs) -> bool:
    """Whether three or more patches are all paired, as programs list their distances."""
    size, unordered = len(_ends(pairs)), {frozenset(ends) for _, *ends in pairs}
    return size > 2 and len(unordered) == len(pairs) == size * (size - 1) // 2


def _settle_figures(records: Records, pairs: Pairs) -> None:
    """Leaves a column of rates or one of distances, or neither if one rate serves all."""
    columns, free, answer = records.columns, records.free, records.options.link_values
    if answer and len(free) == 1 and not records.has("rate", "distance"):
        columns["rate"] = free[0]
    if answer in LENGTHS and "rate" in columns:
        columns.setdefault("distance", columns.pop("rate"))
    if "distance" in columns and (answer in LENGTHS or records.chosen("distance")):
        records.drop("rate")
    elif "rate" in columns or records.options.link_rate is not None:
        records.drop("distance")
    elif "distance" not in columns:
        raise _lacking(records, ["rate"], "link_rate")
    key = "distance" if "distance" in columns else "rate"
    if answer or key not in columns or (key == "rate" and (records.header or records.chosen(key))):
        return
    most = max((records.value(row, key) or 0 for row, _, _ in pairs), default=0)
    if key == "distance":
        doubtful = most < _FEW_METRES and not _has_unit(records)
    else:
        doubtful = most > 1 or (_each_pair_once(pairs) and _one_way(pairs))
    if doubtful:
        about = {"column": columns[key].label, "most": most}
        doubt = msg("nothing says what the figures in {column} are, up to {most:g}.", **about)
        raise records.question("link_values", doubt, msg("What are they?"))


def _has_unit(records: Records) -> bool:
    """Whether the table itself says what its distances are in."""
    column = records.columns["distance"]
    in_cells = not all(map(is_number, column.filled()))
    return bool(in_cells or column.unit_column or stated_factor(column.heading, "distance"))


def _one_way(pairs: Pairs) -> bool:
    """Whether each patch is paired only with later ones, which no ring of movement does."""
    order = _ends(pairs)
    return len({order[start] < order[to] for _, start, to in pairs}) == 1


def _both_ways(records: Records, pairs: Pairs) -> bool:
    """Whether a pair that is listed once stands for both directions."""
    listed_pairs = {(start, to) for _, start, to in pairs}
    if records.options.pairs or "two_way" in records.columns or not pairs:
        return records.options.pairs == "both-ways"
    if any((to, start) in listed_pairs for start, to in listed_pairs):
        return False
    start = records.columns["from"]
    unnamed = not records.header or "".join(start.words) == "id1"
    asked = records.options.link_values or _each_pair_once(pairs)
    if "distance" in records.columns or (unnamed and asked and not start.settled):
        doubt = msg("each pair of patches is listed once. Do insects move both ways?")
        raise records.question("pairs", doubt)
    say = records.warn if unnamed else records.note
    say(msg("every link is taken as one-way. If insects also move back, say so."))
    return False


def _by_distance(records: Records, pairs: Pairs, both_ways: bool) -> Dicts:
    if len(index := _ends(pairs)) > MAX_PATCHES:
        raise too_many_patches(records.grid.name)
    metres = np.full((len(index), len(index)), np.inf)
    factor = 1 if _has_unit(records) else LENGTHS.get(records.options.link_values or "", 1)
    for row, start, to in pairs:
        if (value := records.value(row, "distance")) is None:
            raise records.fault(row, "distance", msg("{name} is missing.", name="distance"))
        metres[index[start], index[to]] = factor * value
        unlisted = np.isinf(metres[index[to], index[start]])
        if records.value(row, "two_way") or (both_ways and unlisted):
            metres[index[to], index[start]] = factor * value
    return as_links(records, rates_from_distances(records, metres), list(index))
