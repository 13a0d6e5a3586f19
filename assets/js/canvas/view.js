// The Cytoscape instance, and the mapping between metres, its model and the screen.

import { action, byId, settings } from "../dom.js";
import { bounds, hasPosition, metresOf } from "../positions.js";
import { readable } from "../numbers.js";
import { state } from "../state.js";
import { landOf } from "./land.js";

export const stage = byId("stage");
// A private attribute, which is why dash-cytoscape's version is pinned.
export const cy = byId("network")._cyreg.cy;

// The component's own listeners copy each gesture into Dash's props and back, undoing later edits.
cy.off("tap mouseover mouseout select unselect add remove dragfree tapstart resize viewport");
const ZOOMS = [0.05, 400];
cy.minZoom(ZOOMS[0]);
cy.maxZoom(ZOOMS[1]);

// Clear of the hint above, and of the scale bar and buttons below.
const MARGINS = [56, 88];
const WIDEST_SPACING = 190;

// Chosen at each fit so that the zoom is then 1: Cytoscape draws poorly at extreme scales.
let origin = { x: 0, y: 0, unit: 1 };
let fitted = true;

export const toModel = ({ x, y }) => ({
  x: (x - origin.x) / origin.unit,
  y: (origin.y - y) / origin.unit,
});
export const toMetres = ({ x, y }) => ({
  x: origin.x + x * origin.unit,
  y: origin.y - y * origin.unit,
});
export const metresPerPixel = () => origin.unit / cy.zoom();
export const screenToMetres = ({ x, y }) =>
  toMetres({ x: (x - cy.pan().x) / cy.zoom(), y: (y - cy.pan().y) / cy.zoom() });

export function metresToScreen(metres) {
  const { x, y } = toModel(metres);
  return { x: x * cy.zoom() + cy.pan().x, y: y * cy.zoom() + cy.pan().y };
}

/** Where a pointer event is on the stage. */
export function pointOf(event) {
  const { left, top } = stage.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

/** All patches, unless those that need not be cleared lie so far off that the rest would be a blot. */
function worthShowing(patches) {
  const cleared = patches.filter((patch) => patch.protected !== false);
  if (cleared.length < 2 || cleared.length === patches.length) return patches;
  const [whole, core] = [patches, cleared].map((some) => {
    const { width, height } = bounds(some.map(metresOf));
    return Math.max(width, height);
  });
  return whole > 3 * core && !landOf(state.work.scenario).side ? cleared : patches;
}

/** Two opposite corners of the box around each outline. */
export const outlineCorners = (patches) =>
  patches
    .filter((patch) => landOf(state.work.scenario).shapes.has(patch.id))
    .flatMap((patch) => {
      const { x, y } = metresOf(patch);
      const rings = landOf(state.work.scenario).shapes.get(patch.id);
      const box = bounds(rings.flat().map(([east, north]) => ({ x: east, y: north })));
      return [
        { x: x + box.left, y: y + box.bottom },
        { x: x + box.right, y: y + box.top },
      ];
    });

/** Brings the patches, and these further points, into view with true proportions. */
export function fit(extra = []) {
  const { patches } = state.work.scenario;
  const shown = worthShowing(patches);
  const corners = outlineCorners(shown);
  const points = [...shown.map(metresOf), ...corners, ...extra];
  const box = bounds(points.length ? points : [{ x: 0, y: 0 }]);
  cy.resize();
  const room = [cy.width(), cy.height()].map((size, i) =>
    Math.max(
      size -
        2 *
          (extra.length
            ? 8
            : MARGINS[i] * (corners.length ? 0.42 : patches.length > 20 ? 0.55 : 1)),
      50,
    ),
  );
  const tight = Math.max(box.width / room[0], box.height / room[1]);
  // A few patches need not be flung to the corners: leave room to draw more.
  const roomy =
    extra.length || corners.length
      ? 0
      : Math.max(box.width, box.height) / (WIDEST_SPACING * Math.max(patches.length - 1, 1));
  const centre = { x: box.left + box.width / 2, y: box.bottom + box.height / 2 };
  show(
    { ...centre, unit: Math.max(tight, roomy) || 1 },
    { zoom: 1, pan: { x: cy.width() / 2, y: cy.height() / 2 - (corners.length ? 4 : 10) } },
  );
  fitted = true;
}

function show(newOrigin, viewport) {
  origin = newOrigin;
  const [min, max] = ZOOMS.map((zoom) => zoom / (origin.zoomed ?? 1));
  cy.zoomRange({ min, max });
  cy.batch(() =>
    state.work.scenario.patches.forEach((patch) =>
      cy.getElementById(patch.id).position(toModel(metresOf(patch))),
    ),
  );
  cy.viewport(viewport);
  cy.emit("refit");
}

/** What `read` finds with everything fitted into view. The user's own view is then put back. */
export function whileFitted(read) {
  const [before, wasFitted, viewport] = [origin, fitted, { zoom: cy.zoom(), pan: { ...cy.pan() } }];
  fit();
  const found = read();
  show(before, viewport);
  fitted = wasFitted;
  return found;
}

/** A place in view that no patch is near. */
export function freeSpot() {
  const taken = cy.nodes().map((node) => node.renderedPosition());
  const clearance = (spot) =>
    Math.min(150, ...taken.map(({ x, y }) => Math.hypot(x - spot.x, y - spot.y)));
  const shares = [0.5, 0.32, 0.68, 0.14, 0.86];
  const spots = shares.flatMap((down) =>
    shares.map((across) => ({ x: across * cy.width(), y: down * cy.height() })),
  );
  return screenToMetres(
    spots.reduce((best, spot) => (clearance(spot) > clearance(best) ? spot : best)),
  );
}

/** A round distance and its length on screen, or null where positions mean nothing. */
export function scaleBar() {
  const { patches, backdrop } = state.work.scenario;
  if (!backdrop && !patches.some(hasPosition)) return null;
  const most = 110 * metresPerPixel();
  const power = 10 ** Math.floor(Math.log10(most));
  const metres = [5, 2, 1].map((step) => step * power).find((value) => value <= most);
  const kilometres = metres / settings.metresIn.kilometre;
  return {
    pixels: metres / metresPerPixel(),
    text: kilometres >= 1 ? `${readable(kilometres)} km` : `${readable(metres)} m`,
  };
}

cy.on("viewport refit", () => {
  const bar = scaleBar();
  Object.assign(byId("scale-bar"), { hidden: !bar, textContent: bar?.text ?? "" }).style.width =
    `${bar?.pixels ?? 0}px`;
});
cy.on("dragpan scrollzoom pinchzoom", () => (fitted = false));

// Far from a zoom of 1, Cytoscape garbles its labels. So the same view is given a new unit.
let resting = null;
cy.on("zoom", () => {
  clearTimeout(resting);
  resting = setTimeout(() => {
    if (Math.abs(Math.log2(cy.zoom())) < 3 || cy.nodes(":grabbed").nonempty()) return;
    const zoomed = (origin.zoomed ?? 1) * cy.zoom();
    show(
      { ...screenToMetres({ x: 0, y: 0 }), unit: metresPerPixel(), zoomed },
      { zoom: 1, pan: { x: 0, y: 0 } },
    );
  }, 200);
});

/** Stops refitting on resize, so that the drawing stays put under the user's hand. */
export const holdStill = () => (fitted = false);

let size = null;
new ResizeObserver(([{ contentRect }]) => {
  const before = size;
  size = contentRect;
  if (!state.work || !size.width) return;
  const reshaped = before && Math.abs(before.width - size.width) > 40;
  if (fitted || reshaped) cy.emit("wantfit");
  else cy.resize();
}).observe(stage);

action("fit", () => cy.emit("wantfit"));
action("zoom", (factor) => {
  fitted = false;
  cy.zoom({
    level: cy.zoom() * factor,
    renderedPosition: { x: cy.width() / 2, y: cy.height() / 2 },
  });
});
