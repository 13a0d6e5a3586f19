"""The life cycle with sexes and stages, in which crowding limits the immatures."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, ClassVar

import numpy as np
from scipy import sparse

from ...declarations.formula import given
from ...errors import InputError
from ...numerics.arrays import Floats, Mask
from ...text import msg, the_patches
from .. import population
from ..life_cycle import ITS_OFFSPRING, LifeCycle, Patches, Ranges, Values, Words
from .equations import Rates, Staged
from .parameters import DAUGHTERS_AN_EGG, LASTS, OFFSPRING, PARAMETERS
from .presets import PRESETS
from .reduced import Reduced

# Past this many times the σ that clears a patch, φ counts as flat.
_AMPLE = 1e6

_WORDS = Words(
    label=msg("Sexes and stages"),
    preface=msg("With sexes and stages"),
    choose=msg("Use sexes and stages"),
    crowded=msg("larvae"),
    why=msg(
        "With sexes and stages crowding limits the immatures, so fewer eggs mean that more of them "
        "survive, and nearly every mating must be spoiled."
    ),
    assumptions=(
        msg(
            "With sexes and stages, crowding limits the immatures, a female mates once as she "
            "emerges, and both sexes move alike."
        ),
        msg(
            "Its plans are checked in the equations, with 2% to spare, and are not proved to be "
            "the cheapest."
        ),
    ),
    basis=lambda number: msg(
        "It uses the scenario's values for the stages, whose offspring number is {number}.",
        number=number,
    ),
    on_arrival=msg(
        "This insect comes with sexes and stages, which need many more males: What if says why."
    ),
    worked_out={"offspring_number": msg("from the eggs and the survival")},
)


class Stages(LifeCycle):
    """The model's `ceiling` is the wild males that a patch full of immatures would give."""

    key = "stages"
    words = _WORDS
    parameters = PARAMETERS
    rules = (LASTS,)
    presets = PRESETS

    offspring = OFFSPRING
    fertility = "offspring_number"
    adopted: ClassVar = {
        "female_death_rate": given("death_rate"),
        "offspring_number": ITS_OFFSPRING,
    }
    # The plan for one patch does not depend on these, but its duration does.
    assumed: ClassVar = {"development_time": 20.0, "immature_death_rate": 0.03, "female_share": 0.5}

    compartments = ("immatures", "males", "mated females", "females")
    flying = (False, True, True, True)
    bounded = False
    # With the population given, shorter-lived males come from more immatures, and fly less far.
    undirected = ("dispersal", "death_rate")

    @classmethod
    def completed(cls, values: Values) -> Values:
        offspring, males = OFFSPRING.of(values), population.CAPACITY.of(values)
        return values | {"offspring_number": offspring, "ceiling": males / (1 - 1 / offspring)}

    @classmethod
    def vital(cls, values: Mapping[str, Any]) -> tuple[Floats, Floats]:
        return values["offspring_number"], values["ceiling"]

    def cautions(self, is_own: Callable[[str], Mask]) -> Iterator[str]:
        """Larval control that acts nowhere, or not where it was typed."""
        model = self.model
        meant = is_own("immature_trap_rate") | ~model.trapped.any()
        if (idle := (model.immature_trap_rate > 0) & ~model.trapped & meant).any():
            yield msg(
                "Larval control in {names} has no effect until you mark it as trapped.",
                names=the_patches(model.named(idle), 3),
            )

    def _rates(self, traps: bool) -> Rates:
        model = self.model
        trapped, maturing = model.trapped * traps, 1 / model.development_time
        on_females = np.where(
            np.isnan(model.female_trap_rate), model.trap_rate, model.female_trap_rate
        )
        to_males = (1 - model.female_share) * maturing
        # The males and the females of a patch that is left alone.
        males = model.ceiling * (1 - 1 / model.offspring_number)
        females = (
            males
            * model.death_rate
            / to_males
            * model.female_share
            * maturing
            / model.female_death_rate
        )
        columns = {
            "eggs": model.offspring_number
            / DAUGHTERS_AN_EGG.of(model.values)
            * np.where(model.left_out, 1e-12, 1),
            "room": model.ceiling * model.death_rate / to_males,
            "outgrown": maturing
            + model.immature_death_rate
            + trapped * np.nan_to_num(model.immature_trap_rate),
            "to_males": to_males,
            "to_females": model.female_share * maturing,
            "male_loss": model.death_rate + trapped * model.trap_rate,
            "female_loss": model.female_death_rate + trapped * on_females,
            "outflow": model.outflow,
            "males_arriving": model.arrivals * males,
            "females_arriving": model.arrivals * females,
        }
        return Rates(
            **{key: v[:, None] for key, v in columns.items()}, flow=sparse.csr_array(model.flow)
        )

    @property
    def peak(self) -> Reduced:
        r, model = self._rates(True), self.model
        growth = (r.eggs * r.to_females * r.male_loss / (r.outgrown * r.female_loss))[:, 0]
        kappa = model.potency * growth / (r.to_males * r.room)[:, 0]
        ample = _AMPLE * np.maximum(growth / model.death_rate, 1)
        return Reduced(growth, kappa, model.residual_fertility, ample)

    def equations(self, allee: Floats, sterile: Floats | float = 0, *, traps: bool) -> Staged:
        residual, z = self.model.residual_fertility, allee + sterile
        rates, fertile = self._rates(traps), np.broadcast_to(residual * sterile, z.shape)
        offspring = self.model.offspring_number[:, None]
        return Staged(rates, residual, z, fertile, rates.eggs, rates.room, offspring)

    @property
    def settling_days(self) -> float:
        r = self._rates(False)
        return float((1 / r.outgrown + 1 / r.female_loss + 1 / r.male_loss).max())

    @property
    def quickest_recovery(self) -> float:
        return float((self._rates(False).outgrown[:, 0] * self.model.offspring_number).max())

    def males(self, state: Floats) -> Floats:
        return state[self.model.size : 2 * self.model.size]

    def pests(self, state: Floats) -> Floats:
        return state[3 * self.model.size :]

    def breeders(self, state: Floats, sterile: Floats, allee: Floats) -> Floats:
        return state[2 * self.model.size : 3 * self.model.size]

    @property
    def counts(self) -> Floats:
        return np.repeat([1.0, 1.0, 0.0, 1.0], self.model.size)

    def scaled(self, key: str, factor: float) -> Values:
        model = self.model
        if key == "density_death_rate":
            return {"ceiling": model.ceiling / factor}
        changes = {key: getattr(model, key) * factor}
        before, after = model.offspring_number, changes.get(self.fertility, model.offspring_number)
        return changes | {"ceiling": model.ceiling * (self._surplus(before) / self._surplus(after))}

    def hardest(self, corner: Patches, ranges: Ranges) -> Values:
        # With the population given, the room for immatures is largest at the lowest fertility.
        leanest = self.scaled("offspring_number", ranges["offspring_number"][0])
        return {"ceiling": leanest["ceiling"] / ranges["density_death_rate"][0]}

    def _surplus(self, offspring: Floats) -> Floats:
        """1 − 1/R."""
        if names := self.model.named(offspring <= 1):
            raise InputError(
                msg(
                    "Within its range, the offspring number falls to 1 or less in {names}, where "
                    "no population lasts. Narrow the range.",
                    names=the_patches(names),
                )
            )
        return 1 - 1 / offspring
