// Keeps Cytoscape's elements and selection in step with the work.

import { metresOf } from "../positions.js";
import { setUi, state, watch } from "../state.js";
import { backdropCorners } from "./backdrop.js";
import { linkLooks, patchLooks } from "./look.js";
import { restyle } from "./style.js";
import { cy, fit, toModel } from "./view.js";

// No patch's id can start so, as a scenario's text holds no lone surrogate.
const EDGE = "\ud800";

let drawing = false;
let shownWork = null;

function reconcile(existing, wanted) {
  const ids = new Set(wanted.map(({ data }) => data.id));
  existing.filter((element) => !ids.has(element.id())).remove();
  const fresh = [];
  for (const spec of wanted) {
    const element = cy.getElementById(spec.data.id);
    if (element.empty()) {
      fresh.push(spec);
      continue;
    }
    if (
      Object.entries(spec.data).some(
        ([key, value]) => key !== "label" && element.data(key) !== value,
      )
    ) {
      const { id, source, target, label, ...data } = spec.data;
      element.data(data);
    }
    if (element.classes().join(" ") !== spec.classes) element.classes(spec.classes);
    if (spec.position && !element.grabbed()) element.position(spec.position);
  }
  cy.add(fresh);
}

/** Draws the work as `ui` says, which need not be the page's own. */
export function draw(work, ui) {
  const { looks, drawn, total } = linkLooks(work, ui);
  const nodes = patchLooks(work, ui).map(({ classes, ...data }, i) => ({
    data: { ...data, label: "" },
    classes,
    position: toModel(metresOf(work.scenario.patches[i])),
  }));
  const edges = looks.map(({ classes, ...data }) => ({
    data: { ...data, id: EDGE + data.key },
    classes,
  }));
  const chosen = new Set([...ui.selection.patches, ...ui.selection.links.map((key) => EDGE + key)]);
  const locked = cy.autounselectify();
  drawing = true;
  cy.batch(() => {
    reconcile(cy.nodes(), nodes);
    reconcile(cy.edges(), edges);
    cy.autounselectify(false);
    cy.elements(":selected")
      .filter((element) => !chosen.has(element.id()))
      .unselect();
    chosen.forEach((id) => cy.getElementById(id).select());
    cy.autounselectify(locked);
  });
  drawing = false;
  if (work.id === shownWork) restyle();
  else cy.emit("wantfit");
  shownWork = work.id;
  return { drawn, total };
}

cy.on("wantfit", async (event, withMap) => fit(await backdropCorners(withMap)));

watch(
  (work, ui) => [
    work.id,
    work.scenario,
    ui.result,
    ui.preview,
    ui.colour,
    ui.limiting,
    ui.selection,
    ui.carried,
    ui.frame,
    ui.scale,
  ],
  (work, ui) => {
    const { drawn, total } = draw(work, ui);
    const thinned = drawn < total ? `${drawn} ${total}` : "";
    if (thinned !== ui.thinned) setUi({ thinned });
  },
);

let reading = false;
cy.on("select unselect", () => {
  if (drawing || reading) return;
  reading = true;
  queueMicrotask(() => {
    reading = false;
    const selection = {
      patches: cy.nodes(":selected").map((node) => node.id()),
      links: cy.edges(":selected").map((edge) => edge.data("key")),
    };
    if (JSON.stringify(selection) !== JSON.stringify(state.ui.selection)) setUi({ selection });
  });
});
