"""Scenarios for tests and benchmarks: the paper's, seeded irregular ones, and public landscapes."""

import csv
import os
from pathlib import Path

import numpy as np
import pytest

from sitcore import Scenario
from sitcore.examples import example

ROOT = Path(__file__).parent.parent
LANDSCAPES = Path(os.environ.get("SIT_LANDSCAPES", ROOT.parent / "shared" / "landscapes"))
TRIALS = Path(os.environ.get("SIT_TRIALS", ROOT.parent / "shared" / "trials"))


def reference(name):
    """The rows of one of the tables of right answers."""
    with open(ROOT / "tests" / "reference" / f"{name}.csv", newline="") as file:
        return list(csv.DictReader(file))


def landscape(name):
    """The path of a public data set. Skips the test if it is not on this machine."""
    if not (LANDSCAPES / name).exists():
        pytest.skip(f"{name} is GPL-3 data that the project does not ship: set SIT_LANDSCAPES")
    return LANDSCAPES / name


def trial(name):
    """The path of a real programme's data. Skips the test if it is not on this machine."""
    if not (TRIALS / name).exists():
        pytest.skip(f"{name} is other people's data that the project does not ship: set SIT_TRIALS")
    return TRIALS / name


# A programme against it is over in months, where the paper's fruit fly takes years.
SHORT_LIVED = {"birth_rate": 3, "death_rate": 0.15, "sterile_death_rate": 0.15}


def scenario(patches, links=(), **settings):
    """A scenario from patches (dicts, or bare ids) and links (dicts, or from, to, rate)."""
    return Scenario.from_json(
        {
            "format": "sit-scenario",
            "version": 1,
            "patches": [{"id": p} if isinstance(p, str) else p for p in patches],
            "links": [
                k if isinstance(k, dict) else dict(zip(("from", "to", "rate"), k, strict=True))
                for k in links
            ],
            **settings,
        }
    )


def paper(name, *, release=None, forbidden="", trapped="", rate=0.02, patches=None, **defaults):
    """One of the paper's networks. Sets of patches are ids parted by spaces."""
    data = example(name).to_json()
    data["defaults"] |= defaults
    for patch in data["patches"]:
        outside = release is not None and patch["id"] not in release.split()
        patch["forbidden"] = outside or patch["id"] in forbidden.split()
        patch["trapped"] = patch["id"] in trapped.split()
        patch |= (patches or {}).get(patch["id"], {})
    for link in data["links"]:
        link["rate"] = rate
    return Scenario.from_json(data)


def published(row):
    """The scenario of a row of published_plans.csv."""
    return paper(
        row["network"],
        release=row["release_patches"],
        trapped=row["trapped_patches"],
        rate=float(row["link_rate"]),
        patches={"2": {"density_death_rate": float(row["density_death_rate_patch_2"])}},
    )


def irregular(seed, size=None, *, caps=True):
    """Unequal patches and prices, with caps, traps, one-way links and often several parts."""
    rng = np.random.default_rng(seed)
    size = size or int(rng.integers(1, 10))

    def around(value, spread):
        return float(value * spread ** rng.uniform(-1, 1))

    patches = [
        {
            "id": f"p{i}",
            "birth_rate": around(4, 3),
            "death_rate": around(0.02, 3),
            "density_death_rate": around(0.001, 5),
            "sterile_death_rate": around(0.04, 3),
            "allee": around(20, 10) if rng.random() < 0.5 else 0,
            "price": around(1, 3),
            "max_release": int(around(4000, 8)) if rng.random() < 0.3 and caps else None,
            "forbidden": bool(rng.random() < 0.25),
            "trapped": bool(rng.random() < 0.25),
        }
        for i in range(size)
    ]
    chance = min(1, rng.uniform(1, 4) / size)
    links = []
    for i in range(size):
        for j in range(size):
            if i != j and rng.random() < chance:
                links.append({"from": f"p{i}", "to": f"p{j}", "rate": around(0.02, 6)})
                if rng.random() < 0.3:
                    links[-1]["sterile_rate"] = around(0.02, 6) if rng.random() < 0.7 else 0
    return scenario(patches, links, competitiveness=around(0.5, 2))


def unequal_grid(rows, columns, *, forbid_every=0, seed=0):
    """A grid whose patches differ in births, deaths and crowding, and whose links differ too."""
    rng = np.random.default_rng(seed)
    patches = [
        {
            "id": str(i + 1),
            "x": 200 * (i % columns),
            "y": -200 * (i // columns),
            "birth_rate": 6.6 * rng.uniform(0.8, 1.2),
            "death_rate": rng.uniform(0.8, 1.2) / 80.75,
            "density_death_rate": 0.001 * 2 ** rng.uniform(-1, 1),
            "forbidden": bool(forbid_every and i % forbid_every == 1),
        }
        for i in range(rows * columns)
    ]
    links = [
        {"from": str(i + 1), "to": str(j + 1), "rate": rng.uniform(0.015, 0.025), "two_way": True}
        for i in range(rows * columns)
        for j in ([i + 1] if (i + 1) % columns else []) + [i + columns]
        if j < rows * columns
    ]
    return scenario(patches, links)


def every_third_forbidden(found):
    """Sites 2, 5, 8, … in file order."""
    data = found.to_json()
    for patch in data["patches"][1::3]:
        patch["forbidden"] = True
    return Scenario.from_json(data)


def scattered(size, *, seed=0, spacing=33, **kernel):
    """Sites strewn over a square, `spacing` metres apart on average, and linked by a kernel."""
    places = np.random.default_rng(seed).uniform(0, spacing * size**0.5, (size, 2))
    patches = [{"id": str(i), "x": x, "y": y} for i, (x, y) in enumerate(places.tolist(), 1)]
    kernel = {"leave_rate": 0.1, "mean_distance": 54, "max_distance": 300} | kernel
    return scenario(patches, kernel=kernel)
