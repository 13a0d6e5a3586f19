"""What the page's scripts need to know from Python, so that nothing is declared twice."""

from typing import Any

from sitcore.examples import NAMES, worded
from sitcore.formats import autosave
from sitcore.model.movement import EARTH_RADIUS, SQUARE_METRES_A_HECTARE
from sitcore.scenario import presets
from sitcore.scenario.limits import MAX_FILE_BYTES
from sitcore.scenario.origins import GUESSES, RECORDED
from sitcore.scenario.parameters import ALTERNATIVES, MARK_WORDS, PARAMETERS, in_scope
from sitcore.scenario.programme import RELEASE, STARTING, STARTING_FOR_A_TARGET
from sitcore.scenario.target import USUAL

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
        "insects": {
            "alternatives": ALTERNATIVES,
            "local": [p.key for p in in_scope("patch")],
            "ofStages": presets.OF_STAGES,
            "ofTraps": list(presets.TRAP_RATES),
            "presets": {key: vars(preset) for key, preset in presets.PRESETS.items()},
            "assumedStages": presets.ASSUMED_STAGES,
            "assumed": presets.ASSUMED,
            "originWords": {"yours": presets.YOURS, "guess": presets.GUESS},
            "unrecorded": presets.UNRECORDED,
            "example": presets.EXAMPLE_POPULATION,
        },
        "usualTarget": USUAL.to_json(),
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
        "earthRadius": EARTH_RADIUS,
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
