"""Plain, slow versions of the library's answers, built from the scenario's JSON alone."""

import warnings
from types import SimpleNamespace

import cvxpy as cp
import numpy as np
from scipy import sparse
from scipy.integrate import solve_ivp
from scipy.linalg import expm
from scipy.sparse.csgraph import connected_components


def arrays(scenario):
    """The model's symbols as dense arrays, for a scenario with listed links only."""
    data = scenario.to_json()
    assert "kernel" not in data
    patches = [data["defaults"] | patch for patch in data["patches"]]
    index = {patch["id"]: i for i, patch in enumerate(patches)}
    d, ds = np.zeros((2, len(index), len(index)))
    for link in data["links"]:
        ends = index[link["to"]], index[link["from"]]
        for i, j in [ends, ends[::-1]] if link.get("two_way") else [ends]:
            d[i, j] = link["rate"]
            ds[i, j] = link.get("sterile_rate", link["rate"] * data["sterile_mobility"])

    def column(key):
        return np.array([np.inf if p.get(key) is None else p[key] for p in patches], float)

    trapped = column("trapped")
    sterile_loss = column("sterile_death_rate") + trapped * column("sterile_trap_rate")
    return SimpleNamespace(
        ids=list(index),
        b=column("birth_rate"),
        mu1=column("death_rate"),
        mu2=column("density_death_rate"),
        rho=trapped * column("trap_rate"),
        a=column("allee"),
        price=column("price"),
        cap=np.where(column("forbidden"), 0, column("max_release")),
        gamma=data["competitiveness"],
        alpha=data["margin"],
        d=d,
        D=d - np.diag(d.sum(axis=0)),
        Js=ds - np.diag(ds.sum(axis=0) + sterile_loss),
    )


def vector(m, by_id):
    return np.array([by_id.get(name, 0) for name in m.ids], float)


def growth_matrix(m, sterile):
    z = m.a + m.gamma * np.maximum(sterile, 0)
    return m.D + np.diag(np.maximum(np.sqrt(m.b) - np.sqrt(m.mu2 * z), 0) ** 2 - m.mu1 - m.rho)


def eigenvalue_bound(scenario, releases):
    """h, by LAPACK's general eigensolver."""
    m = arrays(scenario)
    sterile = np.linalg.solve(-m.Js, vector(m, releases))
    return np.linalg.eigvals(growth_matrix(m, sterile)).real.max()


def conic_problem(m):
    """The plan as a sparse conic programme, in thousands of insects."""
    n = len(m.ids)
    _, part = connected_components(sparse.csr_array(m.d), connection="strong")
    i, j = np.nonzero(m.d * (part[:, None] == part))
    sites = np.flatnonzero(m.cap > 0)
    x, s, r, u = cp.Variable(len(sites), nonneg=True), *(cp.Variable(n) for _ in range(3))
    inflow = 0
    if len(i):
        gather = sparse.csr_array((m.d[i, j], (i, np.arange(len(i)))), shape=(n, len(i)))
        inflow = gather @ cp.exp(u[j] - u[i])
    constraints = [
        sparse.csr_array(-m.Js) @ s / 0.05 == sparse.eye_array(n).tocsc()[:, sites] @ x / 0.05,
        cp.square(1 - cp.multiply(r, 1 / np.sqrt(m.b)))
        <= cp.multiply(m.mu2 / m.b, m.a + 1000 * m.gamma * s),
        cp.square(r) + inflow <= m.mu1 + m.rho + m.d.sum(axis=0) - m.alpha,
        u[np.unique(part, return_index=True)[1]] == 0,
    ]
    if (capped := np.flatnonzero(np.isfinite(m.cap[sites]))).size:
        constraints.append(x[capped] <= m.cap[sites][capped] / 1000)
    return cp.Problem(cp.Minimize(m.price[sites] @ x), constraints)


def conic_cost(m):
    """Clarabel's least cost: infinite if it finds the problem infeasible, None if it is unsure."""
    if not m.cap.any():
        return None
    problem = conic_problem(m)
    try:
        with warnings.catch_warnings(action="ignore"):
            problem.solve(solver=cp.CLARABEL)
    except cp.SolverError:
        return None
    return 1000 * problem.value if problem.status in (cp.OPTIMAL, cp.INFEASIBLE) else None


def wild_rate(m, x, z, traps):
    x = np.maximum(x, 0)
    mating = np.divide(x, x + z, out=np.ones_like(x), where=z > 0)
    return x * (m.b * mating - m.mu1 - traps * m.rho - m.mu2 * x) + m.D @ x


def integrate(rate, state, end, start=0, **options):
    return solve_ivp(rate, (start, end), state, method="LSODA", rtol=1e-9, atol=1e-13, **options)


def settled(m, z, traps=False):
    """The maximal equilibrium, by running down to it from far above."""
    high = np.full(len(m.ids), 100 * (m.b / m.mu2).max())
    return integrate(lambda t, x: wild_rate(m, x, z, traps), high, 50_000).y[:, -1]


def treated_path(m, releases, end, every=None):
    """The wild state as a function of time, under daily rates or under batches `every` days."""
    n = len(m.ids)

    def rate(t, state):
        x, s = state[:n], np.maximum(state[n:], 0)
        supply = 0 if every else releases
        return np.concatenate([wild_rate(m, x, m.a + m.gamma * s, True), m.Js @ s + supply])

    state, pieces, span = np.concatenate([settled(m, m.a), np.zeros(n)]), [], every or end
    while len(pieces) * span < end:
        state[n:] += releases if every else 0
        run = integrate(rate, state, span, dense_output=True)
        state = run.y[:, -1].copy()
        pieces.append(run.sol)

    def wild(t):
        index = min(int(t // span), len(pieces) - 1)
        return pieces[index](t - index * span)[:n]

    return wild


def dies_out(m, x, keep_traps=False):
    """Whether the untreated population from x is gone long afterwards."""
    end = integrate(lambda t, y: wild_rate(m, y, m.a, keep_traps), x, 100_000).y[:, -1]
    return end.max() < 1e-8


def floquet_exponent(m, batch, *gaps):
    """The growth bound of a batch before each gap, by integrating the whole monodromy matrix."""
    n, period = len(m.ids), sum(gaps)
    ages = np.cumsum(gaps[::-1])
    left_over = np.linalg.solve(
        np.eye(n) - expm(m.Js * period), sum(expm(m.Js * age) @ batch for age in ages)
    )

    def rate(t, state):
        s, y = state[:n], state[n:].reshape(n, n)
        return np.concatenate([m.Js @ s, (growth_matrix(m, s) @ y).ravel()])

    state = np.concatenate([left_over, np.eye(n).ravel()])
    for gap in gaps:
        state[:n] += batch
        state = solve_ivp(rate, (0, gap), state, method="DOP853", rtol=1e-11, atol=1e-14).y[:, -1]
    return np.log(np.abs(np.linalg.eigvals(state[n:].reshape(n, n))).max()) / period
