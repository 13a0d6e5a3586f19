"""The life cycles' insects to start from, and where a scenario's values come from.

The page applies a preset from the same tables: see components/script_settings.py.
"""

from dataclasses import replace
from typing import Any

from ..declarations.preset import ASSUMED, Preset
from ..life_cycles import DEFAULT, LIFE_CYCLES, population
from ..text import msg
from .network import BUILT_IN
from .origins import Origin, origin_of, recorded
from .parameters import PARAMETERS, ways_to_give
from .scenario import Scenario

# Stands in for a population that nobody has given: the paper's patch, taken as one hectare.
EXAMPLE_DENSITY = float(population.CAPACITY.of(BUILT_IN))
# The ways in which a scenario can hold that stand-in.
EXAMPLE_POPULATION = {
    "density_death_rate": BUILT_IN["density_death_rate"],
    "density": EXAMPLE_DENSITY,
    "carrying_capacity": EXAMPLE_DENSITY,
}
ASSUMED_VALUES = {
    key: value for life in LIFE_CYCLES.values() for key, value in life.assumed.items()
}

# Each of the traps' kill rates, with the death rate that a preset makes it follow.
TRAP_RATES = {"trap_rate": "death_rate", "sterile_trap_rate": "sterile_death_rate"}
# A preset takes these away, as another insect's would pass for its own.
CLEARED = [
    key for key, p in PARAMETERS.items() if p.only_in and p.default is None and p.group != "traps"
]
# It leaves these where the user gave them, and is whole without them.
OPTIONAL = ("flight_distance", *TRAP_RATES)
# It adds none of these to a scenario, whose links would change.
NEVER_ADDED = ("flight_distance",)

ORIGINS = {
    "measured": msg("measured, as cited by Bliman, de la Tousche and Dumont"),
    "chosen": msg("chosen by Bliman, de la Tousche and Dumont"),
}
GUESS, YOURS = msg("a guess"), msg("yours")
UNRECORDED = msg("from the file, which gives no source")
_HALF_AS_DEADLY = msg("assumed: half of the death rate, as for the oriental fruit fly")


def _completed(preset: Preset, model: str) -> Preset:
    usual = (PARAMETERS[key] for key in preset.at_default)
    values = {p.key: (p.default or 0, ORIGINS[p.origin]) for p in usual} | preset.values
    for key, death in TRAP_RATES.items():
        values.setdefault(key, (values[death][0] / 2, _HALF_AS_DEADLY))
    return replace(preset, values=values, model=model)


PRESETS = {
    key: _completed(preset, life.key)
    for life in LIFE_CYCLES.values()
    for key, preset in life.presets.items()
}


def restated(preset: Preset) -> list[tuple[str, float, dict[str, float]]]:
    """Each key with a default value that this preset would give another meaning, and its new form.

    The example's crowding is the example's population only at the paper's rates.
    """
    crowding = "density_death_rate"
    kept = (crowding, EXAMPLE_POPULATION[crowding], {"carrying_capacity": EXAMPLE_DENSITY})
    return [] if preset.model == DEFAULT else [kept]


def with_values(
    scenario: Scenario, values: dict[str, Any], origin: Origin | None = "yours", **top: Any
) -> Scenario:
    """With these for the whole scenario, each in place of any other way to give it.

    A patch's own values stay.
    """
    data = recorded(scenario.to_json() | top, dict.fromkeys(values, origin))
    for key, value in values.items():
        holder = data["defaults"] if PARAMETERS[key].scope == "patch" else data
        for way in ways_to_give(key):
            holder.pop(way, None)
        holder[key] = value
    if "flight_distance" in values:
        data.pop("kernel", None)
    return Scenario.from_json(data)


def with_preset(scenario: Scenario, preset: Preset) -> Scenario:
    """The population and the links stay as they are, but for a guessed flight distance.

    So do the traps' rates, where the user gave them.
    """
    data = scenario.to_json()
    values = {
        key: value
        for key, (value, _) in preset.values.items()
        if not (key in OPTIONAL and origin_of(scenario.origins, key) == "yours")
        and not (key in NEVER_ADDED and key not in data)
    }
    defaults = {key: value for key, value in data["defaults"].items() if key not in CLEARED}
    for key, value, instead in restated(preset):
        if defaults.get(key) == value:
            del defaults[key]
            defaults |= instead
    origins = recorded(data, dict.fromkeys(CLEARED))["origins"]
    return with_values(
        scenario, values, None, model=preset.model, defaults=defaults, origins=origins
    )


def _kept(scenario: Scenario) -> list[tuple[Preset, dict[str, str]]]:
    """For each preset, the sources of those of its values that the scenario has."""
    data = scenario.to_json()
    data |= data["defaults"]
    return [
        (
            preset,
            {
                k: source
                for k, (v, source) in preset.values.items()
                if abs(data.get(k, 0) - v) <= 1e-9 * v
            },
        )
        for preset in PRESETS.values()
    ]


def whole_preset(scenario: Scenario) -> Preset | None:
    """The preset whose values the scenario still has, its flight distance and traps apart."""
    return next((p for p, kept in _kept(scenario) if p.values.keys() <= {*kept, *OPTIONAL}), None)


def sources(scenario: Scenario) -> dict[str, str]:
    """The source of each value that the user gave, or that is still a preset's, or a guess."""
    given = scenario.defaults.given()
    assumed = {key: ASSUMED for key, value in ASSUMED_VALUES.items() if given.get(key) == value}
    best = max((kept for _, kept in _kept(scenario)), key=lambda k: len(k.keys() - TRAP_RATES))
    origins = {
        way: origin_of(scenario.origins, key)
        for key in scenario.origins or ()
        for way in ways_to_give(key)
    }
    guessed = {key: GUESS for key, origin in origins.items() if origin == "guess"}
    yours = {key: YOURS for key, origin in origins.items() if origin == "yours"}
    # One value in common is chance.
    return guessed | assumed | (best if len(best.keys() - TRAP_RATES) > 1 else {}) | yours
