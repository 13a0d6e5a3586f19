// Builds an input for each `data-field`, and keeps it in step with the value at its path.
//
// What does not parse, or is out of range, gets a message under its input and never reaches the work.

import { itemsIn } from "./language/digits.js";
import { all, el } from "./dom.js";
import * as edits from "./edits.js";
import { parseNumber, typeable } from "./numbers.js";
import { windowOf } from "./programme/dates.js";
import { edit, getIn, linkKey, newId, retract, setIn, setUi, state, watch } from "./state.js";
import { locale, msg, signs } from "./language/text.js";

const TYPING_PAUSE_MS = 600;
const LONG_DATE = new Intl.DateTimeFormat(locale === "en" ? "en-GB" : locale, {
  dateStyle: "full",
  timeZone: "UTC",
});
const MIXED = Symbol("mixed");

// A value that follows from others deserves no more digits than they have.
const briefly = (value) => Number(value.toPrecision(4));

const agreed = (values) => (values.every((value) => value === values[0]) ? values[0] : MIXED);

function chosen(kind) {
  const keys = new Set(state.ui.selection[kind]);
  if (!keys.size) return [];
  return state.work.scenario[kind].filter((item) =>
    keys.has(kind === "links" ? linkKey(item) : item.id),
  );
}

/** The value at a path, and the one that holds if it has none. */
function read([root, ...keys]) {
  const [key] = keys;
  if (root === "links") return { value: agreed(chosen(root).map((link) => link[key])) };
  if (root === "patches") {
    const patches = chosen(root);
    const value = agreed(patches.map((patch) => edits.valueIn(patch, key)));
    return patches.some((patch) => edits.isOwn(patch, key))
      ? { value, own: true }
      : { inherited: value };
  }
  if (key === "window") return { value: getIn(windowOf(state.work.scenario), keys.slice(1)) };
  if (key === "defaults") return { value: edits.valueIn({}, keys[1]) ?? undefined };
  return { value: getIn(root === "ui" ? state.ui : state.work[root], keys) };
}

export function write([root, ...keys], value, gesture) {
  const { selection } = state.ui;
  const [key] = keys;
  if (root === "ui") setUi({ [key]: setIn(state.ui, keys, value)[key] });
  else if (root === "view") edit({ view: setIn(state.work.view, keys, value) }, gesture);
  else if (root === "links") edits.setInLinks(selection.links, key, value, gesture);
  else if (root === "patches" && key === "id")
    edits.renamePatch(selection.patches[0], value, gesture);
  else if (root === "patches") edits.setInPatches(selection.patches, key, value, gesture);
  else if (key === "defaults") edits.setDefault(keys[1], value, gesture);
  else edits.setInScenario(keys, value, gesture);
}

/** A typed number's value: undefined for none, and null for "no cap". Throws a message. */
export function typedValue(text, spec) {
  if (!text.trim()) {
    if (spec.required) throw new Error(msg("A value is needed here."));
    return undefined;
  }
  const nothing = [spec.unlimited, msg("none"), msg("no")].map((word) => word?.toLowerCase());
  if (spec.unlimited && nothing.includes(text.trim().toLowerCase())) return null;
  if (spec.percent) {
    // 95, 95% and 0.95 all mean the same, unless 0.95% would do too.
    const bare = parseNumber(text.replace("%", ""), {});
    const percent = bare < 1 && !text.includes("%") ? 100 * bare : bare;
    if (percent !== bare && bare >= 100 * (spec.low ?? 0))
      throw new Error(
        msg("Is that {large}, or {small}? Write it as one of those.", {
          large: typeable(percent) + signs.percent,
          small: typeable(bare) + signs.percent,
        }),
      );
    const limits = { low: 100 * spec.low, high: Number((100 * spec.high).toFixed(6)) };
    return Number((parseNumber(percent.toFixed(6), limits) / 100).toFixed(8));
  }
  return spec.inverse
    ? 1 / parseNumber(text, { low: 1 / spec.high, high: 1 / spec.low })
    : parseNumber(text, spec);
}

class Field {
  constructor(element) {
    const spec = (this.spec = JSON.parse(element.dataset.field));
    const id = `field-${newId()}`;
    this.element = element;
    this.path = spec.path.split(".");
    this.input = this.makeInput();
    this.error = el("p", { className: "field-error", id: `${id}-error`, role: "alert" });
    const sentences = [spec.help, spec.origin].filter(Boolean).join(" ");
    const help =
      sentences && !spec.brief && el("p", { className: "field-help", id: `${id}-help` }, sentences);
    const after = [spec.symbol, spec.unit].filter(Boolean).join(", ");
    const label = el(
      "label",
      { htmlFor: id, className: spec.quiet ? "unseen" : "" },
      spec.label,
      after && el("small", {}, spec.brief ? ` (${after})` : ` ${after}`),
    );
    Object.assign(this.input, { id, title: spec.brief ? sentences : "" });
    this.input.setAttribute("aria-describedby", `${id}-error${help ? ` ${id}-help` : ""}`);
    element.append(
      ...(spec.kind === "flag" ? [this.input, label] : [label, this.input]),
      this.error,
      help || "",
    );
    this.flag("");
    this.listen();
  }

  makeInput() {
    const { kind, choices } = this.spec;
    if (kind === "choice")
      return el(
        "select",
        {},
        Object.entries(choices).map(([value, text]) => el("option", { value }, text)),
      );
    const type = { flag: "checkbox", date: "date" }[kind] ?? "text";
    return el("input", { type, autocomplete: "off", spellcheck: false });
  }

  listen() {
    const { input, spec } = this;
    input.addEventListener("focus", () => {
      this.start();
      if (spec.kind === "number") input.select();
    });
    if (input.type !== "text") {
      input.addEventListener("change", () => this.commit());
      return;
    }
    input.addEventListener("input", () => {
      this.typed = true;
      clearTimeout(this.timer);
      // A half-typed name or an emptied field is not yet what the user means.
      if (input.value.trim() && spec.path !== "patches.id")
        this.timer = setTimeout(() => this.commit(), TYPING_PAUSE_MS);
    });
    input.addEventListener("blur", () => this.finish());
    input.addEventListener("keydown", (event) => {
      if (event.key === "Enter") this.finish();
      if (event.key === "Escape" && (this.typed || this.error.textContent)) {
        event.preventDefault();
        this.takeBack();
        this.reset();
      }
    });
  }

  start() {
    this.gesture = newId();
    this.before = read(this.path).value;
  }

  /** A pause in typing has applied the first digits, which the user never meant on their own. */
  takeBack() {
    if (this.path[0] !== "ui") retract(this.gesture);
    else if (read(this.path).value !== this.before) write(this.path, this.before);
  }

  finish() {
    if (!(this.typed && this.commit())) return;
    this.reset();
    this.start();
  }

  reset() {
    clearTimeout(this.timer);
    this.typed = false;
    this.flag("");
    this.show();
  }

  flag(message) {
    this.error.textContent = message;
    this.input.setAttribute("aria-invalid", Boolean(message));
  }

  entered() {
    const { input, spec, path } = this;
    if (spec.kind === "flag")
      return spec.on ? (input.checked ? spec.on : undefined) : input.checked;
    if (spec.kind === "choice" && spec.on) return input.value ? spec.on : undefined;
    if (spec.kind === "choice" && spec.numeric)
      return input.value ? Number(input.value) : undefined;
    if (spec.longest) {
      if (input.value.trim().length > spec.longest)
        throw new Error(msg("Use at most {most} letters or signs.", { most: spec.longest }));
      return input.value.trim() || undefined;
    }
    if (spec.kind === "date") {
      if (input.value && !/^(19|2\d)\d\d-/.test(input.value))
        throw new Error(msg("Give a year from 1900 to 2999."));
      return input.value || undefined;
    }
    if (spec.kind === "numbers") {
      const values = itemsIn(input.value, signs).map((text) => parseNumber(text, spec));
      return values.length ? values : undefined;
    }
    if (spec.kind !== "number") return input.value;
    const value = typedValue(input.value, spec);
    if (spec.pair)
      return (read(path).value ?? spec.pair).with(spec.end, value ?? spec.pair[spec.end]);
    return value === undefined && path.length === 2 && path[0] === "scenario"
      ? (spec.default ?? undefined)
      : value;
  }

  commit() {
    clearTimeout(this.timer);
    // A date reads as empty while one of its parts is half typed.
    if (this.input.validity.badInput) return true;
    try {
      const value = this.entered();
      const same = JSON.stringify(value) === JSON.stringify(read(this.path).value);
      // Typing the value that stood there makes it the user's own.
      if (!same || (this.typed && this.path[0] === "scenario" && this.spec.kind === "number"))
        write(
          this.path,
          value,
          this.input.type === "text" || this.input.type === "date" ? this.gesture : null,
        );
      this.flag("");
      return true;
    } catch (error) {
      this.flag(error.message);
      if (this.typed) this.takeBack();
      this.stood = JSON.stringify(read(this.path).value);
      if (this.spec.kind === "flag") this.show();
      return false;
    }
  }

  text(value) {
    const { spec } = this;
    if (value === MIXED) return "";
    if (spec.pair) return typeable((value ?? spec.pair)[spec.end]);
    if (spec.kind === "numbers")
      return value?.map(typeable).join(signs.decimal === "," ? "; " : ", ") ?? "";
    if (spec.kind !== "number") return value ?? "";
    if (spec.percent && value) return typeable(100 * value);
    return value === null && this.path[0] === "patches"
      ? spec.unlimited
      : typeable(
          spec.inverse && value
            ? briefly(1 / value)
            : spec.derived && value
              ? briefly(value)
              : value,
        );
  }

  /** The browser orders a date's digits by its own language, which need not be the page's. */
  spellOut(date) {
    this.spelt ??= this.element.insertBefore(el("small", { className: "spelt" }), this.error);
    this.spelt.textContent = date ? LONG_DATE.format(new Date(date)) : "";
    this.input.classList.toggle("blank", !date);
  }

  show() {
    const { input, spec, element } = this;
    const holds = ([path, wanted]) => {
      const { value } = read(path.split("."));
      return wanted === undefined ? Boolean(value) : [wanted].flat().includes(value ?? null);
    };
    element.hidden = Boolean(
      (spec.when && !holds(spec.when)) || (spec.unless && holds(spec.unless)),
    );
    const { value, inherited, own } = read(this.path);
    if (spec.kind === "date") this.spellOut(value);
    element.classList.toggle("own", Boolean(own) && spec.kind === "number");
    if (spec.kind === "flag") {
      input.indeterminate = (value ?? inherited) === MIXED;
      input.checked = !input.indeterminate && Boolean(value ?? inherited);
    } else if (spec.numeric && value !== undefined) {
      const listed = Object.keys(spec.choices).find((key) => key && Number(key) === value);
      if (!listed) {
        this.other ??= input.appendChild(el("option"));
        Object.assign(this.other, { value, text: typeable(100 * value) + signs.percent });
      }
      input.value = listed ?? value;
    } else if (spec.kind === "choice") {
      input.value = spec.on ? (value ? "on" : "") : (value ?? input.options[0].value);
    } else if (!this.typed && !(spec.kind === "date" && input === document.activeElement)) {
      const inheriting = this.path[0] === "patches";
      input.value = this.text(value === undefined && !inheriting ? spec.default : value);
      input.placeholder = [value, inherited].includes(MIXED)
        ? msg("mixed")
        : this.text(inherited) || (spec.placeholder ?? "");
    }
  }
}

const fields = all("[data-field]").map((element) => new Field(element));

export const fieldAt = (path) => fields.find((field) => field.spec.path === path);
export const hasBadField = (root) =>
  fields.some(
    (field) => root.contains(field.element) && !field.element.hidden && field.error.textContent,
  );

// A click elsewhere may change the selection, so what was typed goes to the old one first.
document.addEventListener(
  "pointerdown",
  (event) => fields.forEach((field) => field.input !== event.target && field.finish()),
  true,
);

const forget = (isOver) => () =>
  fields
    .filter((field) => (field.typed || field.error.textContent) && isOver(field))
    .forEach((field) => field.input !== document.activeElement && field.reset());

watch(
  (work) => [work.id, state.travels],
  forget(() => true),
);
watch(
  (work, ui) => [ui.selection],
  forget(({ path }) => ["patches", "links"].includes(path[0])),
);
// Refused text outlasts other edits, unless one of them gives its field a value.
watch(
  (work) => [work],
  forget(({ typed, path, stood }) => !typed || JSON.stringify(read(path).value) !== stood),
);
watch(
  (work, ui) => [work, ui.selection],
  () => fields.forEach((field) => field.show()),
);
const ofUi = fields.filter(({ spec }) =>
  [spec.path, spec.when?.[0], spec.unless?.[0]].some((path) => path?.startsWith("ui.")),
);
watch(
  (work, ui) => [ui],
  () => ofUi.forEach((field) => field.show()),
);
