"""The five networks of Bliman, de la Tousche and Dumont's paper, as scenario files."""

from importlib.resources import files

from ..files import loads
from ..scenario import Scenario

NAMES = ("triangle", "chain3", "hub7", "chain7", "grid20")


def example(name: str) -> Scenario:
    """One of `NAMES`, with releases allowed everywhere and no traps."""
    return loads(files(__name__).joinpath(f"{name}.json").read_bytes(), name)
