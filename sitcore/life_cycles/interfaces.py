"""What solvers, the integrator and certificates may ask of a life cycle's mathematics.

They write out none of it themselves. Sterile males reach it only as γs, which with the Allee
parameter makes z = a + γs.
"""

from collections.abc import Callable
from typing import Protocol, Self

from scipy import sparse

from ..numerics.arrays import Floats, Indices, Mask


class PeakGrowth(Protocol):
    """φ: the best that births less crowding can do for each wild insect, at any population.

    It is a convex function of σ, where σ² = κz is the *pressure* on the patch. It falls as far as
    σ = `flat`, beyond which more pressure gains nothing. Patches run along the last axis.
    """

    @property
    def kappa(self) -> Floats: ...

    @property
    def flat(self) -> Floats | float: ...

    def at(self, sigma: Floats | float) -> Floats:
        """φ(σ)."""

    def slope(self, sigma: Floats) -> Floats:
        """φ′(σ)."""

    def curvature(self, sigma: Floats) -> Floats:
        """φ″(σ)."""

    def sigma_for(self, growth: Floats) -> Floats:
        """The least σ with φ(σ) ≤ `growth`, or `flat` if there is none."""

    def least(self, lam: Floats, nu: Floats) -> Floats:
        """The least of λσ² + νφ(σ), never overestimated: the certificates rest on it."""


class Equations(Protocol):
    """The wild insects' equations, one column a case, each with its own constant `z`.

    A state has one block of rows for each compartment, and in it one row a patch. `sterile` is
    a further γs, and `room` is each case's c: the season's share of the room to breed, and of the
    arrivals. The system is cooperative, and each test is a proof where it says yes. Of the tests,
    only `collapses` allows for sterile males in `z`.
    """

    @property
    def z(self) -> Floats: ...

    @property
    def fastest(self) -> float:
        """The quickest rate that lasts throughout, as a measure of stiffness."""

    def take(self, cases: Mask | Indices) -> Self: ...

    def rate(
        self, state: Floats, out: Floats, sterile: Floats | float = 0, room: Floats | None = None
    ) -> Floats:
        """Writes the derivative into `out`, and returns that."""

    def resolvent(
        self, state: Floats, shift: Floats, sterile: Floats | float = 0, room: Floats | None = None
    ) -> Callable[[Floats], Floats]:
        """Solves (shift − Jacobian) y = r. For a single case, r may have many columns."""

    def response(self, state: Floats, sterile: Floats) -> Callable[[Floats], Floats]:
        """Multiplies by the derivative of the rate in γs."""

    def damping(self, state: Floats, sterile: Floats, room: Floats) -> Floats:
        """For each entry, how quickly crowding pulls it back: the stiff part of the Jacobian."""

    def breeding(self, factors: Floats) -> Self:
        """With R − 1 multiplied by each case's factor, at the same untreated level.

        Only `take`, `rate` and `damping` are then of use.
        """

    def magnitude(self, state: Floats) -> Floats:
        """What each entry's error is measured against."""

    def equilibrium(self, rough: bool = False) -> Floats:
        """The largest equilibrium of each case, exactly 0 where the population dies out.

        A `rough` one may lie above it, and be above 0 on the very edge of collapse.
        """

    def near_extinction(self) -> tuple[sparse.csr_array, Floats]:
        """The Jacobian at 0, off and on its diagonal, for cases with z > 0 in the same patches."""

    def safe_level(self, weight: Floats, decay: float) -> Floats:
        """The weighted population under which births add less than `decay` to its growth rate."""

    def collapses(self, state: Floats) -> Mask:
        """Whether the population dies out."""

    def has_stronghold(self, state: Floats) -> Mask:
        """Whether some patch persists even if no insect ever flies in. A quick test."""

    def persists(self, state: Floats) -> Mask:
        """Whether the population lasts for ever."""
