import assert from "node:assert/strict";
import { test } from "node:test";
import { parseNumber } from "../../assets/js/numbers.js";
import { msg, plural, translator } from "../../assets/js/language/text.js";

test("English needs no catalogue", () => {
  assert.equal(msg("{a} of {b}", { a: 1234.5, b: "1234" }), "1,234.5 of 1234");
  const counts = [0, 1, 2].map((count) => plural("{count} link", "{count} links", count));
  assert.deepEqual(counts, ["0 links", "1 link", "2 links"]);
});

test("a value is never taken for a template", () => {
  assert.equal(msg("{a}, {b}", { a: "{b} $&", b: "x" }), "{b} $&, x");
  assert.equal(msg("constructor"), "constructor");
});

test("a catalogue gives its words, numbers and plural forms", () => {
  const german = translator({
    language: "de",
    signs: { decimal: ",", group: ".", percent: "%" },
    forms: Array.from({ length: 200 }, (_, count) => Number(count !== 1)),
    messages: {
      "Up to {most}": "Bis {most}",
      "{count} day": ["{count} Tag", "{count} Tage"],
      No: "",
    },
  });
  assert.equal(german.msg("Up to {most}", { most: 1234.5 }), "Bis 1.234,5");
  const counts = [1, 1001].map((count) => german.plural("{count} day", "{count} days", count));
  assert.deepEqual(counts, ["1 Tag", "1.001 Tage"]);
  assert.equal(german.msg("No"), "No");
});

test("a number with words after it is sent back for those", () => {
  assert.throws(() => parseNumber("4 weeks", {}), /the number alone/);
  assert.throws(() => parseNumber("four", {}), /such as 0.02/);
});

test("6,500 is read by what a parameter declares, whatever its unit is called", () => {
  assert.equal(parseNumber("6,500", { unit: "insectos", large: true }), 6500);
  assert.equal(parseNumber("6,500", { unit: "insects", large: false, high: 100 }), 6.5);
});
