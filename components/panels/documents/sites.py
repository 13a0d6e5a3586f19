"""Every site of a programme on paper, with each grower's cost."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from dash import html

from sitcore.formats.programme_tables import marked, owners_table, phase_title
from sitcore.model import Model
from sitcore.programmes.results import Programme
from sitcore.text import figure, joined, msg, plural, the_patches

from ...widgets import note, row, table

# A longer table of few columns is set in two.
_MOST_ROWS, _FEW_COLUMNS = 12, 5
# Up to this, it moves to the next page whole.
_UNBROKEN_ROWS = 14
_PHASES_ABREAST = 8

# A heading, each patch's value, the total and the format.
Column = tuple[str, Mapping[str, float], float | None, str]


def _columns(found: Programme, model: Model) -> list[Column]:
    columns: list[Column] = [(msg("Males a week"), found.weekly_batch, found.weekly_total, ",.0f")]
    if found.phases:
        columns = [(msg("Males in all"), found.males_by_patch, found.total_to_goal, ",.0f")]
    elif found.every != 7:
        columns.append((msg("Males a release"), found.batch, None, ",.0f"))
    if found.per_hectare_week and not found.phases and np.ptp(np.nan_to_num(model.area)):
        columns.append((msg("Hectares"), model.by_id(model.area), None, ",.4g"))
        columns.append((msg("A hectare and week"), found.per_hectare_week, None, ",.0f"))
    costs = {
        msg("Cost of its releases"): found.cost_by_patch,
        msg("Its share by area"): found.cost_by_area,
    }
    for title, by_patch in costs.items():
        if by_patch and found.bill:
            heading = joined([title, found.currency or ""], ", ")
            columns.append((heading, by_patch, sum(by_patch.values()), ",.2f"))
    return columns


def who_releases(found: Programme, model: Model) -> list[Any]:
    columns, shares = _columns(found, model), found.cost_by_area or {}
    used = set(found.sites)
    refusing = set(model.named(model.forbidden & ~model.left_out)) if found.bill else set()

    def cell(value: float | None, spec: str) -> str:
        return "" if value is None or math.isnan(value) else figure(value, spec)

    rows = [
        [marked(name, refusing), *(cell(values.get(name), spec) for _, values, _, spec in columns)]
        for name in found.batch
        if name in used or name in refusing or shares.get(name)
    ]
    rows.append([msg("Total"), *(cell(total, spec) for *_, total, spec in columns)])
    header = [msg("Patch"), *(column[0] for column in columns)]
    count = 2 if len(rows) > _MOST_ROWS and len(header) <= _FEW_COLUMNS else 1
    count += len(rows) > 3 * _MOST_ROWS and len(header) <= 3
    size = math.ceil(len(rows) / count)
    tables = (table(header, rows[i : i + size]) for i in range(0, len(rows), size))
    two_ways = msg(
        "There are two ways to share the bill: each grower pays for the releases on their land, or "
        "all pay by the hectares protected, whether they release or not."
    )
    parts = [
        html.H2(msg("Who releases how many")),
        row(*tables, name="who abreast"),
        note(joined([two_ways if shares else "", _others(found, model)])),
    ]
    return [
        html.Div(parts, className="whole" if size <= _UNBROKEN_ROWS else None),
        *_by_owner(found, refusing),
        *_by_phase(found),
    ]


def _by_owner(found: Programme, refusing: set[str]) -> list[html.Div]:
    if not found.cost_by_owner:
        return []
    growers = owners_table(found, refusing)
    rows = [[*line[:2], *(figure(cost, ",.2f") for cost in line[2:])] for line in growers.rows]
    parts = [html.H2(growers.title), row(table(growers.header, rows, left=2), name="growers")]
    return [html.Div(parts, className="whole" if len(rows) <= _UNBROKEN_ROWS else None)]


def _by_phase(found: Programme) -> list[Any]:
    """Each site's batch in each phase that has any, a few phases to a table."""
    phases, tables = [phase for phase in found.phases or () if phase.batch_total], []
    for first in range(0, len(phases), _PHASES_ABREAST):
        some = phases[first : first + _PHASES_ABREAST]
        rows = [
            [name, *(figure(phase.batch[name]) for phase in some)]
            for name in found.sites
            if any(phase.batch[name] for phase in some)
        ]
        rows.append([msg("Total"), *(figure(phase.batch_total) for phase in some)])
        tables.append(row(table([msg("Patch"), *map(phase_title, some)], rows), name="who"))
    return [html.H2(msg("Males a release, phase by phase")), *tables] if tables else []


def _others(found: Programme, model: Model) -> str:
    """Why each other patch has no releases."""
    idle = ~np.isin(model.ids, found.sites)
    refuse, unneeded = (
        model.named(mask & ~model.left_out) for mask in (model.forbidden, idle & ~model.forbidden)
    )
    left_out, buffer = model.named(model.left_out), len(found.reached_in_buffer or ())
    return joined(
        [
            plural(
                "{count:,} patch is buffer: it shields the protected ones, and has no target.",
                "{count:,} patches are buffer: they shield the protected ones, and have no target.",
                buffer,
            )
            if buffer
            else "",
            msg(
                "Releases are forbidden in {names}. Sterile males must fly in there, so the "
                "neighbours release more.",
                names=the_patches(refuse, 8),
            )
            if refuse
            else "",
            msg("Nothing is released in {names}.", names=the_patches(unneeded, 8))
            if unneeded
            else "",
            msg("The programme leaves out {names}.", names=the_patches(left_out, 8))
            if left_out
            else "",
            msg("Traps stand in {names}.", names=the_patches(model.named(model.trapped), 8))
            if model.trapped.any()
            else "",
        ]
    )
