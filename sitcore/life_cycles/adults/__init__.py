"""The paper's life cycle: adults of one kind, whom crowding kills."""

from collections.abc import Mapping
from typing import Any, ClassVar

import numpy as np

from ...declarations import units
from ...declarations.formula import given
from ...declarations.parameter import LEAST_RATE, Parameter
from ...declarations.preset import Preset
from ...declarations.rule import Rule
from ...errors import InputError
from ...numerics.arrays import Floats, Mask
from ...numerics.operator import Operator
from ...text import msg, the_patches
from .. import population
from ..life_cycle import ITS_OFFSPRING, LifeCycle, Patches, Ranges, Values, Words
from .equations import Peak, Wild

_TINY = 1e-300

_WORDS = Words(
    label=msg("Adults only"),
    preface=msg("With adults only"),
    choose=msg("Use adults only"),
    crowded=msg("adults"),
    why=msg(
        "With adults only in the model, crowding kills them, so a few sterile males for each wild "
        "one tip the balance, however fertile the insect."
    ),
    assumptions=(
        msg(
            "With adults only, the model does not tell the sexes apart: all counts, wild and "
            "sterile, are of males."
        ),
        msg(
            "Its guarantee is a sufficient condition. On the example networks, 1 to 3% fewer "
            "insects would also do."
        ),
    ),
    basis=lambda number: msg(
        "It has the same offspring number, {number}, and its traps kill all adults as yours kill "
        "males.",
        number=number,
    ),
)

# fmt: off
_BIRTH_RATE = Parameter(
    "birth_rate", msg("Birth rate"),
    msg("Adult offspring of one wild insect a day, when every mating succeeds."), "patch",
    symbol="b", unit=units.PER_DAY, default=6.6, low=LEAST_RATE, origin="measured", need=1)

_DORSALIS = Preset(
    msg("Oriental fruit fly"),
    msg("Bactrocera dorsalis, with the values of Bliman, de la Tousche and Dumont."),
    at_default=("birth_rate", "death_rate", "sterile_death_rate", "competitiveness", "trap_rate",
                "sterile_trap_rate"))
# fmt: on


def _needs_a_surplus(key: str) -> Rule:
    return Rule(
        key,
        population.SURPLUS,
        lambda _: msg(
            "{key} needs a birth_rate above the death_rate. Give density_death_rate in its place.",
            key=key,
        ),
        msg("The birth rate must exceed the death rate, or there is no carrying capacity."),
        where=given(key),
    )


class Adults(LifeCycle):
    key = "adults"
    words = _WORDS
    parameters = (_BIRTH_RATE,)
    rules = tuple(map(_needs_a_surplus, ("carrying_capacity", "density", "trap_catch")))
    presets: ClassVar = {"dorsalis": _DORSALIS}

    offspring = given("birth_rate") / "death_rate"
    fertility = "birth_rate"
    adopted: ClassVar = {"birth_rate": ITS_OFFSPRING * "death_rate"}

    compartments = ("adults",)
    flying = (True,)
    bounded = True

    @classmethod
    def completed(cls, values: Values) -> Values:
        return values | {"density_death_rate": population.CROWDING.of(values)}

    @classmethod
    def vital(cls, values: Mapping[str, Any]) -> tuple[Floats, Floats]:
        return cls.offspring.of(values), values["birth_rate"] / values["density_death_rate"]

    @classmethod
    def standing_in(cls, values: Values, offspring: Floats, ceiling: Floats) -> Values:
        found = super().standing_in(values, offspring, ceiling)
        return found | {"density_death_rate": found["birth_rate"] / ceiling}

    @property
    def peak(self) -> Peak:
        model = self.model
        kappa = model.potency * model.density_death_rate / model.birth_rate
        return Peak(model.birth_rate, kappa, model.residual_fertility)

    def equations(self, allee: Floats, sterile: Floats | float = 0, *, traps: bool) -> Wild:
        model = self.model
        loss = model.wild_loss if traps else model.death_rate
        movement = Operator(model.flow, model.outflow + loss)
        columns = (model.birth_rate, model.density_death_rate, loss, model.outflow)
        birth, crowding, loss, outflow = (values[:, None] for values in columns)
        residual, z = model.residual_fertility, allee + sterile
        fertile = np.broadcast_to(residual * sterile, z.shape)
        alone = (model.birth_rate - model.death_rate) / model.density_death_rate
        arriving = (model.arrivals * alone)[:, None] if model.arrivals.any() else None
        return Wild(
            birth,
            crowding,
            loss,
            outflow,
            model.flow,
            movement,
            residual,
            z,
            fertile,
            arriving,
            model.death_rate[:, None],
        )

    @property
    def settling_days(self) -> float:
        return float(0.15 / self.model.death_rate.min())

    @property
    def quickest_recovery(self) -> float:
        return float(self.model.birth_rate.max())

    def males(self, state: Floats) -> Floats:
        return state

    def pests(self, state: Floats) -> Floats:
        return state

    def breeders(self, state: Floats, sterile: Floats, allee: Floats) -> Floats:
        fathers = state + self.model.residual_fertility * sterile + _TINY
        return state * (fathers / (state + allee + sterile + _TINY))

    @property
    def counts(self) -> Floats:
        return np.ones(self.model.size)

    def barren(self, patches: Mask) -> Values:
        model = self.model
        share = np.where(patches, 1e-9 / model.birth_rate, 1)
        return super().barren(patches) | {
            "birth_rate": share * model.birth_rate,
            "density_death_rate": share * model.density_death_rate,
            "carrying_capacity": np.where(patches, np.nan, model.carrying_capacity),
        }

    def scaled(self, key: str, factor: float) -> Values:
        changes = {key: getattr(self.model, key) * factor}
        crowding = changes.get("density_death_rate", self.model.density_death_rate)
        follows = self._surplus(**changes) / self._surplus()
        return changes | {"density_death_rate": crowding * follows}

    def hardest(self, corner: Patches, ranges: Ranges) -> Values:
        # φ rises with b and falls with κ = μ₂/b. With a carrying capacity K, κ is (1 − μ₁/b)/K:
        # least at the lowest b and the highest μ₁, which is not where the corner lies.
        model, (least_birth, most_birth) = self.model, ranges["birth_rate"]
        leanest = self._surplus(
            birth_rate=model.birth_rate * least_birth,
            death_rate=model.death_rate * ranges["death_rate"][1],
        )
        follows = np.minimum(leanest / self._surplus() * most_birth / least_birth, 1)
        return {"density_death_rate": corner.density_death_rate * follows}

    def _surplus(self, **changes: Floats) -> Floats:
        """b − μ₁ where crowding comes from a carrying capacity, and 1 elsewhere."""
        model = self.model
        surplus = population.SURPLUS.of({**model.values, **changes})
        surplus = np.where(np.isnan(model.carrying_capacity), 1, surplus)
        if names := model.named(np.isnan(surplus)):
            raise InputError(
                msg(
                    "Within these ranges, deaths can exceed births in {names}, where a carrying "
                    "capacity then has no meaning. Narrow the range of the birth rate or the death "
                    "rate.",
                    names=the_patches(names),
                )
            )
        return surplus
