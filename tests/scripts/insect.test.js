import assert from "node:assert/strict";
import { test } from "node:test";
import { fertilityIn, likeness, withLifeCycle, withPreset } from "../../assets/js/insect/values.js";

const stages = { development_time: 10, immature_death_rate: 0.1, female_share: 0.5 };
const known = {
  alternatives: [
    ["eggs_per_day", "offspring_number"],
    ["density_death_rate", "carrying_capacity"],
  ],
  local: ["offspring_number", "eggs_per_day", "death_rate", "carrying_capacity"],
  ofTraps: ["trap_rate", "sterile_trap_rate"],
  ofStages: ["offspring_number", "eggs_per_day"],
  assumedStages: stages,
  assumed: "assumed",
  example: { density_death_rate: 0.001, carrying_capacity: 777 },
  presets: {
    gnat: {
      model: "stages",
      values: {
        offspring_number: [7, "A"],
        death_rate: [0.5, "B"],
        competitiveness: [0.9, "C"],
        flight_distance: [50, "D"],
      },
    },
  },
};
const defaults = { birth_rate: 4, death_rate: 0.25, density_death_rate: 0.001 };
const adults = { defaults, patches: [{ id: "A" }, { id: "B", birth_rate: 2 }] };

test("eggs and the offspring number follow from each other", () => {
  const values = { ...stages, female_death_rate: 0.125 };
  assert.equal(fertilityIn({ ...values, eggs_per_day: 5 }).offspring_number, 10);
  assert.equal(fertilityIn({ ...values, offspring_number: 10 }).eggs_per_day, 5);
  assert.equal(fertilityIn({ offspring_number: 10 }).eggs_per_day, undefined);
});

test("another life cycle keeps each patch's offspring number and population", () => {
  const staged = withLifeCycle(adults, "stages", known);
  assert.equal(staged.defaults.offspring_number, 16);
  assert.deepEqual(staged.patches, [{ id: "A" }, { id: "B", birth_rate: 2, offspring_number: 8 }]);
  assert.equal(withLifeCycle(staged, "adults", known).defaults.density_death_rate, 0.001);

  const fertile = { ...staged, defaults: { ...staged.defaults, offspring_number: 40 } };
  const back = withLifeCycle(fertile, "adults", known);
  assert.deepEqual([back.defaults.birth_rate, back.defaults.carrying_capacity], [10, 3750]);
  const { birth_rate, carrying_capacity } = back.patches[1];
  assert.deepEqual([birth_rate, carrying_capacity], [2, 1750]);
});

test("a preset makes no links, and a changed value loses its source", () => {
  const found = withPreset(
    { ...adults, defaults: { ...defaults, eggs_per_day: 3 } },
    known.presets.gnat,
    known,
  );
  assert.deepEqual(found.defaults, {
    birth_rate: 4,
    death_rate: 0.5,
    offspring_number: 7,
    carrying_capacity: 777,
  });
  assert.equal(found.flight_distance, undefined);
  assert.equal(likeness(found, known).whole, true);
  assert.deepEqual(likeness({ ...found, competitiveness: 1 }, known), {
    key: "gnat",
    whole: false,
    sources: { offspring_number: "A", death_rate: "B" },
  });
});
