"""What the page's scripts need to know from Python, so that nothing is declared twice."""

from dataclasses import asdict
from typing import Any

from sitcore.examples import NAMES, example
from sitcore.geography import EARTH_RADIUS
from sitcore.limits import MAX_FILE_BYTES
from sitcore.model import RELEASE
from sitcore.parameters import PARAMETERS

from .hosting.settings import settings
from .lessons import first_example, lessons
from .panels.compare import MOST_PINS
from .theme import COLOURS, FONT, RAMP


def script_settings() -> dict[str, Any]:
    return {
        "tasks": f"{settings().url_prefix}tasks/",
        "parameters": {p.key: asdict(p) for p in (*PARAMETERS.values(), RELEASE)},
        "examples": {name: example(name).to_json() for name in NAMES},
        "firstExample": first_example(),
        "lessons": lessons(),
        "colours": COLOURS,
        "ramp": RAMP,
        "font": FONT,
        "earthRadius": EARTH_RADIUS,
        "limits": {
            "patches": settings().max_patches,
            "links": settings().max_links,
            "fileBytes": MAX_FILE_BYTES,
            "requestBytes": settings().max_request_mb * 2**20,
            "pins": MOST_PINS,
        },
    }
