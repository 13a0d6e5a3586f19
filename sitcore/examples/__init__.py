"""The five networks of Bliman, de la Tousche and Dumont's paper, and an open landscape."""

from importlib.resources import files
from typing import Any

from ..formats.files import loads
from ..scenario import Scenario
from ..text import msg

TITLES = {
    "triangle": msg("Three patches, all linked"),
    "chain3": msg("Three patches in a row"),
    "hub7": msg("Seven patches around a hub"),
    "chain7": msg("Seven patches in a row"),
    "grid20": msg("Twenty patches in a grid"),
    "neighbourhood": msg("A neighbourhood inside a town"),
}
NAMES = tuple(TITLES)
# Three invented villages, sixteen weeks in, with simulated counts. It serves a lesson.
TRACKED = "tracked"
_OF_THE_PAPER = msg(
    "From Bliman, de la Tousche and Dumont, with their values for Bactrocera dorsalis."
)
_INVENTED = msg(
    "Ten hectares with a buffer of 200 m, against Aedes albopictus. The place is invented, and its "
    "1,000 wild males a hectare are assumed."
)


def example(name: str) -> Scenario:
    """One of `NAMES`, with releases allowed everywhere and no traps."""
    return loads(files(__name__).joinpath(f"{name}.json").read_bytes(), name)


def worded(name: str) -> dict[str, Any]:
    """An example as JSON, with a name and a description that can be read in any language."""
    about = _INVENTED if name == "neighbourhood" else _OF_THE_PAPER
    return example(name).to_json() | {"name": TITLES[name], "description": about}
