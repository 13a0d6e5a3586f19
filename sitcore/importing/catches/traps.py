"""What all tables of catches share: their records, their traps' names and their missing rows."""

from collections.abc import Sequence

from ...text import joined, msg, plural
from ..columns.dates import join_date_columns
from ..request import Account, Options, Source
from ..tables.footer import drop_footer
from ..tables.kinds import Kind
from ..tables.records import Records, read_records
from ..tables.reshaping import with_a_row_a_visit
from ..tables.sources import Opened
from ..values.text import folded, without_decimals


def catch_records(
    source: Source, kind: Kind, counts: Sequence[str], options: Options, account: Account
) -> Records:
    """A row for each trap and visit, with any date under "date". `counts` are the catches' keys."""
    grid = with_a_row_a_visit(Opened(source, options, account).grid(kind), kind, counts, account)
    records = read_records(grid, kind, source.columns, options, account)
    with records.settling():
        drop_footer(records)
        join_date_columns(records)
    return records


def in_one_spelling(names: Sequence[str]) -> list[str]:
    """Names that differ only in letter case, accents or spaces become the first of them."""
    first: dict[str, str] = {}
    spelling = {
        name: first.setdefault("".join(folded(without_decimals(name) or name).split()), name)
        for name in dict.fromkeys(names)
    }
    return [spelling[name] for name in names]


def gaps_are_zeros(records: Records, count: int, example: str, has_zeros: bool) -> bool:
    """Whether `count` visits without a catch found an empty trap, or were never made.

    `has_zeros`: the table records some empty trap, so its keepers would have recorded these.
    """
    said = plural(
        "{count:,} visit has no count: {example}.",
        "{count:,} visits have no count, such as {example}.",
        count,
        example=example,
    )
    if not (answer := records.options.gaps) and not has_zeros:
        doubt = msg("Was the trap empty, or was it not checked?")
        raise records.question(joined([said, doubt]), "gaps")
    taken = (
        msg("The trap is taken as empty.")
        if answer == "zeros"
        else msg("The trap is taken as not checked.")
    )
    (records.note if answer else records.warn)(joined([said, taken]))
    return answer == "zeros"
