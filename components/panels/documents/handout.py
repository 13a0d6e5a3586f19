"""One page for the growers' meeting. The report opens with the same programme."""

import math
from typing import Any

from dash import html

from sitcore.errors import InputError
from sitcore.model import Model
from sitcore.plans.cheapest import cheapest_plan
from sitcore.plans.other_life_cycle import RANGE, pointer
from sitcore.plans.summary import NO_SEASONS
from sitcore.programmes import summary
from sitcore.programmes.results import Programme
from sitcore.scenario import Scenario
from sitcore.scenario.parameters import LIFE_CYCLES
from sitcore.scenario.presets import whole_preset
from sitcore.text import figure, joined, msg, plural, the_patches

from ...tasks.task import Reporter
from ...widgets import facts, note, row, table
from ..headline import warnings
from ..programme import planner
from .printing import as_page, image, stamp
from .values import key_values

# Tables stand side by side, so that the map keeps its room: two with hectares, or four without.
_MOST_ROWS, _MOST_SITES = 7, 26


def build_handout(scenario: Scenario, report: Reporter) -> dict[str, Any]:
    """Its HTML, with what the map is drawn from."""
    plans = planner(scenario, report)
    found, model = plans.programme, plans.model
    if not found.release_count:
        cause = found.reason or msg("No release is needed.")
        raise InputError(joined([msg("There is no programme to hand out."), cause]))
    title = scenario.name or msg("Release programme")
    assumptions = [
        *key_values(scenario, model),
        joined(warnings(scenario, model)[-2:]),
        joined([_insect(scenario), pointer(model), RANGE]),
        joined([msg("These figures hold within a model. Check them with traps."), NO_SEASONS]),
        "" if model.arrivals.any() else msg("No wild insect arrives from outside."),
    ]
    body = [
        html.H1(title if len(title) < 120 else f"{title[:119]}…"),
        *opening(found, model, _MOST_SITES),
        html.H2(msg("What this assumes")),
        facts(assumptions),
        note(stamp()),
    ]
    return {
        "html": as_page(title, body, "handout"),
        "figures": {},
        "plan": cheapest_plan(model),
        "programme": found,
    }


def _insect(scenario: Scenario) -> str:
    preset = whole_preset(scenario)
    return msg(
        "Insect: {name}. Life cycle: {life_cycle}.",
        name=preset.name if preset else msg("your own values"),
        life_cycle=LIFE_CYCLES[scenario.model],
    )


def opening(found: Programme, model: Model, most: int | None = None) -> list[Any]:
    """What, where, who and when. The table lists the `most` largest sites, or all."""
    return [
        html.P(summary.programme_headline(found), className="headline"),
        html.P(summary.ending(found), className="ending"),
        facts([_dates(found), *summary.programme_facts(found)]),
        image("network", msg("The map, with the males a release")),
        html.H2(msg("Who releases how many")),
        *_who(found, model, most),
        note(_others(found, model)),
    ]


def _dates(found: Programme) -> str:
    if not (found.start_date and found.last_release_date):
        return ""
    about = {"first": found.start_date, "last": found.last_release_date}
    return msg("The first release is on {first}, and the last on {last}.", **about)


def _who(found: Programme, model: Model, most: int | None) -> list[Any]:
    sites = [name for name, count in found.batch.items() if count]
    largest = set(sorted(sites, key=lambda name: -found.batch[name])[:most])
    area, rates = model.by_id(model.area), found.per_hectare_week or {}
    crowded = most is not None and len(sites) >= 2 * _MOST_ROWS
    header = [msg("Patch"), msg("Males a release")]
    header += [msg("Hectares"), msg("A hectare and week")] * bool(rates and not crowded)

    def cells(name: str) -> list[str]:
        sized = [figure(area[name], ",.4g"), figure(rates[name])] if name in rates else ["", ""]
        return [name, figure(found.batch[name], ","), *sized][: len(header)]

    rows = [cells(name) for name in sites if name in largest]
    if rest := [found.batch[name] for name in sites if name not in largest]:
        more = plural("{count:,} more site", "{count:,} more sites", len(rest))
        rows.append([more, figure(sum(rest), ","), "", ""][: len(header)])
    rows.append([msg("Total"), figure(found.batch_total or 0, ","), "", ""][: len(header)])
    count = 4 if crowded else 2 if most and len(rows) > _MOST_ROWS else 1
    size = math.ceil(len(rows) / count)
    return [
        row(*(table(header, rows[i : i + size]) for i in range(0, len(rows), size)), name="who")
    ]


def _others(found: Programme, model: Model) -> str:
    """Why each other patch has no releases."""
    idle = model.release_vector(found.batch) == 0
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
