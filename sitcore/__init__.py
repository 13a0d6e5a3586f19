"""Plan sterile insect releases on a network of patches.

The names listed here are the public API. Submodules are internal and may change.
"""

from .api import durations, programme, solve
from .duration import DurationTable
from .errors import InputError, SolverError
from .field.results import Programme
from .files import load, save
from .plan import Plan, SitePlan
from .scenario import Scenario
from .version import VERSION as __version__

__all__ = [
    "DurationTable",
    "InputError",
    "Plan",
    "Programme",
    "Scenario",
    "SitePlan",
    "SolverError",
    "__version__",
    "durations",
    "load",
    "programme",
    "save",
    "solve",
]
