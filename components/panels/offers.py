"""The buttons that act on a piece of advice. assets/js/programme/offers.js carries them out."""

from collections.abc import Iterator
from typing import Any

from dash import html

from sitcore.plans.results import Plan
from sitcore.plans.target.widening import widened
from sitcore.programmes.caveats import SAFE_MULTIPLE, Caveat
from sitcore.programmes.doubts import Doubts
from sitcore.programmes.results import Programme
from sitcore.programmes.verdict import uses_all_output
from sitcore.scenario import Scenario
from sitcore.scenario.programme import ProgrammeSettings
from sitcore.scenario.target import USUAL
from sitcore.text import msg, plural, quantities

from ..widgets import button
from .programme import OWNER

_DENSITY, _FLIGHT = "scenario.defaults.density", "scenario.flight_distance"
_CAP = "scenario.defaults.max_per_hectare"
FIND_START = msg("Find the best start")


def aim_at(share: float) -> html.Button:
    label = msg("Aim to remove {share}", share=quantities.percent(share))
    return button(label, "aim", share, primary=True)


def widen(rings: int, *, primary: bool = False) -> html.Button:
    label = plural("Widen the buffer by {count} cell", "Widen the buffer by {count} cells", rings)
    return button(label, "widen-buffer", rings, primary=primary)


def _set(label: str, path: str, value: Any, *, primary: bool = False) -> html.Button:
    return button(label, "set", {"path": path, "value": value}, primary=primary)


def for_caveat(caveat: Caveat, found: Programme, doubts: Doubts) -> Iterator[html.Button]:
    match caveat.topic:
        case "other":
            yield button(msg("Why?"), "show-other")
        case "room" if not (found.own_rates or uses_all_output(found)):
            label = msg("Release {p:g} times the least", p=SAFE_MULTIPLE)
            supplied = found.capacity is None or found.capacity > 1.1 * (found.weekly_total or 0)
            if supplied and (found.multiple or 1) < SAFE_MULTIPLE:
                yield _set(label, f"{OWNER}.multiple", SAFE_MULTIPLE)
        case "guess":
            yield button(msg("Give yours"), "go-to-field", _DENSITY)
        case "population":
            yield button(msg("Give yours"), "go-to-field", "scenario.defaults.carrying_capacity")
        case "unsourced":
            yield button(msg("It is measured"), "origin", {"density": "yours"})
            yield button(msg("It is a guess"), "origin", {"density": "guess"})
        case "flight":
            yield button(msg("Give yours"), "go-to-field", _FLIGHT)
        case "unlinked":
            yield button(msg("Give yours"), "go-to-field", _FLIGHT)
            yield button(msg("Use a guess"), "guess", _FLIGHT)
        case "islands":
            yield button(msg("Say what lies around"), "go-to-field", "scenario.surroundings")
        case "load" if doubts.cap:
            yield _set(msg("Use this cap"), _CAP, doubts.cap)
        case "load":
            yield button(msg("Set a cap"), "go-to-field", _CAP)
        case "buffer":
            yield widen(1)
        case "end":
            yield _set(msg("Clear it"), f"{OWNER}.end", None)


def for_verdict(found: Programme, settings: ProgrammeSettings) -> Iterator[html.Button]:
    """The ways on where the programme, and not the land, is what falls short or overshoots."""
    if found.own_factor:
        label = msg("Raise my numbers {factor:,g} times", factor=found.own_factor)
        yield button(label, "scale-own-rates", found.own_factor, primary=True)
    elif found.target and found.shortfall and not found.own_rates:
        if (within := int(100 * (found.suppression or 0) - 0.2)) > 0:
            yield aim_at(within / 100)
    elif found.target and uses_all_output(found):
        yield _set(msg("Release only what is needed"), f"{OWNER}.multiple", 1)
    elif settings.multiple is not None and _has_males_to_spare(found):
        yield _set(msg("Release them too, as room for error"), f"{OWNER}.multiple", None)


def _has_males_to_spare(found: Programme) -> bool:
    steady = found.status == "optimal" and not (found.own_rates or found.phases)
    return steady and 0 < (found.weekly_total or 0) < 0.95 * (found.capacity or 0)


def for_refusal(found: Plan | Programme) -> Iterator[html.Button]:
    """A lower target, or less land to protect."""
    if found.reachable_target:
        yield aim_at(found.reachable_target)
    if found.reachable and 0 < len(found.blocking) < len(found.reachable):
        label = plural(
            "Make that patch buffer", "Make those {count:,} patches buffer", len(found.blocking)
        )
        yield button(label, "leave-out", found.blocking, primary=True)
    if not found.target and {"outside", "fertility"} & {o.cause for o in found.obstacles}:
        yield aim_at(USUAL.suppress)


def for_a_season(found: Programme, scenario: Scenario) -> Iterator[html.Button]:
    """They replace those of the least daily plan, which is for the peak alone."""
    causes = {obstacle.cause for obstacle in found.obstacles}
    if found.target and causes & {"time", "factory"}:
        yield button(FIND_START, "find-start", primary=True)
    if found.target and "outside" in causes and widened(scenario, 1):
        yield widen(1, primary=True)
    yield from for_refusal(found)


def to_phases() -> html.Button:
    return _set(msg("Let the batch change every four weeks"), f"{OWNER}.phase_days", 28)


def to_round() -> html.Button:
    return _set(msg("Round the batches"), f"{OWNER}.round_batches", True)
