"""The parameters of sexes and stages, and how they bear on each other."""

import math
from functools import partial

from ...declarations import units
from ...declarations.formula import above, given
from ...declarations.parameter import LEAST_RATE, Parameter
from ...declarations.rule import Rule
from ...text import msg

_FEWEST = 1.001

_SURVIVAL = given(1) / (given("immature_death_rate") * "development_time" + 1)
# R/β: the offspring number that one egg a day gives.
DAUGHTERS_AN_EGG = given("female_share") * _SURVIVAL / "female_death_rate"
OFFSPRING = given("offspring_number", given("eggs_per_day") * DAUGHTERS_AN_EGG)
_EGGS = given("eggs_per_day", given("offspring_number") / DAUGHTERS_AN_EGG)

LASTS = Rule(
    "eggs_per_day",
    above(OFFSPRING, math.nextafter(_FEWEST, 0)),
    lambda values: msg(
        "these values give an offspring number of {number:.3g}, and a population that lasts needs "
        "more than 1.",
        number=float(OFFSPRING.of(values)),
    ),
    msg("With stages, the offspring number must be above 1, or no population lasts."),
)

_stage = partial(Parameter, scope="patch")

# fmt: off
PARAMETERS = (
    _stage("offspring_number", msg("Offspring number"),
           msg("Daughters that reach adulthood from one female, with no crowding and no sterile "
               "males."),
           symbol="R", low=_FEWEST, group="basic", need=1, instead_of="eggs_per_day",
           follows=OFFSPRING),
    _stage("eggs_per_day", msg("Eggs a day"),
           msg("Laid by one mated female; another way to give the offspring number."),
           symbol="β", unit=units.PER_DAY, low=LEAST_RATE, required=True, follows=_EGGS),
    _stage("development_time", msg("Development time"), msg("From egg to adult."),
           symbol="1/ν", unit=units.DAYS, low=1e-3, high=1e4, required=True),
    _stage("immature_death_rate", msg("Immature death rate"),
           msg("Deaths of eggs, larvae and pupae, without crowding or control."),
           symbol="μₑ", unit=units.PER_DAY, high=1e3, required=True),
    _stage("female_share", msg("Female share"), msg("Share of the new adults that are female."),
           symbol="r", low=1e-3, high=0.999, required=True),
    _stage("female_death_rate", msg("Female death rate"),
           msg("One over the lifespan of a wild female, without traps."),
           symbol="μf", unit=units.PER_DAY, low=LEAST_RATE, required=True),
    _stage("female_trap_rate", msg("Female trap kill rate"),
           msg("The same for females: 0 for a male lure. If empty, as for males."),
           symbol="ρf", unit=units.PER_DAY, need=-1, group="traps", after="trap_rate"),
    _stage("immature_trap_rate", msg("Larval control rate"),
           msg("Extra deaths of immatures in a patch that is trapped, by larvicide or sanitation. "
               "If empty, 0."),
           symbol="ρₑ", unit=units.PER_DAY, need=-1, group="traps", after="trap_rate"),
)
# fmt: on
