import assert from "node:assert/strict";
import { test } from "node:test";
import { started, withSettings, withTarget } from "../../assets/js/programme/settings.js";
import { originOf, withOrigin } from "../../assets/js/values/origins.js";

const starting = {
  elimination: { weekdays: ["mon"], multiple: 2 },
  target: { weekdays: ["mon", "thu"], multiple: 1 },
};
const target = { suppress: 0.8, by: 365 };

/** @type {(programme: object, changes: object) => object} */
const changed = (programme, changes) => withSettings({ programme }, changes).programme;

test("days are given by weekday or by interval, never both", () => {
  assert.deepEqual(changed({ weekdays: ["mon"] }, { every: 10 }), { every: 10 });
  assert.deepEqual(changed({ every: 10 }, { weekdays: ["fri"] }), { weekdays: ["fri"] });
});

test("a start date picks the one weekday, and leaves two alone", () => {
  assert.deepEqual(changed({ weekdays: ["mon"] }, { start: "2030-03-03" }).weekdays, ["sun"]);
  assert.deepEqual(changed(starting.target, { start: "2030-03-03" }).weekdays, ["mon", "thu"]);
});

test("an end date goes with its start", () => {
  assert.deepEqual(changed({ start: "2030-03-01", end: "2031-03-01" }, { start: undefined }), {});
});

test("only the step to a programme brings the starting settings", () => {
  const next = { programme: { every: 5 } };
  assert.deepEqual(started({}, next, starting).programme, { every: 5, multiple: 2 });
  assert.equal(started({ programme: {} }, next, starting), next);
  assert.deepEqual(started({}, { name: "A" }, starting), { name: "A" });
  assert.deepEqual(withTarget({}, target, starting), { target, programme: starting.target });
});

test("a usual safety factor follows the goal, and the user's own stays", () => {
  /** @param {object} programme */
  const aimed = (programme) => withTarget({ programme }, target, starting).programme;
  assert.deepEqual(aimed({ multiple: 2 }), { multiple: 1 });
  assert.deepEqual(aimed({ multiple: 3 }), { multiple: 3 });
  assert.deepEqual(aimed({ capacity: 9000 }), { capacity: 9000 });
  const dated = { target, programme: { multiple: 1, end: "2031-03-01" } };
  assert.deepEqual(withTarget(dated, undefined, starting), { programme: { multiple: 2 } });
});

test("an origin holds for every way to give a value, and replaces theirs", () => {
  const ways = [["density", "carrying_capacity"]];
  const guessed = withOrigin({ name: "A" }, ["density"], "guess", ways);
  assert.equal(originOf(guessed, "carrying_capacity", ways), "guess");
  assert.equal(originOf(guessed, "flight_distance", ways), undefined);
  const given = withOrigin(guessed, ["carrying_capacity"], "yours", ways);
  assert.deepEqual(given.origins, { carrying_capacity: "yours" });
  assert.deepEqual(withOrigin(given, ["density"], undefined, ways), { name: "A" });
});
