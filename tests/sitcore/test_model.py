import numpy as np
import pytest

from sitcore.dynamics.equilibrium import wild_equilibrium
from sitcore.model import Model, growth
from tests import oracles
from tests.networks import irregular, paper, scenario


@pytest.mark.parametrize(
    ("rate", "crowding", "expected"),
    [
        (0.02, 0.001, [6587.62] * 3),
        (0.02, 0.0005, [6607.38, 13135.47, 6607.38]),
        (0.01, 0.0005, [6597.56, 13155.29, 6597.56]),
    ],
)
def test_published_equilibria(rate, crowding, expected):
    found = paper("triangle", rate=rate, patches={"2": {"density_death_rate": crowding}})
    assert wild_equilibrium(Model.of(found)) == pytest.approx(expected, abs=0.005)


@pytest.mark.parametrize("share", [0.001, 0.5, 0.9999, 1.0001, 3])
def test_one_patch_equilibrium_on_either_side_of_the_critical_allee_parameter(share):
    offspring, q = 6.6 * 80.75, 1 / 80.75 / 0.001
    allee = share * q * (np.sqrt(offspring) - 1) ** 2
    middle = offspring - 1 - allee / q
    expected = q / 2 * middle * (1 + np.sqrt(1 - 4 * allee / q / middle**2)) if share < 1 else 0
    found = wild_equilibrium(Model.of(scenario([{"id": "A", "allee": allee}])))
    assert found == pytest.approx([expected], rel=1e-7, abs=0)


@pytest.mark.parametrize("seed", range(20))
def test_equilibrium_is_where_a_long_run_from_above_ends(seed):
    found = irregular(seed)
    m, model = oracles.arrays(found), Model.of(found)
    allee = np.random.default_rng(seed).uniform(0, 1.5, model.size) * m.b / m.mu2
    ours = wild_equilibrium(model.replace(allee=allee))
    assert ours == pytest.approx(oracles.settled(m, allee), rel=1e-6, abs=1e-6)


@pytest.mark.parametrize("seed", range(20))
def test_growth_bound(seed):
    found = irregular(seed)
    model = Model.of(found)
    rates = np.random.default_rng(seed).uniform(10, 100, model.size)
    expected = oracles.eigenvalue_bound(found, model.by_id(rates))
    assert growth.growth_bound(model, rates) == pytest.approx(expected, abs=1e-11)


def test_growth_bound_of_a_chain_too_lopsided_for_a_general_eigensolver():
    size, forth, back = 300, 0.5, 0.001
    names = [str(i) for i in range(size)]
    patches = [{"id": name} for name in names]
    # The end patches lose by death what the others lose by movement, which makes it Toeplitz.
    patches[0]["death_rate"], patches[-1]["death_rate"] = 0.01 + back, 0.01 + forth
    pairs = list(zip(names, names[1:], strict=False))  # noqa: RUF007
    links = [(a, b, forth) for a, b in pairs] + [(b, a, back) for a, b in pairs]
    model = Model.of(scenario(patches, links, defaults={"death_rate": 0.01}))
    exact = 6.59 - forth - back + 2 * np.sqrt(forth * back) * np.cos(np.pi / (size + 1))
    assert growth.growth_bound(model, np.zeros(size)) == pytest.approx(exact, abs=1e-9)


def test_sterile_supremum():
    patches = [{"id": "A", "max_release": 100}, "B", *({"id": i, "forbidden": True} for i in "CD")]
    links = [("A", "B", 0.1), ("B", "C", 0.1), ("D", "A", 0.1)]
    found = growth.sterile_supremum(Model.of(scenario(patches, links)))
    assert found == pytest.approx([100 / (0.1 + 2 / 86.4), np.inf, np.inf, 0])


def test_kernel_shares_the_leaving_rate_and_a_listed_link_replaces_it():
    patches = [{"id": n, "x": x, "y": 0} for n, x in zip("ABCD", (0, 100, 300, 9000), strict=True)]
    kernel = {"leave_rate": 0.1, "mean_distance": 100, "max_distance": 300}
    model = Model.of(scenario(patches, [("C", "B", 0)], kernel=kernel, sterile_mobility=0.5))
    near, far = np.exp([-1, -3]) / np.exp([-1, -3]).sum()
    flow = model.flow.toarray()
    assert flow[:, 0] == pytest.approx([0, 0.1 * near, 0.1 * far, 0])
    assert flow[:, 2] == pytest.approx([0.1 / (1 + np.e), 0, 0, 0])
    assert not flow[:, 3].any()
    assert model.sterile_flow.toarray() == pytest.approx(flow / 2)


@pytest.mark.parametrize(("reach", "linked"), [(55_590, False), (55_600, True)])
def test_kernel_measures_on_the_sphere(reach, linked):
    patches = [{"id": "A", "lon": 179.5, "lat": 60}, {"id": "B", "lon": -179.5, "lat": 60}]
    kernel = {"leave_rate": 0.1, "mean_distance": 10, "max_distance": reach}
    assert Model.of(scenario(patches, kernel=kernel)).flow.sum() == pytest.approx(0.2 * linked)
