"""The chance and the range before any catch, against a plain simulation."""

import numpy as np
import pytest

from sitcore.api import planner
from sitcore.outlook.ahead import Outlook, outlook
from sitcore.outlook.runs import Releases, WorldRuns
from sitcore.outlook.summary import gloomy_case, is_on_paper_only, outlook_facts
from tests.networks import scenario
from tests.simulated import FIRST
from tests.staged import staged
from tests.suppression import changed
from tests.villages import village
from tests.year import SUMMER, Dated


@pytest.mark.parametrize("life", ["stages", "adults"])
def test_a_world_is_the_scenario_with_other_values(life):
    links = [("a", "b", 0.02), ("b", "a", 0.01)]
    top = {"season": SUMMER, "target": {"suppress": 0.5, "by": 91, "until": 150}}
    settings = {"start": str(FIRST), "own_rates": {"a": 300, "b": 100}}

    def made(density=1, fertility=1, mating=1, lifespan=1, movement=1):
        found = scenario(["a", "b"], [(a, b, movement * rate) for a, b, rate in links])
        found = staged(found, {"eggs_per_day": 1}) if life == "stages" else found
        offspring, dying = 1 + 5 * fertility, 0.0722
        values = {
            "death_rate": dying,
            "sterile_death_rate": dying / lifespan,
            "outside_rate": 0.002 * movement,
        }
        if life == "stages":
            daughters = 0.41 / (0.0453 * (1 + 0.026 * 10.4))
            values |= {"eggs_per_day": offspring / daughters, "carrying_capacity": 2000 * density}
        else:
            values |= {"birth_rate": offspring * dying}
            values |= {"density_death_rate": (offspring - 1) * dying / (5000 * density)}
        return changed(found, values, competitiveness=0.9 * mating, programme=settings, **top)

    plans, factors = planner(made(), {}), [1.5, 0.6, 0.7, 1.3, 2]
    outcomes = WorldRuns(plans.model, plans.programme).under(
        Releases.planned(plans.programme), np.log([[1] * 5, factors])
    )
    exact = [
        Dated(one).least_removed(plans.programme.schedule).min() for one in (made(), made(*factors))
    ]
    assert 1 - outcomes.worst_patch == pytest.approx(exact, abs=0.01)
    assert abs(exact[0] - exact[1]) > 0.05


def test_the_safer_releases_have_the_chance_that_is_promised():
    plans = planner(village(), {})
    ahead = outlook(plans.model, plans.settings, plans.programme)
    assert ahead.removed.low < plans.programme.suppression < ahead.removed.high
    assert 0.3 < ahead.chance < 0.7 < 0.8 <= ahead.safer_chance
    more = planner(
        village(programme={"start": str(FIRST), "own_rates": {"1": 400 * ahead.safer_times}}), {}
    )
    assert outlook(more.model, more.settings, more.programme).chance == pytest.approx(0.8, abs=0.06)


def test_own_ranges_replace_the_assumed_spreads():
    known = ("density_death_rate", "offspring_number", "competitiveness", "dispersal")
    plans = planner(village(), {"ranges": dict.fromkeys(known, (0.98, 1.02))})
    ahead = outlook(plans.model, plans.settings, plans.programme)
    assert ahead.measure == "sterile_lifespan"
    plans = planner(village(), {"ranges": dict.fromkeys((*known, "sterile_death_rate"), (1, 1))})
    sure = outlook(plans.model, plans.settings, plans.programme).removed
    assert sure.value == pytest.approx(plans.programme.suppression, abs=0.01)
    assert sure.high - sure.low < 0.25 * (ahead.removed.high - ahead.removed.low)


def test_more_is_said_to_add_little_only_where_more_was_tried():
    def said(times):
        return gloomy_case(Outlook(0, None, None, times, 1000 * times, 0.3, "density"))

    assert said(4).endswith("4,000 a week gives a chance of 30%, and more adds little.")
    assert said(15).endswith("even 15,000 a week gives a chance of only 30%.")


def stated(found, **settings):
    plans = planner(found, settings)
    ahead = outlook(plans.model, plans.settings, plans.programme)
    return is_on_paper_only(ahead, plans.programme), *outlook_facts(ahead, plans.programme)


def test_only_a_yes_is_on_paper_and_only_a_goal_with_an_end_has_a_chance():
    one, poorly = scenario(["1"]), {"ranges": {"competitiveness": (0.1, 1)}, "confidence": 0.95}
    on_paper, chance, gloomy, _ = stated(one, multiple=1.2, **poorly)
    assert (on_paper, chance[:18]) == (True, "Chance of the goal")
    assert gloomy.endswith("Keep them up until the same end.")

    on_paper, result, gloomy, _ = stated(one, capacity=1000, **poorly)
    assert (on_paper, result[:13], gloomy) == (False, "Likely result", "")

    on_paper, chance, gloomy, _ = stated(village(programme={"start": str(FIRST)}), capacity=1000)
    assert (on_paper, chance[:18]) == (False, "Chance of the goal")
    assert gloomy.endswith("a week for a chance of 80%. That is more than your factory makes.")
