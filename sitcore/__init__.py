"""Plan sterile insect releases on a network of patches.

The names listed here are the public API. Submodules are internal and may change.
"""

from .errors import InputError, SolverError
from .files import load, save
from .scenario import Scenario
from .version import VERSION as __version__

__all__ = ["InputError", "Scenario", "SolverError", "__version__", "load", "save"]
