import assert from "node:assert/strict";
import { test } from "node:test";
import { workedOut } from "../../assets/js/values/formulas.js";

test("a formula takes the first way that has a value", () => {
  const formula = ["first", "whole", ["*", "part", 4], ["/", ["+", "a", "b"], 2]];
  assert.equal(workedOut(formula, { whole: 0, part: 2 }), 0);
  assert.equal(workedOut(formula, { whole: null, part: 2 }), 8);
  assert.equal(workedOut(formula, { a: 1, b: 2 }), 1.5);
  assert.equal(workedOut(formula, { a: 1 }), undefined);
});

test("nothing follows from what is not above its limit, or from a division by 0", () => {
  const formula = ["/", ["above", ["-", "a", 1], 0], "b"];
  assert.equal(workedOut(formula, { a: 3, b: 4 }), 0.5);
  assert.equal(workedOut(formula, { a: 1, b: 4 }), undefined);
  assert.equal(workedOut(formula, { a: 3, b: 0 }), undefined);
});
