"""The life cycle with sexes and stages, in which crowding limits the immatures.

This module turns a model's values into rates, and has the reduced form that gives a plan its split.
`stage_equations` has the equations themselves.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import sparse

from ..errors import InputError
from ..numerics.arrays import Floats, Mask
from ..scenario.checks import daughters_an_egg
from ..scenario.presets import ASSUMED_STAGES
from ..text import msg, the_patches
from .adults import Adults
from .life_cycle import LifeCycle, Ranges
from .stage_equations import Rates, Staged

if TYPE_CHECKING:
    from .model import Model

# Past this many times the σ that clears a patch, φ counts as flat.
_AMPLE = 1e6


class Stages(LifeCycle):
    """The model's `ceiling` is the wild males that a patch full of immatures would give."""

    key = "stages"
    compartments = ("immatures", "males", "mated females", "females")
    flying = (False, True, True, True)
    bounded = False
    # With the population given, shorter-lived males come from more immatures, and fly less far.
    undirected = ("dispersal", "death_rate")

    @staticmethod
    def completed(values: dict[str, Any]) -> dict[str, Any]:
        offspring = np.fmax(
            values["offspring_number"], values["eggs_per_day"] * daughters_an_egg(values)
        )
        as_adults, ceiling = Adults.vital(values)
        given = values["carrying_capacity"]
        males = np.where(np.isnan(given), ceiling * (1 - 1 / as_adults), given)
        return values | {"offspring_number": offspring, "ceiling": males / (1 - 1 / offspring)}

    @staticmethod
    def vital(values: Mapping[str, Any]) -> tuple[Floats, Floats]:
        return values["offspring_number"], values["ceiling"]

    @staticmethod
    def standing_in(values: dict[str, Any], offspring: Floats, ceiling: Floats) -> dict[str, Any]:
        """Females are as males, and no trap acts on immatures. φ then needs none of the rest."""
        assumed = ASSUMED_STAGES | {"female_trap_rate": np.nan, "immature_trap_rate": np.nan}
        return (
            values
            | {key: np.full(len(offspring), value) for key, value in assumed.items()}
            | {
                "female_death_rate": values["death_rate"],
                "offspring_number": offspring,
                "ceiling": ceiling,
            }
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
            / daughters_an_egg(model.values)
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
    def peak(self) -> "Reduced":
        r, model = self._rates(True), self.model
        growth = (r.eggs * r.to_females * r.male_loss / (r.outgrown * r.female_loss))[:, 0]
        kappa = model.potency * growth / (r.to_males * r.room)[:, 0]
        ample = _AMPLE * np.maximum(growth / model.death_rate, 1)
        return Reduced(growth, kappa, model.residual_fertility, ample)

    def equations(self, allee: Floats, sterile: Floats | float = 0, *, traps: bool) -> Staged:
        residual, z = self.model.residual_fertility, allee + sterile
        return Staged(self._rates(traps), residual, z, np.broadcast_to(residual * sterile, z.shape))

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

    @property
    def counts(self) -> Floats:
        return np.repeat([1.0, 1.0, 0.0, 1.0], self.model.size)

    def barren(self, patches: Mask) -> "Model":
        """The rates take `left_out` as laying no eggs."""
        model = self.model
        deadly = max(model.death_rate.max(), 10 * model.margin)
        return model.replace(
            left_out=patches, death_rate=np.where(patches, deadly, model.death_rate)
        )

    def scaled(self, key: str, factor: float) -> "Model":
        model = self.model
        if key == "density_death_rate":
            return model.replace(ceiling=model.ceiling / factor)
        changed = model.replace(**{key: getattr(model, key) * factor})
        return changed.replace(ceiling=model.ceiling * (_surplus(model) / _surplus(changed)))

    def hardest(self, corner: "Model", ranges: Ranges) -> "Model":
        # With the population given, the room for immatures is largest at the lowest fertility.
        leanest = self.scaled("offspring_number", ranges["offspring_number"][0])
        return corner.replace(ceiling=leanest.ceiling / ranges["density_death_rate"][0])


def _surplus(model: "Model") -> Floats:
    """1 − 1/R."""
    if names := model.named(model.offspring_number <= 1):
        raise InputError(
            msg(
                "Within its range, the offspring number falls to 1 or less in {names}, where no "
                "population lasts. Narrow the range.",
                names=the_patches(names),
            )
        )
    return 1 - 1 / model.offspring_number


@dataclass(frozen=True)
class Reduced:
    """φ(σ) = `growth`/g(σ), with g = 1 + 2√(1 − ε)σ − εσ².

    It holds the immatures and the mated females at their steady state, and keeps those at home.
    """

    growth: Floats
    kappa: Floats
    residual: float
    ample: Floats

    @property
    def _root(self) -> float:
        return math.sqrt(1 - self.residual)

    @property
    def flat(self) -> Floats:
        return np.minimum(self.ample, self._root / (self.residual or 1e-300))

    def _g(self, sigma: Floats | float) -> Floats:
        """Where it is not positive, φ must be too large for any solver to step there."""
        return np.maximum(1 + sigma * (2 * self._root - self.residual * sigma), 1e-60)

    def at(self, sigma: Floats | float) -> Floats:
        return self.growth / self._g(sigma)

    def slope(self, sigma: Floats) -> Floats:
        return -2 * self.growth * (self._root - self.residual * sigma) / self._g(sigma) ** 2

    def curvature(self, sigma: Floats) -> Floats:
        g, rise = self._g(sigma), 2 * (self._root - self.residual * sigma)
        return 2 * self.growth * (rise**2 / g + self.residual) / g**2

    def sigma_for(self, growth: Floats) -> Floats:
        excess = np.maximum(self.growth / np.maximum(growth, 1e-100) - 1, 0)
        square = self._root**2 - self.residual * excess
        sigma = excess / (self._root + np.sqrt(np.abs(square)))
        return np.where(square > 0, np.minimum(sigma, self.flat), self.flat)

    def least(self, lam: Floats, nu: Floats) -> Floats:
        """Newton's method finds the best σ, and the tangent of φ there gives the bound."""
        root, residual, lam = self._root, self.residual, lam + 1e-250
        pull = np.clip(nu * self.growth, 1e-40 * lam, 1e40 * lam) / lam
        sigma = np.minimum(np.minimum(root * pull, np.cbrt(pull / 4)), self.flat)
        # The best σ has σ(g² + ε pull) = √(1 − ε) pull, which is nearly straight in logarithms.
        for _ in range(5):
            g = self._g(sigma)
            total = g**2 + residual * pull
            steepness = 1 + 4 * sigma * g * (root - residual * sigma) / total
            sigma = np.minimum(
                sigma * (root * pull / (sigma * total)) ** (1 / steepness), self.flat
            )
        slope = nu * self.slope(sigma)
        tangent = nu * self.at(sigma) - slope * sigma - slope**2 / (4 * lam)
        return np.maximum(tangent, nu * residual * self.growth)
