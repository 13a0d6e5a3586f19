"""What a landscape that was just read lacks as a new scenario."""

from ..model import Model
from ..model.cautions import on_example_population
from ..scenario import Scenario
from ..scenario.origins import GUESSES, recorded
from ..scenario.presets import EXAMPLE_POPULATION
from ..scenario.programme import STARTING, STARTING_FOR_A_TARGET
from ..scenario.target import USUAL
from ..text import msg, quantities
from .request import Account


def as_new_scenario(scenario: Scenario, account: Account) -> Scenario:
    """With its positions locked. With areas, it gets a programme, and populations to suit.

    Where insects keep arriving from outside, elimination is out of reach, so it gets a target.
    """
    if account.whole:
        return scenario
    data = scenario.to_json()
    if any(patch.x is not None for patch in scenario.patches):
        data["positions_locked"] = True
    sized = all("area" in values for values in scenario.local_values())
    model = Model.of(scenario)
    if (model.outside_rate * model.outside_level).any():
        data |= {"target": USUAL.to_json(), "programme": STARTING_FOR_A_TARGET}
        said = msg(
            "Insects keep arriving from the land around, so the goal is to remove {share} of them.",
            share=quantities.percent(USUAL.suppress),
        )
        account.note(said)
    elif sized:
        data["programme"] = STARTING
    by_example = set(on_example_population(scenario))
    inherits = any(
        p.id in by_example and not p.given().keys() & EXAMPLE_POPULATION.keys()
        for p in scenario.patches
    )
    if sized and inherits and "density" not in data["defaults"]:
        data["defaults"] = {
            k: v for k, v in data["defaults"].items() if k not in EXAMPLE_POPULATION
        }
        data["defaults"]["density"] = GUESSES["density"]
        data = recorded(data, {"density": "guess"})
        account.note(
            msg(
                "Until you give the wild males a hectare, a guess of {density:,.0f} stands in.",
                density=GUESSES["density"],
            )
        )
    return Scenario.from_json(data)


def is_parcels(scenario: Scenario) -> bool:
    """Whether the patches are pieces of land, with other land between them."""
    values = scenario.local_values()
    placed = all(patch.position() for patch in scenario.patches)
    sized = all("area" in one and "outside_rate" not in one for one in values)
    return placed and sized and not (scenario.cell_size or scenario.kernel or scenario.links)
