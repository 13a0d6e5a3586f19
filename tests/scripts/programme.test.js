import assert from "node:assert/strict";
import { test } from "node:test";
import { suitingDates, windowOf } from "../../assets/js/programme/dates.js";
import {
  started,
  withSeason,
  withSettings,
  withStart,
  withTarget,
  withWindow,
} from "../../assets/js/programme/settings.js";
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

const SUMMER = [0, 0, 0, 0.05, 0.2, 0.55, 0.9, 1, 0.8, 0.4, 0.1, 0];
const dated = {
  target: { suppress: 0.8, by: 91, until: 197 },
  programme: { start: "2029-04-01", every: 7 },
};
const july = { from: "2029-07-01", until: "2029-10-15" };

test("a window keeps its dates when the first release moves", () => {
  assert.deepEqual(windowOf(dated), july);
  for (const changes of [{ start: "2028-02-20" }, { weekdays: ["thu"] }])
    assert.deepEqual(windowOf(withSettings(dated, changes)), july);
  assert.equal(withSettings(dated, { weekdays: ["thu"] }).target.by, 87);
  assert.throws(() => withSettings(dated, { start: "2029-07-01" }), /must come before/);
});

test("a window's end follows its start, and never comes before it", () => {
  const moved = windowOf(withWindow(dated, "from", "2029-12-01"));
  assert.deepEqual(moved, { from: "2029-12-01", until: "2030-03-17" });
  assert.throws(() => withWindow(dated, "until", "2029-06-30"), /must not come before/);
  assert.deepEqual(withWindow(dated, "until", undefined).target, { suppress: 0.8, by: 91 });
});

test("an adopted start leaves the goal's date where it is", () => {
  const programme = { start: "2029-04-01", deadline: 700 };
  assert.equal(withStart({ programme }, "2029-04-11").programme.deadline, 690);
  assert.equal(withStart({ programme, target }, "2029-03-31").target.by, 366);
});

test("a season brings dates that suit it, in either hemisphere, and keeps the user's own", () => {
  const north = { start: "2029-04-01", from: "2029-07-01", until: "2029-10-15" };
  assert.deepEqual(suitingDates(SUMMER, "2028-12-24"), north);
  const south = { start: "2029-10-01", from: "2030-01-01", until: "2030-04-15" };
  assert.deepEqual(suitingDates([...SUMMER.slice(6), ...SUMMER.slice(0, 6)], "2028-12-24"), south);
  assert.deepEqual(withSeason(dated, SUMMER, "2028-12-24"), { ...dated, season: SUMMER });
  const wet = [0.15, 0.1, 0.15, 0.35, 0.7, 1, 1, 0.9, 0.75, 0.55, 0.35, 0.2];
  const ahead = { start: "2029-02-01", from: "2029-06-01", until: "2029-11-15" };
  assert.deepEqual(suitingDates(wet, "2028-12-24"), ahead);
  const mondays = withSeason({ programme: { weekdays: ["mon"] } }, SUMMER, "2028-12-24");
  assert.deepEqual(mondays.programme, { weekdays: ["mon"], start: "2029-04-02" });
  const late = { target, programme: { start: "2029-05-10" } };
  assert.equal(windowOf(withSeason(late, SUMMER, "2028-12-24"))?.from, "2029-07-01");
});
