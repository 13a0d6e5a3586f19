"""The values that a programme rests on, and where each comes from."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from sitcore.declarations.parameter import Parameter
from sitcore.life_cycles import LIFE_CYCLES
from sitcore.model import Model
from sitcore.scenario import Scenario
from sitcore.scenario.parameters import PARAMETERS, in_scope, ways_to_give
from sitcore.scenario.presets import EXAMPLE_DENSITY, GUESS, ORIGINS, UNRECORDED, sources
from sitcore.scenario.programme import SETTINGS, STARTING
from sitcore.scenario.target import BY, SUPPRESS, UNTIL
from sitcore.text import at, figure, in_series, joined, msg, quantities

from ...forms import KERNEL_START
from ...widgets import note, table

_MOST_LINKS_LISTED = 60
_UNTOUCHED = STARTING | KERNEL_START


def source(parameter: Parameter, value: float | None, known: dict[str, str]) -> str:
    """A value is the user's only where that is recorded."""
    if value is None:
        return ""
    if parameter.key in known:
        return known[parameter.key]
    if parameter.default is not None and np.isclose(value, parameter.default, 1e-9, 0):
        return ORIGINS.get(parameter.origin, msg("the starting value"))
    if parameter.key in ("density", "carrying_capacity") and np.isclose(value, EXAMPLE_DENSITY):
        return GUESS
    return msg("the starting value") if value == _UNTOUCHED.get(parameter.key) else UNRECORDED


def key_values(scenario: Scenario, model: Model) -> list[str]:
    """The few that an entomologist would ask about, in one line, grouped by their source."""

    known, usual = sources(scenario), scenario.defaults.given()
    for key, how in model.life.words.worked_out.items():
        if key not in usual and usual.keys() & set(ways_to_give(key)):
            known.setdefault(key, how)

    own = {key for patch in scenario.patches for key in patch.given()}
    by_source: dict[str, list[str]] = defaultdict(list)

    def stated(key: str, values: Any) -> None:
        values = np.asarray(values, float)
        if np.isnan(values).all():
            return
        shown = PARAMETERS[key]
        low, high = np.nanmin(values), np.nanmax(values)
        amount, given = figure(float(f"{low:.4g}"), ",.10g"), PARAMETERS[shown.inverse_of or key]
        origin = source(given, 1 / low if shown.inverse_of else low, known)
        if any(way in own for way in ways_to_give(given.key)):
            origin = msg("patch by patch")
        if high > 1.001 * low:
            amount = msg("{low} to {high}", low=amount, high=figure(float(f"{high:.4g}"), ",.10g"))
        if shown.unit.percent:
            amount = quantities.percent(low)
        by_source[origin].append(at(shown.label, joined([amount, shown.unit.label])))

    followed = ~model.left_out
    density = model.carrying_capacity / model.area
    stated("density", density[followed])
    if np.isnan(density).all():
        stated("carrying_capacity", model.carrying_capacity[followed])
    stated("wild_lifespan", 1 / model.death_rate[followed])
    stated("sterile_lifespan", 1 / model.sterile_death_rate)
    stated("competitiveness", model.competitiveness)
    stated("flight_distance", scenario.flight_distance)
    for parameter in model.life.parameters:
        if parameter.group == "basic":
            stated(parameter.key, model.values[parameter.key][followed])
    stated("surroundings", scenario.surroundings)
    stated("residual_fertility", model.residual_fertility or None)
    groups = (
        joined([in_series(parts), msg("({source})", source=origin) if origin else ""])
        for origin, parts in by_source.items()
    )
    return [joined(joined([group, "."], "") for group in groups)]


def season_in_words(season: Sequence[float]) -> str:
    months = (
        joined([quantities.month_name(month, "abbreviated"), quantities.percent(room)])
        for month, room in enumerate(season, 1)
    )
    return msg("The room to breed, where 0 is dormant: {months}.", months=in_series(list(months)))


def value_text(value: float | None, parameter: Parameter | None = None) -> str:
    """As the page's fields show it: shares in per cent, and small values without a power of ten."""
    if value is None:
        return parameter.unlimited if parameter and parameter.unlimited else msg("none")
    if parameter and parameter.unit.percent:
        return quantities.percent(value)
    decimals = np.format_float_positional(value, 6, fractional=False).partition(".")[2].rstrip("0")
    return figure(value, f",.{len(decimals)}f" if len(decimals) < 12 else ".6g")


def all_values(scenario: Scenario) -> list[Any]:
    """Tables of every parameter and link."""
    data, known = scenario.to_json(), sources(scenario)
    data.setdefault("residual_fertility", 0)
    values = (
        data
        | data["defaults"]
        | data.get("kernel", {})
        | data.get("programme", {})
        | data.get("target", {})
    )
    rows = [
        [
            joined([p.label, p.symbol]),
            p.unit.label,
            source(p, values[p.key], known),
            value_text(values[p.key], p),
        ]
        for p in (
            *in_scope("patch"),
            *in_scope("species"),
            *in_scope("kernel"),
            *in_scope("cells"),
            SUPPRESS,
            BY,
            UNTIL,
            *SETTINGS.values(),
        )
        if p.key in values and p.only_in in (None, scenario.model)
    ]
    rows.insert(0, [msg("Life cycle"), "", "", LIFE_CYCLES[scenario.model].words.label])
    found: list[Any] = [
        table([msg("Parameter"), msg("Unit"), msg("Source"), msg("Value")], rows, left=3)
    ]
    found += [note(season_in_words(scenario.season))] if scenario.season else []
    if len(scenario.links) > _MOST_LINKS_LISTED:
        return [
            *found,
            note(msg("The scenario file lists its {count:,} links.", count=len(scenario.links))),
        ]
    links = [
        [
            k.source,
            k.target,
            msg("both ways") if k.two_way else msg("one way"),
            value_text(k.rate),
            "" if k.sterile_rate is None else value_text(k.sterile_rate),
        ]
        for k in scenario.links
    ]
    header = [
        msg("From"),
        msg("To"),
        msg("Direction"),
        msg("Rate a day"),
        msg("Sterile rate, if its own"),
    ]
    return found + [table(header, links, left=3)] * bool(links)
