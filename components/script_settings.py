"""What the page's scripts need to know from Python, so that nothing is declared twice."""

from typing import Any

from sitcore.declarations.preset import ASSUMED, Preset
from sitcore.declarations.rule import Rule
from sitcore.declarations.units import METRES
from sitcore.examples import NAMES, worded
from sitcore.formats import autosave
from sitcore.life_cycles import DEFAULT, LIFE_CYCLES
from sitcore.life_cycles.life_cycle import LifeCycle
from sitcore.model.movement import METRES_A_DEGREE, SQUARE_METRES_A_HECTARE
from sitcore.scenario import presets
from sitcore.scenario.checks import RULES
from sitcore.scenario.limits import MAX_FILE_BYTES
from sitcore.scenario.origins import GUESSES, RECORDED
from sitcore.scenario.parameters import ALTERNATIVES, MARK_WORDS, PARAMETERS, in_scope
from sitcore.scenario.programme import RELEASE, SETTINGS, STARTING, STARTING_FOR_A_TARGET
from sitcore.scenario.target import USUAL

from .forms import USUAL_RATE
from .lessons import first_example, lessons
from .panels.compare import MOST_PINS
from .settings import settings
from .tasks.callbacks import MOST_BYTES
from .tasks.task import TASKS
from .theme import COLOURS, FONT, RAMP, RELEASE_RAMP
from .widgets import for_script


def script_settings() -> dict[str, Any]:
    return {
        "tasks": f"{settings().url_prefix}tasks/",
        "atOnce": {
            name: {"patches": task.at_once, "ofScenario": task.of_scenario}
            for name, task in TASKS.items()
        },
        "autosaveVersion": autosave.VERSION,
        "alternatives": ALTERNATIVES,
        "insects": insects(),
        "usualTarget": USUAL.to_json(),
        "usualRate": USUAL_RATE,
        "usualInterval": SETTINGS["every"].default,
        "starting": {"elimination": STARTING, "target": STARTING_FOR_A_TARGET},
        "guesses": GUESSES,
        "recorded": RECORDED,
        "markWords": MARK_WORDS,
        "parameters": {p.key: for_script(p) for p in (*PARAMETERS.values(), RELEASE)},
        "examples": {name: worded(name) for name in NAMES},
        "firstExample": first_example(),
        "lessons": lessons(),
        "colours": COLOURS,
        "ramp": RAMP,
        "releaseRamp": RELEASE_RAMP,
        "font": FONT,
        "metresIn": {"degree": METRES_A_DEGREE, "kilometre": METRES.spellings["km"]},
        "hectare": SQUARE_METRES_A_HECTARE,
        "limits": {
            "patches": settings().max_patches,
            "links": settings().max_links,
            "fileBytes": MAX_FILE_BYTES,
            "requestBytes": settings().max_request_mb * 2**20,
            "callbackBytes": MOST_BYTES,
            "pins": MOST_PINS,
        },
    }


def insects() -> dict[str, Any]:
    """All the biology that the scripts use. `Known` in assets/js/insect/values.js describes it."""
    return {
        "alternatives": ALTERNATIVES,
        "local": [p.key for p in in_scope("patch")],
        "formulas": {key: p.follows.to_json() for key, p in PARAMETERS.items() if p.follows},
        "lifeCycles": {key: _life_cycle(life) for key, life in LIFE_CYCLES.items()},
        "usualLifeCycle": DEFAULT,
        "presets": {key: _preset(preset) for key, preset in presets.PRESETS.items()},
        "cleared": presets.CLEARED,
        "optional": presets.OPTIONAL,
        "neverAdded": presets.NEVER_ADDED,
        "ofTraps": list(presets.TRAP_RATES),
        "assumed": {key: (value, ASSUMED) for key, value in presets.ASSUMED_VALUES.items()},
        "originWords": {"yours": presets.YOURS, "guess": presets.GUESS},
        "unrecorded": presets.UNRECORDED,
        "example": presets.EXAMPLE_POPULATION,
    }


def _life_cycle(life: type[LifeCycle]) -> dict[str, Any]:
    return {
        "offspring": life.offspring.to_json(),
        "adopted": {**life.assumed, **{key: f.to_json() for key, f in life.adopted.items()}},
        "alwaysGiven": [p.key for p in life.parameters if p.default is not None],
        "rules": [_rule(rule) for rule in RULES[life.key]],
        "onArrival": life.words.on_arrival,
    }


def _rule(rule: Rule) -> dict[str, Any]:
    formulas = {"where": rule.where.to_json(), "needed": rule.needed.to_json()}
    return formulas | {"keys": sorted(rule.keys), "message": rule.on_the_page}


def _preset(preset: Preset) -> dict[str, Any]:
    return {
        "name": preset.name,
        "model": preset.model,
        # The first screen has no room for one on the paper's own insect.
        "note": "" if preset.model == DEFAULT else preset.note,
        "values": preset.values,
        "restated": presets.restated(preset),
    }
