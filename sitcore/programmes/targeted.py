"""What a programme's batches do for a target."""

from dataclasses import replace

from ..dynamics.suppression import EXACT, Runs
from ..errors import SolverError
from ..plans.target.plan import removed
from ..text import msg, quantities
from .batches import Batches
from .results import Programme
from .shortfall import of_own_numbers, of_the_factory


def towards_target(found: Programme, batches: Batches) -> Programme:
    """The programme with what its batch reaches, by a run of its own."""
    model = batches.cycle.model
    runs, too_small = Runs(model, found.rhythm), found.multiple is not None and found.multiple < 1
    left = runs.left(model.release_vector(found.batch)[:, None] / found.every, EXACT)[:, 0]
    least = 1 - float(left[runs.watched].max(initial=0))
    met = least >= runs.target.suppress
    found = replace(
        found,
        status="infeasible" if not met else "optimal" if found.batch_total else "no_release_needed",
        guaranteed=met,
        suppression=max(least, 0),
        **removed(runs, left),
    )
    if met and too_small:
        note = msg(
            "To make the most of the factory, this uses the fewest insects, whatever their prices."
        )
        return replace(found, multiple=1, least_batch=None, least_weekly=None, notes=[note])
    if met:
        return found
    if found.own_rates or batches.least is None:
        missing = model.named(runs.watched & (left > 1 - runs.target.suppress))
        wanted = quantities.percent(runs.target.suppress)
        outcome = msg("These numbers miss the target of {share}.", share=wanted)
        return of_own_numbers(found, batches, outcome, missing)
    if not too_small:
        raise SolverError(msg("The batches missed their target in the run that checks them."))
    return of_the_factory(replace(found, notes=[]), found.capacity or 0)
