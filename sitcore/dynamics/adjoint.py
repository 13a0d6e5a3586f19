"""The gradient of a run: how some measures of its states answer to every site's releases.

The adjoint λ̇ = −Jᵀλ runs backwards along the path, at a cost that does not grow with the number
of sites or phases. J is the flight, which is constant, plus a small block in each patch. Each
piece of time takes half of the blocks' exponential, the flight, and the other half: that is of
second order, and stiffness does not upset it. The blocks come from differences of the life cycle's
own rates, so a life cycle writes nothing for this.
"""

from collections.abc import Callable, Iterator
from functools import reduce

import numpy as np

from ..model import Model
from ..numerics import exponentials
from ..numerics.arrays import Floats
from ..numerics.operator import Operator
from ..numerics.progress import checkpoint
from .course import Path
from .stops import NO_RELEASE, Stops

# The longest piece, in days, and the share of a patch's insects that may fly off in one.
_LONGEST, _MOST_FLOWN = 12, 0.6
_MOST_PIECES = 400
_ENTRIES_AT_ONCE = 6_000
_NUDGE = 1e-6
_STEADY = Stops.idle(None, 0)

Mix = Callable[[Floats], Floats]


class Adjoint:
    """For runs of one model. At a `fineness` of 1, a gradient is good to a few per cent.

    λ is by patch, kind and measure. The kinds are the compartments, γs, and for a steady stream
    the integral of γs's λ.
    """

    def __init__(self, model: Model, fineness: float = 1) -> None:
        self._model, self._wild = model, model.life.equations(model.allee[:, None], traps=True)
        self._flying, self._sterile = np.flatnonzero(model.life.flying), len(model.life.flying)
        self._flight = Operator(model.flow, model.flow.sum(axis=0))
        fastest = max(self._flight.fastest, model.sterile_flow.sum(axis=0).max(), 1e-9)
        self._longest, self._fineness = min(_LONGEST, _MOST_FLOWN / fastest), fineness
        self._mixes: dict[float, tuple[Mix, Mix]] = {}

    def gradient(self, path: Path, stops: Stops | None, days: Floats, seeds: Floats) -> Floats:
        """The derivative of each measure in the rates, by phase, patch and measure.

        `seeds` has, for each of the rising `days`, the measures' derivatives in the wild state
        of that day, as columns. With no `stops`, the releases were a steady stream.
        """
        model, sterile = self._model, self._sterile
        by_patch = seeds.reshape(len(days), sterile, model.size, -1).transpose(0, 2, 1, 3)
        seeded = dict(zip(days.tolist(), by_patch, strict=True))
        released = dict(zip(stops.days.tolist(), stops.phase, strict=True)) if stops else {}
        lam: Floats = np.zeros((model.size, sterile + (1 if stops else 2), seeds.shape[-1]))
        found = np.zeros((stops.phase.max(initial=0) + 1 if stops else 1, *lam[:, 0].shape))

        cuts = np.union1d(stops.days[stops.days < days[-1]] if stops else [0], days)
        longest = max(self._longest, days[-1] / _MOST_PIECES) / self._fineness
        cuts = _divided(cuts, np.ceil(np.diff(cuts) / longest))
        halves = self._halves(path, stops, _divided(cuts, np.full(len(cuts) - 1, 2)))
        awake = (stops or _STEADY).year_at(cuts[:-1])[1]
        for piece in range(len(cuts) - 2, -1, -1):
            start, end = cuts[piece : piece + 2].tolist()
            if (seed := seeded.get(end)) is not None:
                lam[:, :sterile] += seed
            lam = next(halves) @ lam
            self._fly(lam, end - start, awake[piece])
            lam = next(halves) @ lam
            if stops and (phase := released.get(start, NO_RELEASE)) != NO_RELEASE:
                found[phase] += stops.every * lam[:, sterile]
        return model.competitiveness * (found if stops else lam[None, :, -1])

    def _fly(self, lam: Floats, days: float, awake: bool) -> None:
        if (days := round(days, 6)) not in self._mixes:
            flows = self._model.flow, self._model.sterile_flow
            self._mixes[days] = (
                exponentials.mixing(flows[0], days),
                exponentials.mixing(flows[1], days),
            )
        for_wild, for_sterile = self._mixes[days]
        for kind in self._flying if awake else ():
            lam[:, kind] = for_wild(lam[:, kind])
        lam[:, self._sterile] = for_sterile(lam[:, self._sterile])

    def _halves(self, path: Path, stops: Stops | None, cuts: Floats) -> Iterator[Floats]:
        """What the blocks do to λ between each two cuts, from the last to the first."""
        steps = np.diff(np.interp(cuts, path.days, np.arange(len(path.days))))
        counts = np.maximum(np.round(steps * self._fineness / 2), 1)
        parts = self._parts(path, stops, _divided(cuts, counts)[::-1])
        for count in counts[::-1].astype(int).tolist():
            yield reduce(lambda done, part: part @ done, (next(parts) for _ in range(count)))

    def _parts(self, path: Path, stops: Stops | None, cuts: Floats) -> Iterator[Floats]:
        middles, lengths = (cuts[:-1] + cuts[1:]) / 2, -np.diff(cuts)
        group, sterile = max(_ENTRIES_AT_ONCE // self._model.size, 1), self._sterile
        for first in range(0, len(middles), group):
            checkpoint()
            times, kinds = middles[first : first + group], sterile + (1 if stops else 2)
            room, awake = (stops or _STEADY).year_at(times)
            blocks = np.zeros((kinds, kinds, self._model.size, len(times)))
            blocks[: sterile + 1, :sterile] = self._blocks(path.at(times), room) * awake
            blocks[sterile, sterile] = -self._model.sterile_loss[:, None]
            blocks[sterile + 1 :, sterile] = 1
            found = exponentials.of_blocks(blocks * lengths[first : first + group])
            yield from np.ascontiguousarray(found.transpose(3, 2, 0, 1))

    def _blocks(self, states: Floats, room: Floats | None) -> Floats:
        """What each kind adds to the rate of each compartment, flight apart, by patch and time."""
        size, count = self._model.size, states.shape[1]
        kinds = states.reshape(-1, size, count)
        wild = kinds[:-1].sum(axis=0)

        def rates(given: Floats) -> Floats:
            state = given[:-1].reshape(-1, count)
            found = self._wild.rate(state, np.empty(state.shape), given[-1], room)
            return found.reshape(-1, size, count)

        base, blocks = rates(kinds), []
        for kind, own in enumerate(kinds):
            nudge = _NUDGE * (own + (1 if kind == self._sterile else 1e-4) * wild) + 1e-200
            nudged = kinds.copy()
            nudged[kind] += nudge
            change = rates(nudged) - base
            if kind in self._flying:
                change[kind] -= self._flight.matrix @ nudge
            # Nothing grows in an empty patch, however quickly one insect would multiply there.
            blocks.append(change * ((wild > 0) / nudge))
        return np.array(blocks)


def _divided(cuts: Floats, counts: Floats) -> Floats:
    """With so many equal parts between each two."""
    return np.interp(np.arange(counts.sum() + 1), np.append(0, counts.cumsum()), cuts)
