"""The five networks of Bliman, de la Tousche and Dumont's paper, and an open landscape."""

from importlib.resources import files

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


def example(name: str) -> Scenario:
    """One of `NAMES`, with releases allowed everywhere and no traps."""
    return loads(files(__name__).joinpath(f"{name}.json").read_bytes(), name)
