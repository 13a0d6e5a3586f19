"""The kinds of biology. Each is one module here, and nothing outside it asks which one it is."""

from .adults import Adults
from .life_cycle import LifeCycle
from .stages import Stages

LIFE_CYCLES: dict[str, type[LifeCycle]] = {life.key: life for life in (Adults, Stages)}
# That of a scenario which names none.
DEFAULT = Adults.key


def other_than(key: str) -> type[LifeCycle]:
    """The life cycle whose answer is shown beside this one's."""
    return next(life for life in LIFE_CYCLES.values() if life.key != key)
