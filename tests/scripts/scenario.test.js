import assert from "node:assert/strict";
import { test } from "node:test";
import { populationIn } from "../../assets/js/insect/population.js";
import { isLocked, movesAPatch, usesOwnRates, withNames } from "../../assets/js/scenario/references.js";

test("each way to give a population leads to the others", () => {
  const patch = { birth_rate: 5, death_rate: 1, area: 4, catch_factor: 50 };
  const ways = { density_death_rate: 0.005, carrying_capacity: 800, density: 200, trap_catch: 4 };
  for (const [key, value] of Object.entries(ways))
    assert.deepEqual(populationIn({ ...patch, [key]: value }), ways);
});

test("what does not follow is left undefined", () => {
  const { carrying_capacity, density } = populationIn({ birth_rate: 5, death_rate: 1, density: 9 });
  assert.deepEqual([carrying_capacity, density], [undefined, 9]);
  const dying = { birth_rate: 1, death_rate: 2, density_death_rate: 0.1 };
  assert.equal(populationIn(dying).carrying_capacity, undefined);
});

test("chosen sites and own rates follow a patch that is renamed or removed", () => {
  const scenario = {
    release_sites: ["A", "B"],
    programme: { every: 7, own_rates: { A: 1, B: 2 } },
  };
  assert.deepEqual(
    withNames(scenario, (id) => ({ A: "Mill" })[id]),
    {
      release_sites: ["Mill"],
      programme: { every: 7, own_rates: { Mill: 1 } },
    },
  );
  assert.deepEqual(
    [scenario, {}, { programme: { own_rates: {}, use_own_rates: false } }].map(usesOwnRates),
    [true, false, false],
  );
});

test("degrees start locked, and only a move of a placed patch counts", () => {
  const placed = { patches: [{ id: "A", lon: 1, lat: 2 }, { id: "B" }] };
  assert.deepEqual(
    [placed, { ...placed, positions_locked: false }, { patches: [{ x: 1 }] }].map(isLocked),
    [true, false, false],
  );
  assert.equal(movesAPatch(placed, { patches: [{ id: "A", lon: 1, lat: 3 }] }), true);
  assert.equal(
    movesAPatch(placed, {
      patches: [
        { id: "Z", lon: 1, lat: 2 },
        { id: "B", lon: 0, lat: 0 },
      ],
    }),
    false,
  );
});
