"""The sterile cycle under periodic releases, and the growth bound that goes with it."""

from functools import cached_property, reduce

import numpy as np
from scipy import sparse
from scipy.linalg import expm

from ..model import Model
from ..model.growth import peak_growth
from ..numerics.arrays import Floats
from ..numerics.graphs import downstream
from ..numerics.perron import perron
from ..numerics.progress import checkpoint
from ..scenario.rhythm import Rhythm

_TOLERANCE = 2e-8
_MOST_WORK = 2e11  # slices × patches³
_POINTS = 2048
_LARGEST_EIGENSOLVE = 100


class Cycle:
    """Equal batches released in a rhythm on one model.

    The bound is the Floquet exponent of ẏ = (D + diag(φ(z(t)) − μ₁ − ρ)) y. Each gap between two
    releases is cut into slices, each an exact step of movement and a step of local growth. That is
    second order, so doubling the slices gives both an extrapolation and a measure of its error.
    """

    def __init__(self, model: Model, rhythm: Rhythm, cap: Floats | None = None) -> None:
        self.model, self.rhythm, self.every = model, rhythm, rhythm.every
        # The most whole insects in one batch.
        self.cap = np.floor(model.cap * self.every * (1 + 1e-14)) if cap is None else cap
        self._shares = np.array(rhythm.gaps) / rhythm.period
        self._moves: dict[float, list[Floats]] = {}

    @cached_property
    def _leaps(self) -> dict[float, list[Floats]]:
        """For each gap, exp(Jˢt) for the finest step t, for twice that, and so on up to the gap."""
        found = {}
        for gap in set(self.rhythm.gaps):
            leaps = [_flushed(expm(self.model.sterile_matrix.toarray() * gap / _POINTS))]
            while len(leaps) < _POINTS.bit_length():
                leaps.append(_flushed(leaps[-1] @ leaps[-1]))
            found[gap] = leaps
        return found

    @cached_property
    def _carry_over(self) -> Floats:
        period = reduce(np.matmul, (self._leaps[gap][-1] for gap in self.rhythm.gaps))
        return np.linalg.inv(np.eye(self.model.size) - period)

    def after_release(self, batch: Floats) -> Floats:
        """The sterile insects just after a period's first release, once the cycle has settled."""
        reached, of_one_period = downstream(self.model.sterile_flow, batch > 0), batch
        for gap in self.rhythm.gaps[1:]:
            of_one_period = self._leaps[gap][-1] @ of_one_period + batch
        return np.maximum(self._carry_over @ of_one_period, 0) * reached

    def mates(self, batch: Floats, points: int) -> Floats:
        """z by gap, by `points` + 1 even times in it, and by patch. `points` is a power of 2."""
        start, found = self.after_release(batch), []
        for gap in self.rhythm.gaps:
            sterile = start[None]
            for leap in self._leaps[gap][-points.bit_length() :]:
                sterile = np.vstack([sterile, sterile[: points + 1 - len(sterile)] @ leap.T])
            found.append(sterile)
            start = sterile[-1] + batch
        return self.model.rivals(np.array(found))

    def over_period(self, by_gap: Floats) -> Floats:
        """The mean over a period, from the mean in each gap."""
        return self._shares @ by_gap

    def part_bounds(self, batch: Floats, against: float | None = None) -> Floats:
        """Each part's Floquet exponent, plus its estimated error.

        With `against`, only as accurately as it takes to tell on which side of that the top lies.
        """
        growth = peak_growth(self.model, self.mates(batch, _POINTS))
        local, rough = _simpson(growth), _simpson(growth[:, ::2])
        blur = np.abs(self.over_period(local.mean(axis=1) - rough.mean(axis=1)))
        blur = np.array([blur[part].max() for part in self.model.parts])
        local -= self.model.wild_loss

        slices, most = 8, np.clip(_MOST_WORK / self.model.size**3, 32, local.shape[1])
        before = coarse = self._exponents(local, slices // 2)
        while True:
            checkpoint()
            fine = self._exponents(local, slices)
            value = fine + (fine - coarse) / 3
            error = np.abs(value - before)
            top = int((value + error).argmax())
            clear = against is not None and abs(value[top] - against) > 30 * error[top]
            if (slices > 8 and (clear or error[top] < _TOLERANCE)) or slices >= most:
                return value + error + blur
            coarse, before, slices = fine, value, 2 * slices

    def bound(self, batch: Floats, against: float | None = None) -> float:
        """The growth bound of periodic releases. Below 0, they eliminate from any start."""
        return float(self.part_bounds(batch, against).max())

    def _movement(self, step: float) -> list[Floats]:
        """exp(Dt) for one slice, within each part; for a lone patch, its entry of D."""
        if step not in self._moves:
            dispersal = self.model.dispersal.toarray()
            self._moves[step] = [
                _flushed(expm(block * step)) if len(block) > 1 else block
                for block in (dispersal[np.ix_(part, part)] for part in self.model.parts)
            ]
        return self._moves[step]

    def _exponents(self, local: Floats, slices: int) -> Floats:
        steps = [gap / slices for gap in self.rhythm.gaps]
        local = local.reshape(len(steps), slices, -1, self.model.size).mean(axis=2)
        exponents = []
        for part, *moves in zip(self.model.parts, *map(self._movement, steps), strict=True):
            # Each slice's best growth is taken out, so that the product cannot overflow.
            best = local[:, :, part].max(axis=2, keepdims=True)
            mean_best = float(self.over_period(best.mean(axis=(1, 2))))
            if len(part) == 1:
                exponents.append(mean_best + moves[0][0, 0])
                continue
            product, log_size = np.eye(len(part)), 0.0
            for step, move, below in zip(steps, moves, local[:, :, part] - best, strict=True):
                for index, factor in enumerate(np.exp(below * step)[:, :, None]):
                    product = move @ (factor * product)
                    if index % 8 == 0:
                        size = max(product.max(), 1e-300)
                        product, log_size = product / size, log_size + np.log(size)
            radius = max(_spectral_radius(product), 1e-300)
            exponents.append(mean_best + (log_size + np.log(radius)) / self.rhythm.period)
        return np.array(exponents)


def _simpson(values: Floats) -> Floats:
    """The mean over each pair of steps."""
    return (values[:, :-1:2] + 4 * values[:, 1::2] + values[:, 2::2]) / 6


def _flushed(matrix: Floats) -> Floats:
    """Without rounding's negative entries, or those whose products would be slow subnormals."""
    return np.where(matrix > 1e-100, matrix, 0)


def _spectral_radius(matrix: Floats) -> float:
    if len(matrix) <= _LARGEST_EIGENSOLVE:
        return float(np.abs(np.linalg.eigvals(matrix)).max())
    between = np.maximum(matrix, 1e-100)
    np.fill_diagonal(between, 0)
    return perron(sparse.coo_array(between), matrix.diagonal()).value
