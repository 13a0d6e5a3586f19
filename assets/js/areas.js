// Keeps each area of results in step with the work: runs its task, and marks it while out of date.

import { all, button, byId, el } from "./dom.js";
import { showPlot } from "./results/lazy-plots.js";
import { getIn, state, watch } from "./state.js";
import { fill } from "./results/still.js";
import { ask, progressBar } from "./tasks.js";
import { msg } from "./language/text.js";
import { stamp } from "./track/records.js";

// Lets a run of quick edits settle before the slower areas start.
const SETTLE_MS = 120;
// A quick answer then causes no flicker, and does not wait for the browser to restyle every plot.
const FADE_AFTER_MS = 200;

const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

const networks = new WeakMap();

/** A scenario's JSON without what no result depends on, so that such edits ask for nothing. */
function networkJson(scenario) {
  if (!networks.has(scenario)) {
    const {
      name,
      description,
      backdrop,
      records,
      programme,
      origins,
      positions_locked,
      ...network
    } = scenario;
    if (!network.kernel && !network.flight_distance)
      network.patches = network.patches.map(({ x, y, lon, lat, ...rest }) => rest);
    networks.set(scenario, JSON.stringify(network));
  }
  return networks.get(scenario);
}

class Area {
  constructor(element) {
    Object.assign(this, JSON.parse(element.dataset.area));
    this.element = element;
    this.status = element.querySelector(".status");
    this.tab = element.closest("[role=tabpanel]")?.id.replace("panel-", "");
    this.onData = () => {};
    this.applies = () => true;
    this.scenarioOf = (work) => work.scenario;
    this.asked = null;
  }

  /** What the task needs besides the scenario in the Store. */
  settings(work) {
    const parts = this.sends.map((path) => path.split(".")).filter(([root]) => root !== "scenario");
    const found = Object.fromEntries(parts.map((keys) => [keys.at(-1), getIn(work, keys) ?? {}]));
    if (found.records) found.records = work.scenario.records ?? null;
    if (found.pins) found.pins = found.pins.map(({ name, scenario }) => ({ name, scenario }));
    if (this.scenarioOf(work) === work.scenario) return found;
    const { backdrop, records, ...scenario } = this.scenarioOf(work);
    return { ...found, scenario };
  }

  /** A text that changes just when the result would. */
  request(work) {
    const parts = this.sends.map((path) =>
      path === "pins"
        ? work.pins.map(
            (pin) => pin.name + networkJson(pin.scenario) + JSON.stringify(pin.scenario.programme),
          )
        : path === "records"
          ? stamp(work.scenario.records)
          : JSON.stringify(getIn(work, path.split("."))),
    );
    return `${networkJson(this.scenarioOf(work))}${parts}`;
  }

  sync(work, ui) {
    const size = work.scenario.patches.length;
    const applies = size > 0 && this.applies(work);
    const request =
      applies && (!this.tab || this.tab === ui.tab || this.controller)
        ? this.request(work)
        : undefined;
    if (applies && (request === undefined || request === this.asked)) return;
    if (!applies && this.element.dataset.phase === "void") return;
    this.stop();
    this.asked = null;
    if (!applies) return this.mark("void");
    this.mark(this.workId === work.id && this.hasResult ? "stale" : "waiting");
    if (this.tab && this.tab !== ui.tab) return undefined;
    if (!this.startsUnasked())
      return this.offer(
        this.hasResult && this.workId === work.id ? msg("Out of date.") : "",
        this.run,
      );
    this.asked = request;
    const justAsked = performance.now() - this.startedAt < SETTLE_MS;
    if (this === areas.plan && !justAsked) this.start();
    else this.timer = setTimeout(() => this.startInTurn(), SETTLE_MS);
    return undefined;
  }

  async startInTurn() {
    const { timer } = this;
    await whenSolved(this.after);
    if (this.timer === timer) this.start();
  }

  isWorking() {
    return Boolean(this.timer || this.controller);
  }

  isOnOffer() {
    return Boolean(this.status.querySelector(".offer"));
  }

  startsUnasked() {
    const { patches, target } = state.work.scenario;
    // A target's plans take many times the work.
    return patches.length * (target && this.tab ? 3 : 1) <= (this.autoUpTo ?? Infinity);
  }

  stop() {
    clearTimeout(this.timer);
    this.timer = null;
    this.controller?.abort("superseded");
    this.controller = null;
    this.status.replaceChildren();
  }

  /** The phase is one of void, waiting, stale, partial, fresh and failed. */
  mark(phase) {
    this.element.dataset.phase = phase;
    this.element.setAttribute("aria-busy", ["waiting", "stale"].includes(phase));
    if (phase === "stale") this.fading ??= setTimeout(() => this.fade(true), FADE_AFTER_MS);
    else if (this.fading) this.fade(false);
    if (["void", "failed", "waiting"].includes(phase)) {
      this.hasResult = false;
      this.onData(null, phase);
    }
  }

  fade(on) {
    if (!on) this.fading = clearTimeout(this.fading);
    this.element.classList.toggle("stale", on);
    this.element.querySelector(".content").inert = Boolean(this.tab) && on;
    const stale = [areas.plan, areas.programme].some(({ element }) => element.matches(".stale"));
    for (const id of ["network", "outlines", "plan-body", "caveats"])
      byId(id).classList.toggle("stale", stale);
  }

  offer(message, label, kind = "note") {
    const start = button(label, () => this.start(), { className: message ? "" : "primary" });
    this.status.replaceChildren(
      el(
        "div",
        { className: `offer ${kind}`, role: kind === "error" ? "alert" : "status" },
        message && el("span", {}, message),
        start,
      ),
    );
  }

  start() {
    this.working = this.work();
  }

  async work() {
    this.stop();
    this.asked = this.request(state.work);
    this.startedAt = performance.now();
    // A partial answer may bring the text first, and the old plots must not pass for its own.
    for (const figure of all("figure", this.element)) figure.classList.add("behind");
    const controller = (this.controller = new AbortController());
    const progress = progressBar(controller, (bar) => this.status.replaceChildren(bar));
    const onEvent = (event) =>
      event.partial ? this.show(event.partial, "partial") : progress.update(event);
    try {
      const request = { ...this.settings(state.work), solved: solvedSoFar(this.after) };
      const result = await ask(this.task, request, controller.signal, onEvent);
      controller.signal.throwIfAborted();
      this.status.replaceChildren();
      this.show(result, "fresh");
    } catch (error) {
      if (controller.signal.reason === "superseded") return;
      if (this.element.dataset.phase !== "partial") this.mark("failed");
      if (controller.signal.aborted) this.offer(msg("Cancelled."), msg("Start again"));
      else this.offer(error.message, msg("Try again"), "error");
    } finally {
      progress.stop();
      if (this.controller === controller) this.controller = null;
    }
  }

  show({ props = {}, figures = {}, data, solved }, phase) {
    for (const [id, { children }] of Object.entries(props)) fill(id, children);
    for (const [id, figure] of Object.entries(figures)) showPlot(id, figure);
    this.mark(phase);
    this.hasResult = true;
    this.workId = state.work.id;
    this.solved = solved;
    const results = Object.entries(solved ?? {}).map(([key, text]) => [key, JSON.parse(text)]);
    this.onData(solved ? { ...data, ...Object.fromEntries(results) } : data, phase);
  }
}

export const areas = Object.fromEntries(
  all("[data-area]")
    .map((element) => new Area(element))
    .map((area) => [area.task, area]),
);

/** Resolves once none of these areas is about to work, or at work. */
export async function whenSolved(names = ["plan", "programme", "outlook", "doubts"]) {
  for (let busy; (busy = names.map((name) => areas[name]).find((area) => area.isWorking()));)
    await (busy.controller ? busy.working : pause(10));
}

/** What these areas have solved for the work as it is now. components/tasks/solved.py takes it. */
export function solvedSoFar(names = Object.keys(areas)) {
  const holds = (area) =>
    ["fresh", "partial"].includes(area.element.dataset.phase) &&
    area.asked === area.request(state.work);
  return Object.assign({}, ...names.map((name) => holds(areas[name]) && areas[name].solved));
}

watch(
  (work, ui) => [
    work,
    ui.tab,
    ui.planPhase,
    ui.daily,
    Boolean(ui.carried?.programme.least_weekly),
    Boolean(ui.carried?.programme.release_count),
  ],
  (work, ui) => Object.values(areas).forEach((area) => area.sync(work, ui)),
);

/** Calls `react` with the point of this plot that the user clicks. */
export function onPlotClick(id, react) {
  const figure = document.querySelector(`[data-plot="${id}"]`);
  // Dash makes the plot's own element late, and may make it anew.
  figure.addEventListener("pointerover", () => {
    const plot = figure.querySelector(".js-plotly-plot");
    if (!plot?.on || plot.sitClicks) return;
    plot.sitClicks = true;
    plot.on("plotly_click", ({ points }) => react(points[0]));
  });
}
