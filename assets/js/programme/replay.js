// Replays the programme on the map, and keeps the dated chart in step with it and with the selection.

import { action, el } from "../dom.js";
import { showPlot } from "../results/lazy-plots.js";
import { lookUp, setUi } from "../state.js";
import { msg } from "../language/text.js";
import { currentUi, element, watchWork } from "../scenario/work.js";

const PLAY_MS = 10_000;

const slider = el("input", {
  type: "range",
  min: 0,
  value: 0,
  "aria-label": msg("Day of the replay"),
  oninput: () => (stop(), setUi({ frame: Number(slider.value) })),
});
const play = /** @type {HTMLElement} */ (element("replay").firstElementChild);
play.after(slider);

/** @type {ReturnType<typeof setInterval> | undefined} */
let timer;

function stop() {
  timer = void clearInterval(timer);
  play.setAttribute("aria-pressed", "false");
}

action("play", () => {
  if (timer) return stop();
  const last = Number(slider.max);
  if (!(currentUi().frame < last)) setUi({ frame: 0 });
  play.setAttribute("aria-pressed", "true");
  timer = setInterval(() => {
    if (currentUi().frame >= last) stop();
    else setUi({ frame: currentUi().frame + 1 });
  }, PLAY_MS / last);
});

function end() {
  stop();
  if (currentUi().frame !== undefined) setUi({ frame: undefined });
}

action("end-replay", end);
watchWork((work, ui) => [ui.carried, ui.colour, ui.preview], end);

watchWork(
  (work, ui) => [ui.carried, ui.frame],
  (work, { carried, frame }) => {
    const titles = carried?.replay?.titles ?? [];
    element("replay").hidden = !titles.length;
    element("replay").classList.toggle("running", frame !== undefined);
    Object.assign(slider, { max: titles.length - 1, value: frame ?? 0 });
    element("replay-date").textContent = titles[frame] ?? "";
    slider.setAttribute("aria-valuetext", titles[frame ?? 0] ?? "");
  },
);

/** The chart, with the line of the selected patch and a mark on the replay's day. @param {any} ui */
function annotated({ carried: { chart, replay }, selection, frame, band = [] }) {
  const [data, shapes, annotations] = [
    [...band, ...chart.data],
    chart.layout.shapes,
    chart.layout.annotations,
  ].map((parts) => [...parts]);
  const [id] = selection.patches;
  const values = selection.patches.length === 1 && lookUp(replay.lines ?? replay.left, id);
  if (values) {
    // Plotly reads a subset of HTML in names.
    const name = id.slice(0, 40).replaceAll("&", "&amp;").replaceAll("<", "&lt;");
    const line = { color: replay.colour, width: 2, dash: "dot" };
    data.push({ mode: "lines", name, x: replay.at, y: values, line, yhoverformat: ",.3~r" });
    const corner = { xref: "paper", yref: "paper", x: 0.5, y: 0.98, showarrow: false };
    annotations.push({ ...corner, text: `┅ ${name}`, font: { color: replay.colour } });
  }
  const day = replay.at[frame];
  if (day !== undefined)
    shapes.push({
      type: "line",
      x0: day,
      x1: day,
      yref: "paper",
      y0: 0,
      y1: 1,
      line: { width: 2 },
    });
  return { data, layout: { ...chart.layout, shapes, annotations } };
}

let waiting = 0;

watchWork(
  (work, ui) => [ui.carried, ui.selection.patches.join(), ui.frame, ui.tab, ui.band],
  () => {
    // A dragged slider moves faster than a plot is drawn.
    clearTimeout(waiting);
    const draw = () => {
      const ui = currentUi();
      if (!ui.carried?.chart) showPlot("course", null);
      else if (ui.tab === "plan") showPlot("course", annotated(ui));
    };
    waiting = window.setTimeout(draw, currentUi().frame === undefined ? 0 : 30);
  },
);
