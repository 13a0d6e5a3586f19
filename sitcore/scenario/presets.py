"""Some insects to start from. Each value says where it comes from, or that it is assumed."""

from dataclasses import dataclass, replace
from typing import Any

from ..declarations.parameter import LifeCycleKey
from ..text import msg
from .origins import Origin, origin_of, recorded, ways_to_give
from .parameters import PARAMETERS
from .scenario import Scenario

# Stands in for a population that nobody has given: the paper's patch, taken as one hectare.
_b, _mu1, _mu2 = (
    PARAMETERS[k].default or 0 for k in ("birth_rate", "death_rate", "density_death_rate")
)
EXAMPLE_DENSITY = (_b - _mu1) / _mu2
# The ways in which a scenario can hold that stand-in.
EXAMPLE_POPULATION = {
    "density_death_rate": _mu2,
    "density": EXAMPLE_DENSITY,
    "carrying_capacity": EXAMPLE_DENSITY,
}
# What the page writes where stages are chosen for an insect of which only the adults are known.
# The plan for one patch does not depend on them, but its duration does.
ASSUMED_STAGES = {"development_time": 20.0, "immature_death_rate": 0.03, "female_share": 0.5}
OF_STAGES = [k for k, p in PARAMETERS.items() if p.only_in == "stages" and p.group != "traps"]

# Each of the traps' kill rates, with the death rate that a preset makes it follow.
TRAP_RATES = {"trap_rate": "death_rate", "sterile_trap_rate": "sterile_death_rate"}

ORIGINS = {
    "measured": msg("measured, as cited by Bliman, de la Tousche and Dumont"),
    "chosen": msg("chosen by Bliman, de la Tousche and Dumont"),
}
ASSUMED, GUESS, YOURS = msg("assumed"), msg("a guess"), msg("yours")
UNRECORDED = msg("from the file, which gives no source")
_AS_WILD = msg("assumed to be as for wild males")
_DUPREZ = msg("Dumont and Duprez, arXiv:2210.05970, from their code for 25 °C")
_MGDRIVE = msg("the examples of MGDrivE 1.6.0")
_IN_THE_FIELD = msg("assumed: the middle of the 0.0245 to 0.134 a day in MED-FOES's settings")
_HALF_AS_DEADLY = msg("assumed: half of the death rate, as for the oriental fruit fly")
_APPLES = msg("Papadopoulos, Katsoyannos and Carey 2002, Ann Entomol Soc Am 95:564")


@dataclass(frozen=True)
class Preset:
    """`values` holds each key's value and its source."""

    name: str
    model: LifeCycleKey
    note: str
    values: dict[str, tuple[float, str]]


def _of_the_paper(*keys: str) -> dict[str, tuple[float, str]]:
    return {k: (PARAMETERS[k].default or 0, ORIGINS[PARAMETERS[k].origin]) for k in keys}


_ALBOPICTUS = {
    "development_time": (10.4, _DUPREZ),
    "immature_death_rate": (0.026, _DUPREZ),
    "female_share": (0.41, _DUPREZ),
    "female_death_rate": (0.0453, _DUPREZ),
    "death_rate": (0.0722, _DUPREZ),
    "sterile_death_rate": (0.0722, _DUPREZ),
    "competitiveness": (0.9, msg("Dumont and Duprez, arXiv:2210.05970, a constant in their code")),
    "flight_distance": (
        52,
        msg(
            "assumed: the middle of 37 to 67 m in Le Goff et al. 2019, "
            "doi:10.1186/s13071-019-3329-7"
        ),
    ),
}

_MEDFLY = {
    "eggs_per_day": (11, _APPLES),
    "development_time": (30, _APPLES),
    "immature_death_rate": (
        0.0677,
        msg("worked out from the 33% of eggs that reached adulthood in {source}", source=_APPLES),
    ),
    "female_share": (0.5, ASSUMED),
    "competitiveness": (0.39, msg("assumed to be as for the oriental fruit fly")),
}

_PRESETS = {
    "dorsalis": Preset(
        msg("Oriental fruit fly"),
        "adults",
        msg("Bactrocera dorsalis, with the values of Bliman, de la Tousche and Dumont."),
        _of_the_paper(
            "birth_rate", "death_rate", "sterile_death_rate", "competitiveness", *TRAP_RATES
        ),
    ),
    "medfly": Preset(
        msg("Medfly, laboratory"),
        "stages",
        msg(
            "Ceratitis capitata in the laboratory. In the field, flies are unlikely to live so "
            "long."
        ),
        _MEDFLY
        | {
            "female_death_rate": (1 / 51.5, _APPLES),
            "death_rate": (1 / 59.9, _APPLES),
            "sterile_death_rate": (1 / 59.9, _AS_WILD),
        },
    ),
    "medfly-field": Preset(
        msg("Medfly, field lifespans"),
        "stages",
        msg(
            "Ceratitis capitata with the laboratory's fertility, and adults that live under two "
            "weeks. Those lifespans are an assumption."
        ),
        _MEDFLY
        | {
            "female_death_rate": (0.08, _IN_THE_FIELD),
            "death_rate": (0.08, _IN_THE_FIELD),
            "sterile_death_rate": (0.08, _AS_WILD),
        },
    ),
    "albopictus-7": Preset(
        msg("Aedes albopictus, trial-like"),
        "stages",
        msg(
            "Its offspring number of 7 is assumed, to give the falls that trials report. The "
            "laboratory one is the gloomy end, and can put the goal out of reach."
        ),
        {
            "offspring_number": (7, msg("assumed, to give falls of the size that trials report")),
            **_ALBOPICTUS,
        },
    ),
    "albopictus": Preset(
        msg("Aedes albopictus, laboratory"),
        "stages",
        msg(
            "At this fertility the model needs more males than trials did, so take it as the "
            "gloomy end."
        ),
        {"eggs_per_day": (7.14, _DUPREZ), **_ALBOPICTUS},
    ),
    "aegypti": Preset(
        msg("Aedes aegypti"),
        "stages",
        msg("These are a model's values. In the field, released males have done many times worse."),
        {
            "eggs_per_day": (20, _MGDRIVE),
            "development_time": (15, _MGDRIVE),
            "immature_death_rate": (
                0.044,
                msg("worked out from the offspring number of 67 in {source}", source=_MGDRIVE),
            ),
            "female_share": (0.5, ASSUMED),
            "female_death_rate": (0.09, _MGDRIVE),
            "death_rate": (0.09, _MGDRIVE),
            "sterile_death_rate": (0.09, _AS_WILD),
            "competitiveness": (
                0.7,
                msg("assumed: the low end of the prior in Pagendam's debugIIT"),
            ),
            "flight_distance": (
                201.7,
                msg("measured on Captiva Island, doi:10.1186/s13071-022-05512-3"),
            ),
        },
    ),
}


def _with_traps(preset: Preset) -> Preset:
    follow = {k: (preset.values[death][0] / 2, _HALF_AS_DEADLY) for k, death in TRAP_RATES.items()}
    return replace(
        preset, values=preset.values | {k: preset.values.get(k, v) for k, v in follow.items()}
    )


PRESETS = {key: _with_traps(preset) for key, preset in _PRESETS.items()}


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
    values: dict[str, Any] = {key: value for key, (value, _) in preset.values.items()}
    if (
        scenario.flight_distance is None
        or origin_of(scenario.origins, "flight_distance") == "yours"
    ):
        values.pop("flight_distance", None)
    for key in TRAP_RATES:
        if origin_of(scenario.origins, key) == "yours":
            del values[key]
    data = scenario.to_json()
    # Another insect's stages would pass for this one's.
    defaults = {key: value for key, value in data["defaults"].items() if key not in OF_STAGES}
    if preset.model == "stages" and defaults.get("density_death_rate") == _mu2:
        del defaults["density_death_rate"]
        defaults["carrying_capacity"] = EXAMPLE_DENSITY
    origins = recorded(data, dict.fromkeys(OF_STAGES))["origins"]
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
    return next(
        (
            p
            for p, kept in _kept(scenario)
            if p.values.keys() - kept.keys() <= {"flight_distance", *TRAP_RATES}
        ),
        None,
    )


def sources(scenario: Scenario) -> dict[str, str]:
    """The source of each value that the user gave, or that is still a preset's, or a guess."""
    given = scenario.defaults.given()
    assumed = {key: ASSUMED for key, value in ASSUMED_STAGES.items() if given.get(key) == value}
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
