"""From the library's tables, the page's scripts get the library's own answers."""

import json
import shutil
import subprocess
from itertools import product

import numpy as np
import pytest

from components.script_settings import insects
from sitcore import InputError, Scenario
from sitcore.life_cycles import LIFE_CYCLES, population
from sitcore.model import Model
from sitcore.scenario.parameters import PARAMETERS
from sitcore.scenario.presets import PRESETS, sources, whole_preset, with_preset, with_values
from tests.networks import ROOT, paper

_SCRIPT = """
import { readFileSync } from "node:fs";
import { checkRules, withLifeCycle } from "./assets/js/insect/life-cycles.js";
import { laidOver, likeness, withPreset } from "./assets/js/insect/values.js";
import { workedOut } from "./assets/js/values/formulas.js";
const { known, cases } = JSON.parse(readFileSync(0, "utf8"));
const answer = ([given, key]) => {
  try {
    return %s ?? null;
  } catch (error) {
    return error.message;
  }
};
console.log(JSON.stringify(cases.map(answer)));
"""
_CONVERTED = "withLifeCycle(given, key, known)"


def on_the_page(expression, cases):
    """Its value, or its refusal, for each `given` and `key`."""
    if not shutil.which("node"):
        pytest.skip("This needs Node.js")
    command = ["node", "--input-type=module", "--eval", _SCRIPT % expression]
    sent = json.dumps({"known": insects(), "cases": cases})
    run = subprocess.run(command, input=sent, cwd=ROOT, capture_output=True, encoding="utf-8")
    assert run.returncode == 0, run.stderr
    return json.loads(run.stdout)


def with_patches(scenario, *own):
    data = scenario.to_json()
    return data | {"patches": [a | b for a, b in zip(data["patches"], own, strict=True)]}


FLY = paper("chain3")
FLYING = with_values(FLY, {"area": 2, "density": 700, "flight_distance": 90}, "guess")
UNEVEN = Scenario.from_json(
    with_patches(FLY, {"birth_rate": 2}, {"death_rate": 0.03}, {"density_death_rate": 0.004})
)
MOSQUITO = with_preset(FLYING, PRESETS["albopictus"])
SCENARIOS = [
    FLY,
    FLYING,
    UNEVEN,
    with_values(FLYING, {"flight_distance": 70, "trap_rate": 0.1}),
    MOSQUITO,
    with_values(MOSQUITO, {"offspring_number": 11, "development_time": 20}),
    Scenario.from_json(with_patches(MOSQUITO, {"offspring_number": 5}, {"death_rate": 0.2}, {})),
]


def test_presets_and_sources():
    pairs = list(product(SCENARIOS, PRESETS))
    cases = [(scenario.to_json(), key) for scenario, key in pairs]
    found = on_the_page("withPreset(given, known.presets[key], known)", cases)
    expected = [with_preset(scenario, PRESETS[key]) for scenario, key in pairs]
    assert [Scenario.from_json(one).to_json() for one in found] == [s.to_json() for s in expected]

    scenarios = SCENARIOS + expected
    likenesses = on_the_page("likeness(given, known)", [[one.to_json()] for one in scenarios])
    for scenario, like in zip(scenarios, likenesses, strict=True):
        given = scenario.to_json() | scenario.defaults.given()
        assert like["sources"] == {k: v for k, v in sources(scenario).items() if k in given}
        assert (PRESETS[like["key"]] if like["whole"] else None) == whole_preset(scenario)


def test_another_life_cycle_keeps_each_patchs_offspring_number_and_population():
    def kept(data):
        scenario = Scenario.from_json(data)
        model = Model.of(scenario)
        capacities = [population.CAPACITY.of(values) for values in scenario.local_values()]
        return np.array([model.life.vital(model.values)[0], capacities])

    cases = list(product((scenario.to_json() for scenario in SCENARIOS), LIFE_CYCLES))
    there = on_the_page(_CONVERTED, cases)
    for (data, key), found in zip(cases, there, strict=True):
        assert Scenario.from_json(found).model == key
        assert kept(found) == pytest.approx(kept(data))

    staged = on_the_page(_CONVERTED, [(UNEVEN.to_json(), "stages")])[0]
    assert staged["origins"]["development_time"] == "guess"
    fertile = staged | {"defaults": staged["defaults"] | {"offspring_number": 40}}
    back = on_the_page(_CONVERTED, [(staged, "adults"), (fertile, "adults")])
    assert [list(patch) for patch in back[0]["patches"]] == [list(p) for p in staged["patches"]]
    assert back[0]["defaults"]["density_death_rate"] == 0.001
    assert kept(back[1]) == pytest.approx(kept(fertile))


def test_values_that_follow_from_others():
    young = {"development_time": 10, "immature_death_rate": 0.1, "female_share": 0.5}
    young |= {"female_death_rate": 0.125}
    land = {"birth_rate": 4, "death_rate": 0.25, "area": 5, "catch_factor": 50}
    ways = {"density_death_rate": 0.001, "carrying_capacity": 3750}
    ways |= {"density": 750, "trap_catch": 15}
    fertility = {"eggs_per_day": 5, "offspring_number": 10}
    cases = [
        (rest | {way: alike[way]}, key, alike[key])
        for rest, alike in ((land, ways), (young, fertility))
        for way, key in product(alike, alike)
    ]
    expected = pytest.approx([value for *_, value in cases])
    assert on_the_page("workedOut(known.formulas[key], given)", cases) == expected
    assert [float(PARAMETERS[key].follows.of(given)) for given, key, _ in cases] == expected

    dying = {"birth_rate": 1, "death_rate": 2, "density_death_rate": 0.1}
    lacking = [(dying, "carrying_capacity"), ({"density": 9}, "carrying_capacity")]
    lacking.append(({"offspring_number": 10}, "eggs_per_day"))
    assert on_the_page("workedOut(known.formulas[key], given)", lacking) == [None] * 3


def test_the_page_refuses_what_a_file_may_not_hold():
    staged = MOSQUITO.to_json()
    del staged["defaults"]["female_share"]
    allowed = [FLY.to_json(), with_patches(FLY, {}, {"birth_rate": 0.001}, {})]
    refused = {
        "This life cycle needs a value for: Female share.": staged,
        "The birth rate must exceed the death rate, or there is no carrying capacity. "
        "Check the values of 2.": with_patches(FLYING, {}, {"birth_rate": 0.001}, {}),
        "With stages, the offspring number must be above 1, or no population lasts. "
        "Check the values of 3.": with_patches(MOSQUITO, {}, {}, {"eggs_per_day": 0.01}),
        "This life cycle needs a value for: Carrying capacity. Check the values of 1.": (
            with_patches(MOSQUITO, {"density_death_rate": 0.01, "death_rate": 7}, {}, {})
        ),
    }
    cases = [[data] for data in (*allowed, *refused.values())]
    checked = """given.patches.forEach((patch) =>
        checkRules(given, patch, laidOver(patch, given.defaults, known.alternatives), known))"""
    assert on_the_page(checked, cases) == [None, None, *refused]
    for data in allowed:
        Scenario.from_json(data)
    for data in refused.values():
        with pytest.raises(InputError):
            Scenario.from_json(data)
