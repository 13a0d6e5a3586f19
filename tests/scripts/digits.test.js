import assert from "node:assert/strict";
import { test } from "node:test";
import { decimalOf, figureIn, itemsIn } from "../../assets/js/language/digits.js";

const POINT = { decimal: ".", group: "," };
const COMMA = { decimal: ",", group: "\u00a0" };

test("what can mean one thing is read so in any language", () => {
  const figures = {
    "0,125": 0.125,
    0.125: 0.125,
    "3,5": 3.5,
    12.25: 12.25,
    "1234,567": 1234.567,
    "1,1250": 1.125,
    "500 000": 5e5,
    "40\u202f536,5": 40536.5,
    "1'000": 1000,
    "1.234,5": 1234.5,
    "1,234.5": 1234.5,
    "1.234.567": 1234567,
    "1,234,567": 1234567,
    "−2,5e3": -2500,
    "1 5": NaN,
    "1,2,3": NaN,
    "1.234,567.8": NaN,
    "": NaN,
  };
  for (const signs of [POINT, COMMA])
    for (const large of [true, false])
      for (const [text, value] of Object.entries(figures))
        assert.equal(figureIn(text, signs, { large }), value, text);
});

test("three digits after one sign are a question, unless the language and the field agree", () => {
  assert.equal(figureIn("6,500", POINT, { large: true }), 6500);
  assert.equal(figureIn("6.500", POINT, {}), 6.5);
  assert.equal(figureIn("6,500", COMMA, {}), 6.5);
  assert.equal(figureIn("6.500", COMMA, { high: 100 }), 6.5);
  assert.throws(() => figureIn("6,500", POINT, {}), /6500, or 6\.5\?/);
  assert.throws(() => figureIn("6.500", POINT, { large: true }), /6500, or 6\.5\?/);
  assert.throws(() => figureIn("6.500", COMMA, {}), /6500, or 6,5\?/);
  for (const text of ["1.125", "1,125"])
    assert.throws(() => figureIn(text, COMMA, { large: true }), /1125, or 1,1250\?/);
});

test("a decimal comma does not part a list", () => {
  assert.deepEqual(itemsIn("2,5", POINT), ["2", "5"]);
  assert.deepEqual(itemsIn("2,5", COMMA), ["2,5"]);
  assert.deepEqual(itemsIn("1,5; 2, 30,", COMMA), ["1,5", "2", "30"]);
  assert.throws(() => itemsIn("2,5,10", COMMA), /semicolons/);
});

test("where the country and the language disagree, both signs are a question", () => {
  assert.deepEqual(["es-MX", "es-ES", "en-US@posix"].map(decimalOf), [".", ",", "."]);
  const [mexico, france] = [COMMA, POINT].map((signs) => ({ ...signs, disputed: true }));
  assert.throws(() => figureIn("1,125", mexico, {}), /1125, or 1,1250\?/);
  assert.throws(() => figureIn("6,500", france, { large: true }), /6500, or 6\.5\?/);
  assert.equal(figureIn("1,125", mexico, { high: 100 }), 1.125);
});
