"""Many small covering problems side by side: the least Σy with yᵀA ≥ 1 and y ≥ 0.

Each A has a few rows, the sources, and many columns, the needs. The simplex method works on the
dual, the most Σλ with Aλ ≤ 1, whose basis is only as large as the sources are many.
"""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from .arrays import Floats, Indices, Mask


@dataclass
class Bases:
    """One feasible basis a problem. A `member` is a need, or the slack of source s as ~s."""

    matrix: Floats
    member: Indices
    inverse: Floats
    level: Floats
    y: Floats

    @classmethod
    def slack(cls, matrix: Floats) -> Self:
        count, size, _ = matrix.shape
        member, inverse = (
            np.tile(~np.arange(size), (count, 1)),
            np.tile(np.eye(size), (count, 1, 1)),
        )
        return cls(matrix, member, inverse, np.ones((count, size)), np.zeros((count, size)))

    def take(self, rows: Mask | Indices) -> Self:
        return type(self)(*(getattr(self, field.name)[rows] for field in fields(self)))

    def worth(self) -> Floats:
        """λ of the first problem."""
        needs = self.member[0] >= 0
        worth = np.zeros(self.matrix.shape[2])
        worth[self.member[0, needs]] = self.level[0, needs]
        return worth

    def with_sources(self, slots: Indices, sources: Floats) -> Self:
        """The first problem, once for each of the `sources` in place of the one at its slot.

        Most of the basis carries over, which saves most of the steps.
        """
        new, each = self.take(0 * slots), np.arange(len(slots))
        place = new._enter(~slots, np.ones(len(slots), bool))
        new.matrix[each, slots] = sources
        for tries_left in (3, 2, 1, 0):
            share = sources[each[:, None], new.member.clip(0)] * (new.member >= 0)
            over = (share * new.level).sum(axis=1) > 1
            if not (tries_left and over.any()):
                break
            # The need that the new source meets too well leaves, as its old source goes slack.
            old = new.inverse[each, (share * new.level).argmax(axis=1)].argmax(axis=1)
            new._enter(~old, over & (old != slots), place)
        new.inverse[each, place] = -(share[:, None] @ new.inverse)[:, 0]
        new.inverse[each, place, slots] = 1
        new.level[each, place] = 1 - (share * new.level).sum(axis=1)
        if over.any():
            afresh = self.slack(new.matrix[over])
            for name in ("member", "inverse", "level", "y"):
                getattr(new, name)[over] = getattr(afresh, name)
        return new

    def solve(self, cutoff: float = np.inf) -> Floats:
        """Each least Σy, with the optimal bases left in place. Infinite if it is over `cutoff`."""
        costs, rows, going = np.full(len(self.y), np.inf), np.arange(len(self.y)), self
        for _ in range(6 * self.y.shape[1] + 10):
            each, y = np.arange(len(rows)), going.y
            met = (y[:, None] @ going.matrix)[:, 0]
            need, source, total = met.argmin(axis=1), y.argmin(axis=1), y.sum(axis=1)
            negative = y[each, source] < -1e-9 * total
            optimal = ~negative & (met[each, need] > 1 - 1e-6) & (total <= cutoff)
            open_ = ~optimal & (total <= cutoff)
            entering = np.where(negative, ~source, need)
            # Dropping problems costs about as much as a step, so finished ones ride along a while.
            if open_.mean() < 0.5:
                costs[rows[optimal]] = total[optimal]
                for name in ("member", "inverse", "level", "y"):
                    getattr(self, name)[rows[optimal]] = getattr(going, name)[optimal]
                if not open_.any():
                    break
                going, rows, entering, open_ = (
                    going.take(open_),
                    rows[open_],
                    entering[open_],
                    open_[open_],
                )
            going._enter(entering, open_)
        return costs

    def refresh(self) -> None:
        """Clears the first problem of the rounding errors that many steps have left."""
        member, size = self.member[0], self.y.shape[1]
        basis = np.where(
            member >= 0, self.matrix[0][:, member.clip(0)], np.arange(size)[:, None] == ~member
        )
        self.inverse[0] = inverse = np.linalg.inv(basis)
        self.level[0], self.y[0] = inverse.sum(axis=1).clip(0), (member >= 0) @ inverse

    def _enter(self, entering: Indices, active: Mask, staying: Indices | None = None) -> Indices:
        """One pivot in each active problem. Gives the places that the new members took."""
        each, is_need = np.arange(len(entering)), entering >= 0
        column = self.matrix[each, :, entering.clip(0)] * is_need[:, None]
        column[each[~is_need], ~entering[~is_need]] = 1
        gain = is_need - (self.y * column).sum(axis=1)
        move = (self.inverse @ column[:, :, None])[:, :, 0]
        blocks = move > 1e-11 * move.max(axis=1, keepdims=True)
        ratio = np.divide(self.level, move, out=np.full_like(move, np.inf), where=blocks)
        if staying is not None:
            ratio[each, staying] = np.inf
        out = ratio.argmin(axis=1)
        active = active & (ratio[each, out] < np.inf)
        pivot = np.where(active, move[each, out], np.inf)
        row, amount = self.inverse[each, out] / pivot[:, None], self.level[each, out] / pivot
        move[each, out] -= 1
        self.inverse -= move[:, :, None] * row[:, None, :]
        self.level = np.maximum(self.level - move * amount[:, None], 0)
        self.y += gain[:, None] * row
        self.member[each[active], out[active]] = entering[active]
        return out
