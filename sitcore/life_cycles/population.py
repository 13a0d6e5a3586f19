"""The ways to give a patch's wild population, each from whichever one is given.

In every life cycle, a file's crowding μ₂ means what it does in the paper: K = (b − μ₁)/μ₂.
"""

from ..declarations.formula import above, given

SURPLUS = above(given("birth_rate") - "death_rate", 0)

_BY_AREA = given("density", given("trap_catch") * "catch_factor")
# K, unless it is given as crowding.
COUNTED = given("carrying_capacity", _BY_AREA * "area")

CAPACITY = given(COUNTED, SURPLUS / "density_death_rate")
CROWDING = given("density_death_rate", SURPLUS / COUNTED)
DENSITY = given(_BY_AREA, CAPACITY / "area")
CATCH = given("trap_catch", DENSITY / "catch_factor")
