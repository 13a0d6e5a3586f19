"""Values that are allowed, but more likely a slip of the unit or of the hand."""

from collections.abc import Iterator

import numpy as np

from ..numerics.arrays import Floats, Mask
from ..scenario import Scenario
from ..scenario.catches import is_shared
from ..scenario.origins import origin_of
from ..scenario.parameters import PARAMETERS, POPULATION_KEYS
from ..scenario.presets import EXAMPLE_POPULATION, whole_preset
from ..text import msg, the_patches
from .model import Model
from .movement import SQUARE_METRES_A_HECTARE, distances

# Limits of our own choosing, set well outside the field values that we know of.
_FEWEST_WILD = 30
_HECTARES = (0.005, 2_000)
_MOST_A_HECTARE = 200_000
_FLIGHT_METRES = (10, 20_000)
_LIFESPAN_DAYS = (1, 730)


def on_example_population(scenario: Scenario) -> list[str]:
    """The patches whose wild population is still the paper's example."""
    return [
        name
        for name, values in zip(scenario.ids, scenario.local_values(), strict=True)
        if any(values.get(key) == value for key, value in EXAMPLE_POPULATION.items())
    ]


def unsure_population(scenario: Scenario) -> tuple[list[str], list[str]]:
    """The patches whose wild population is a guess, and those where nothing says whether it is."""
    origin, usual = origin_of(scenario.origins, "density"), scenario.defaults.given()
    ways, examples = {"density_death_rate", *POPULATION_KEYS}, set(on_example_population(scenario))
    if origin is None and usual.get("density") == EXAMPLE_POPULATION["density"]:
        origin = "guess"
    guessed, unsourced = [], []
    for patch in scenario.patches:
        own = patch.given()
        if ways & own.keys() and not is_shared(usual | own):
            continue
        if origin == "guess" or (origin is None and patch.id in examples):
            guessed.append(patch.id)
        elif origin is None:
            unsourced.append(patch.id)
    return guessed, unsourced


def cautions(scenario: Scenario, model: Model) -> list[str]:
    def is_own(key: str) -> Mask:
        return np.array([key in patch.given() for patch in scenario.patches])

    return [
        *_of_the_insect(model),
        *_of_the_land(scenario, model),
        *_of_the_traps(scenario, model),
        *model.life.cautions(is_own),
    ]


def _of_the_traps(scenario: Scenario, model: Model) -> Iterator[str]:
    """Kill rates of another insect."""
    usual = {key: PARAMETERS[key].default for key in ("trap_rate", "death_rate")}
    borrowed = (model.trap_rate == usual["trap_rate"]) & (model.death_rate != usual["death_rate"])
    preset, own_rate = whole_preset(scenario), origin_of(scenario.origins, "trap_rate")
    if (borrowed & model.trapped & ~model.left_out).any() and preset and not own_rate:
        yield msg("The traps' kill rates are still the oriental fruit fly's. Give your own.")


def _outside(values: Floats | float, limits: tuple[float, float]) -> Mask:
    return np.asarray((values < limits[0]) | (values > limits[1]))


def _of_the_insect(model: Model) -> Iterator[str]:
    if model.competitiveness > 2:
        yield msg(
            "Check the competitiveness: {value:g} makes a sterile male that many times as "
            "successful as a wild one.",
            value=model.competitiveness,
        )
    if model.residual_fertility > 0.2:
        yield msg(
            "Check the residual fertility: {value:g} is {value:.0%}.",
            value=model.residual_fertility,
        )
    lifespans = 1 / np.concatenate([model.death_rate[~model.left_out], model.sterile_death_rate])
    for days in lifespans[_outside(lifespans, _LIFESPAN_DAYS)][:1]:
        yield msg("Check the lifespans: one is {days:,.4g} days.", days=days)
    if model.flight_distance and _outside(model.flight_distance, _FLIGHT_METRES):
        yield msg(
            "Check the flight distance: {value:,g} is taken as metres.", value=model.flight_distance
        )
    if model.flow.nnz and (rate := float(model.flow.max())) >= 1:
        yield msg("Check the movement rates: {rate:g} a day is {rate:.0%}.", rate=rate)


def _of_the_land(scenario: Scenario, model: Model) -> Iterator[str]:
    area, wild = model.area, model.carrying_capacity
    if (sizeless := np.isfinite(model.max_per_hectare) & np.isnan(area)).any():
        yield msg(
            "The cap a hectare has no effect in {names}, until you give an area.",
            names=the_patches(model.named(sizeless), 3),
        )
    if (few := wild < _FEWEST_WILD).any():
        yield msg(
            "Check the wild population of {names}: as few as {count:.3g} males in a whole patch.",
            names=the_patches(model.named(few), 3),
            count=wild[few].min(),
        )
    if (dense := wild > _MOST_A_HECTARE * area).any():
        yield msg(
            "Check the wild population of {names}: up to {count:,.0f} males a hectare.",
            names=the_patches(model.named(dense), 3),
            count=(wild / area)[dense].max(),
        )
    if (odd := _outside(area, _HECTARES)).any():
        yield msg(
            "Check the area of {names}: {value:,g} is taken as hectares.",
            names=the_patches(model.named(odd), 3),
            value=area[odd][0],
        )
    elif model.flight_distance and (covered := _covered(scenario, area)).any():
        yield msg(
            "Check the areas and positions of {names}: they lie on top of each other.",
            names=the_patches(model.named(covered), 3),
        )
    unsized = [not values.keys() & set(POPULATION_KEYS) for values in scenario.local_values()]
    if np.unique(area[unsized & ~np.isnan(area)]).size > 1:
        yield msg(
            "Large and small patches hold the same population. Give the wild males a hectare."
        )


def _covered(scenario: Scenario, area: Floats) -> Mask:
    """The patches whose discs overlap another's by far more than a plot's shape would explain."""
    radius = np.sqrt(area * SQUARE_METRES_A_HECTARE / np.pi)
    close = distances(scenario) < 0.25 * (radius[:, None] + radius)
    return np.asarray(close.sum(axis=1) > 1)
