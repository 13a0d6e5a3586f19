// Every change to the network. One that would make it invalid throws a message, and changes nothing.

import { action, notify, settings } from "./dom.js";
import { checkRules, withLifeCycle } from "./insect/life-cycles.js";
import { laidOver } from "./insect/values.js";
import { metresOf, positionAt } from "./positions.js";
import { started, withSettings, withTarget, withWindow } from "./programme/settings.js";
import { isLocked, movesAPatch, withNames } from "./scenario/references.js";
import { NOTHING, edit, linkKey, lookUp, setIn, setUi, state } from "./state.js";
import { msg, plural } from "./language/text.js";
import { rowCount } from "./track/records.js";
import { workedOut } from "./values/formulas.js";
import { withOrigin } from "./values/origins.js";

const waysToGive = (key) => settings.alternatives.find((ways) => ways.includes(key)) ?? [key];
const CROWDING = waysToGive("density_death_rate");

const scenario = () => state.work.scenario;

/** Runs an edit, and tells the user if it is refused. */
export function attempt(change) {
  try {
    return change();
  } catch (error) {
    notify(error.message, { error: true });
    return undefined;
  }
}

/** The value in force in a patch, or in the defaults. Crowding is given in all of its forms. */
export function valueIn(patch, key, defaults = scenario().defaults) {
  if (key === "chosen") return !isLeftOut(patch);
  if (key === "protected") return patch[key] ?? defaults[key] ?? true;
  const formula = lookUp(settings.insects.formulas, key);
  if (!formula) return key in patch ? patch[key] : defaults[key];
  const values = inForce(patch, defaults);
  // The defaults' area is not every patch's, so it relates no density to a population there.
  return workedOut(formula, "id" in patch ? values : { ...values, area: undefined });
}

const inForce = (patch, defaults) => laidOver(patch, defaults, settings.alternatives);

/** Whether a patch has a value of its own for a key. */
export const isOwn = (patch, key) => waysToGive(key).some((k) => k in patch);

function withValue(holder, key, value) {
  const others = waysToGive(key).filter((other) => other !== key);
  return setIn(
    others.reduce((rest, form) => setIn(rest, [form], undefined), holder),
    [key],
    value,
  );
}

/** Catches with no factor only share a density out, so a guess stands in until there is one. */
function withGuessedDensity(next) {
  const { patches, defaults } = next;
  const unscaled = (patch) =>
    "trap_catch" in patch && !("catch_factor" in inForce(patch, defaults));
  if ("density" in defaults || !patches.some(unscaled)) return next;
  const { density } = settings.guesses;
  notify(
    msg("A guess of {density} wild males a hectare is shared out as the catches are.", { density }),
  );
  const guessed = { ...next, defaults: withValue(defaults, "density", density) };
  return withOrigin(guessed, ["density"], "guess", settings.alternatives);
}

export function setScenario(changed, gesture = null, more = {}) {
  const next = withGuessedDensity(started(scenario(), changed, settings.starting));
  const { patches, links, defaults, kernel, flight_distance } = next;
  const { limits } = settings;
  if (patches.length > limits.patches)
    throw new Error(msg("A network can have at most {most} patches.", { most: limits.patches }));
  if (links.length > limits.links)
    throw new Error(msg("A network can have at most {most} links.", { most: limits.links }));
  if (isLocked(scenario()) && movesAPatch(scenario(), next))
    throw new Error(msg("Positions are locked. Unlock them in the Map menu."));
  if (next.cell_size && !flight_distance)
    throw new Error(msg("The cells of one continuous area need a flight distance."));
  if (!patches.length) checkRules(next, {}, defaults, settings.insects);
  let unsized = false;
  for (const patch of patches) {
    const values = inForce(patch, defaults);
    const form = CROWDING.find((key) => key in values);
    const { needs } = settings.parameters[form];
    checkRules(next, patch, values, settings.insects);
    const lacking = needs.find((key) => key !== "area" && !(key in values));
    if (lacking && !("density" in defaults))
      throw new Error(
        msg(
          "One catch says nothing of the density without your own factor. Select each patch to give its catch, and a guessed density is shared out as they are.",
        ),
      );
    unsized ||= (needs.includes("area") || flight_distance) && !("area" in values);
    if ((kernel || flight_distance) && !("x" in patch || "lon" in patch)) {
      throw new Error(
        msg("{name} has no true position yet. Drag it into place first.", { name: patch.id }),
      );
    }
  }
  if (patches.length && !patches.some((patch) => valueIn(patch, "protected", defaults)))
    throw new Error(msg("At least one patch must be protected."));
  if (unsized)
    notify(msg("A patch without an area counts as 1 hectare. Select it to give its own."));
  edit({ scenario: unsized ? setIn(next, ["defaults", "area"], 1) : next, ...more }, gesture);
}

function setLifeCycle(model) {
  const next = withLifeCycle(scenario(), model, settings.insects);
  const assumes = Object.keys(settings.insects.assumed).some(
    (key) => key in next.defaults && !(key in scenario().defaults),
  );
  setScenario(next);
  if (assumes)
    notify(msg("This life cycle has assumed values for now. Set your own under More values."));
}

/** A value that the user has just given is theirs, and one that they cleared is nobody's. */
const given = (next, key, value) =>
  settings.recorded.includes(key)
    ? withOrigin(next, [key], value === undefined ? undefined : "yours", settings.alternatives)
    : next;

function setSetting(key, value, gesture) {
  const start = scenario().programme?.start ?? state.ui.carried?.programme.start_date;
  if (key === "end" && value && !start) throw new Error(msg("Set the start date first."));
  const changes = key === "end" && value ? { start, end: value } : { [key]: value };
  setScenario(given(withSettings(scenario(), changes), key, value), gesture);
}

/** Sets a value at the top of the scenario, or further in. Links come from distance in one way only. */
export function setInScenario(keys, value, gesture) {
  if (keys[0] === "model") return setLifeCycle(value);
  if (keys.join() === "target")
    return setScenario(withTarget(scenario(), value, settings.starting));
  if (keys[0] === "window") return setScenario(withWindow(scenario(), keys[1], value), gesture);
  if (keys[0] === "programme" && keys.length === 2) return setSetting(keys[1], value, gesture);
  if (keys[0] === "surroundings" && value !== undefined && !scenario().flight_distance)
    throw new Error(msg("Give the flight distance first."));
  const rival = { kernel: "flight_distance", flight_distance: "kernel" }[keys[0]];
  const rest = rival && value !== undefined ? setIn(scenario(), [rival], undefined) : scenario();
  const next = setIn(rest, keys, value);
  const whole = next.flight_distance ? next : setIn(next, ["surroundings"], undefined);
  setScenario(keys[0] === "programme" ? whole : given(whole, keys.at(-1), value), gesture);
}

export function setDefault(key, value, gesture) {
  const [usual] = waysToGive(key);
  const { default: start, unlimited } = settings.parameters[usual];
  const [form, typed] =
    value === undefined ? [usual, start ?? (unlimited ? null : undefined)] : [key, value];
  const next = { ...scenario(), defaults: withValue(scenario().defaults, form, typed) };
  setScenario(given(next, key, value), gesture);
}

function mapPatches(ids, change) {
  const chosen = new Set(ids);
  return scenario().patches.map((patch) => (chosen.has(patch.id) ? change(patch) : patch));
}

/** A patch with a mark set. One that the defaults give anyway is not written down. */
export const marked = (patch, mark, on) =>
  setIn(patch, [mark], on === valueIn({}, mark) ? undefined : on);

/** Sets a value in some patches; undefined gives them the species' value back. */
export function setInPatches(ids, key, value, gesture) {
  if (key === "chosen") return choose(ids, value);
  const change = (patch) =>
    typeof value === "boolean" ? marked(patch, key, value) : withValue(patch, key, value);
  // A mark that the user sets is theirs from now on, and stays when a choice of sites is lifted.
  const forget = (before, id) =>
    lookUp(before, id) ? setIn(before, [id, key], undefined) : before;
  return setScenario({ ...scenario(), patches: mapPatches(ids, change) }, gesture, {
    before: ids.reduce(forget, state.work.before),
  });
}

function choose(ids, on) {
  const { patches } = scenario();
  const sites = patches.filter((patch) => (ids.includes(patch.id) ? on : !isLeftOut(patch)));
  const chosen = sites.length < patches.length ? sites.map((patch) => patch.id) : undefined;
  setScenario(setIn(scenario(), ["release_sites"], chosen));
}

/** Whether a choice of sites leaves a patch out. */
export const isLeftOut = (patch) => scenario().release_sites?.includes(patch.id) === false;
export const hasMark = valueIn;

export function toggleMark(ids, mark) {
  const chosen = new Set(ids);
  const patches = scenario().patches.filter((patch) => chosen.has(patch.id));
  if (patches.length) setInPatches(ids, mark, !patches.every((patch) => hasMark(patch, mark)));
}

export function addPatch(metres) {
  const { patches } = scenario();
  const taken = new Set(patches.map((patch) => patch.id));
  let number = patches.length + 1;
  while (taken.has(String(number))) number += 1;
  setScenario({
    ...scenario(),
    patches: [...patches, { id: String(number), ...positionAt(metres) }],
  });
  return String(number);
}

/** `places` maps ids to metres. */
export function movePatches(places, gesture) {
  const patches = mapPatches(places.keys(), (patch) => ({
    ...patch,
    ...positionAt(places.get(patch.id)),
  }));
  setScenario({ ...scenario(), patches }, gesture);
}

export function nudge(ids, east, north) {
  const chosen = new Set(ids);
  const moved = scenario()
    .patches.filter((patch) => chosen.has(patch.id))
    .map((patch) => {
      const { x, y } = metresOf(patch);
      return [patch.id, { x: x + east, y: y + north }];
    });
  if (moved.length) movePatches(new Map(moved), "nudge");
}

// The parts of the work that are kept under patches' names.
const byPatch = (change) =>
  Object.fromEntries(["placed", "before"].map((part) => [part, change(state.work[part])]));

export function renamePatch(id, typed, gesture) {
  const name = typed.trim();
  if (name === id || typed === id) return;
  if (!name) throw new Error(msg("A patch needs a name."));
  if (scenario().patches.some((patch) => patch.id === name))
    throw new Error(msg("There is already a patch called {name}.", { name }));
  const swap = (other) => (other === id ? name : other);
  const rekey = (byId) =>
    Object.fromEntries(Object.entries(byId).map(([key, value]) => [swap(key), value]));
  const { selection } = state.ui;
  const next = {
    ...withNames(scenario(), swap),
    patches: mapPatches([id], (patch) => ({ ...patch, id: name })),
    links: scenario().links.map((link) => ({ ...link, from: swap(link.from), to: swap(link.to) })),
  };
  setScenario(next, gesture, byPatch(rekey));
  setUi({ selection: { patches: selection.patches.map(swap), links: [] } });
}

export function remove({ patches = [], links = [] }) {
  const [ids, keys] = [new Set(patches), new Set(links)];
  if (!ids.size && !keys.size) return;
  const stays = (link) =>
    !ids.has(link.from) && !ids.has(link.to) && !(keys.size && keys.has(linkKey(link)));
  const without = (byId) => Object.fromEntries(Object.entries(byId).filter(([id]) => !ids.has(id)));
  const next = {
    ...withNames(scenario(), (id) => (ids.has(id) ? undefined : id)),
    patches: scenario().patches.filter((patch) => !ids.has(patch.id)),
    links: scenario().links.filter(stays),
  };
  const lost = rowCount(scenario()) - rowCount(next);
  setScenario(next, null, byPatch(without));
  if (lost)
    notify(
      plural(
        "{count} row of counts or releases was deleted too. Undo brings it back.",
        "{count} rows of counts or releases were deleted too. Undo brings them back.",
        lost,
      ),
      { error: true },
    ).classList.add("lasting");
}

const joins = (link, from, to) =>
  (link.from === from && link.to === to) || (link.two_way && link.from === to && link.to === from);
export const isLinked = (from, to) => scenario().links.some((link) => joins(link, from, to));

/** Draws a link. Over an existing one, it changes that link's direction and keeps its rate. */
export function addLink(from, to, twoWay) {
  const { links } = scenario();
  const forth = links.find((link) => joins(link, from, to));
  const back = links.find((link) => joins(link, to, from));
  if (forth && (twoWay ? back : !forth.two_way)) {
    notify(msg("{from} and {to} are already linked.", { from, to }));
    return linkKey(forth);
  }
  const old = forth ?? (twoWay ? back : undefined);
  const link = setIn(
    { ...old, from, to, rate: old?.rate ?? settings.usualRate },
    ["two_way"],
    twoWay || undefined,
  );
  setScenario({
    ...scenario(),
    links: old ? links.map((other) => (other === old ? link : other)) : [...links, link],
  });
  return linkKey(link);
}

function changeLinks(keys, change, gesture) {
  const [chosen, renamed, taken] = [new Set(keys), new Map(), new Set()];
  const ids = new Set(scenario().patches.map((patch) => patch.id));
  const links = scenario().links.map((old) => {
    const link = chosen.has(linkKey(old)) ? change(old) : old;
    if (link !== old) renamed.set(linkKey(old), linkKey(link));
    for (const end of [link.from, link.to])
      if (!ids.has(end)) throw new Error(msg("There is no patch called {name}.", { name: end }));
    if (link.from === link.to) throw new Error(msg("A link must join two different patches."));
    for (const way of link.two_way ? [link, { from: link.to, to: link.from }] : [link]) {
      if (taken.has(linkKey(way)))
        throw new Error(
          msg("Another link already goes from {from} to {to}. Delete it first.", way),
        );
      taken.add(linkKey(way));
    }
    return link;
  });
  const { selection } = state.ui;
  setScenario({ ...scenario(), links }, gesture);
  setUi({
    selection: { ...selection, links: selection.links.map((key) => renamed.get(key) ?? key) },
  });
}

export function setInLinks(keys, key, value, gesture) {
  changeLinks(keys, (link) => setIn(link, [key], value === false ? undefined : value), gesture);
}

export function reverseLinks(keys) {
  changeLinks(keys, (link) => ({ ...link, from: link.to, to: link.from }));
}

action("delete", () => attempt(() => remove(state.ui.selection)));
action("delete-patches", () => attempt(() => remove({ patches: state.ui.selection.patches })));
action("delete-links", () => remove({ links: state.ui.selection.links }));
action("deselect", () => setUi({ selection: NOTHING }));
action("reverse", () => attempt(() => reverseLinks(state.ui.selection.links)));
