"""Plan sterile insect releases on a network of patches.

The names listed here are the public API. Submodules are internal and may change.
"""

from typing import TYPE_CHECKING

from .errors import InputError, SolverError
from .version import VERSION as __version__

__all__ = [
    "DurationTable",
    "InputError",
    "Plan",
    "Programme",
    "Scenario",
    "SitePlan",
    "SolverError",
    "Tracking",
    "__version__",
    "durations",
    "load",
    "programme",
    "save",
    "solve",
    "track",
]

if TYPE_CHECKING:
    from .api import (
        DurationTable,
        Plan,
        Programme,
        Scenario,
        SitePlan,
        Tracking,
        durations,
        load,
        programme,
        save,
        solve,
        track,
    )
else:

    def __getattr__(name: str) -> object:
        """The solvers take a second to load, so they wait until one of their names is used."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from . import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
