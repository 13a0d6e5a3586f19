import assert from "node:assert/strict";
import { test } from "node:test";
import { isLocked, movesAPatch, usesOwnRates, withNames } from "../../assets/js/scenario/references.js";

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
