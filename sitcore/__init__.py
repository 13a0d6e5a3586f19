"""Plan sterile insect releases on a network of patches.

The names listed here are the public API. Submodules are internal and may change.
"""

from .api import durations, programme, solve, track
from .errors import InputError, SolverError
from .formats.files import load, save
from .plans.results import Plan, SitePlan
from .programmes.durations import DurationTable
from .programmes.results import Programme
from .scenario import Scenario
from .tracking.results import Tracking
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
