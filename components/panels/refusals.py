"""What each forbidden patch costs, for the Plan and Sites tabs and for the report."""

from collections.abc import Sequence
from typing import Any

from dash import html

from sitcore.model import Model
from sitcore.plans.results import Saving
from sitcore.text import figure, joined, msg, plural

from ..widgets import table

UNASKED_UP_TO = 30


def savings_table(model: Model, sites: int | None, found: Sequence[Saving]) -> Any:
    """What allowing each forbidden patch would save, or None if none is forbidden."""
    if not model.forbidden.any():
        return None
    priced = (model.price != 1).any()

    def cells(saving: Saving) -> list[str]:
        if saving.daily_total is None:
            return [saving.patch, msg("still out of reach"), ""]
        saved = saving.saved if priced else saving.fewer_insects
        gain = msg("makes it possible") if saved is None else figure(max(saved, 0))
        if saving.proven and (saving.saved or 0) < 0:
            gain = msg("none: it is then trapped too")
        return [
            saving.patch,
            figure(saving.daily_total, ","),
            joined([gain, "" if saving.proven else msg("(not proved)")]),
        ]

    header = [
        msg("If releases were allowed in"),
        msg("Least daily plan"),
        msg("Cost saved") if priced else msg("Saved a day"),
    ]
    return [
        html.H3(
            plural(
                "What each refusal costs, with at most {count:,} site",
                "What each refusal costs, with at most {count:,} sites",
                sites,
            )
            if sites
            else msg("What each refusal costs")
        ),
        table(header, map(cells, found)),
    ]
