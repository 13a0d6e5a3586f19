// The host's base map, under positions in degrees.
//
// Tile providers ask for their credit, for a referrer, and that nothing is fetched in bulk. So only
// the tiles in view are asked for, once the view is at rest, and only after the user turns it on.

import { el, settings } from "../dom.js";
import { metresOf } from "../positions.js";
import { msg } from "../language/text.js";
import { currentWork, element, watchWork } from "../scenario/work.js";
import { tileAddress, tilesFor } from "./tiles.js";
import { cy, metresPerPixel, metresToScreen } from "./view.js";

const REST_MS = 200;
const PER_DEGREE = settings.metresIn.degree;

/** @type {{ url: string, credit: string, creditUrl: string, maxZoom: number } | null} */
const provider = JSON.parse(element("base-map-settings").textContent ?? "null");

const layer = el("div", { id: "base-map" });
const box = el("input", { type: "checkbox", onchange: refresh });
const hint = msg("Fetches map tiles from the host's provider, which then sees where you look.");
const toggle = el("label", { id: "base-map-toggle", title: hint }, box, msg("Base map"));
const trouble = el("span", { role: "status" });
const credit = el("p", { id: "base-map-credit", hidden: true }, trouble);

/** @type {Map<string, { image: HTMLImageElement, tile: import("./tiles.js").Tile }>} */
const shown = new Map();
/** @type {ReturnType<typeof setTimeout> | undefined} */
let timer;

/** @returns {{ lon: number, lat: number } | undefined} */
const anchor = () =>
  currentWork()?.scenario.patches.find((/** @type {object} */ patch) => "lon" in patch);

/** The stage is even in degrees. Longitudes run on from the anchor's, across the 180° meridian. */
function frame() {
  const { lon, lat } = anchor() ?? { lon: 0, lat: 0 };
  const [here, beside] = [lon, lon + 0.001].map((at) => metresOf({ lon: at, lat }));
  const { x, y } = metresToScreen(here);
  const across = (beside.x - here.x) / 0.001 / metresPerPixel();
  const down = PER_DEGREE / metresPerPixel();
  const [west, north] = [lon - x / across, lat + y / down];
  const [east, south] = [west + cy.width() / across, north - cy.height() / down];
  return { west, east, south, north, across, down };
}

function place() {
  const view = frame();
  for (const { image, tile } of shown.values()) {
    // Whole pixels leave no seam between tiles.
    const [left, right] = [tile.box.west, tile.box.east].map((lon) =>
      Math.round((lon - view.west) * view.across),
    );
    const [top, bottom] = [tile.box.north, tile.box.south].map((lat) =>
      Math.round((view.north - lat) * view.down),
    );
    image.style.cssText = `left:${left}px;top:${top}px;width:${right - left}px;height:${bottom - top}px`;
  }
}

/** Once the wanted tiles have come or failed, drops those that stood in for them. */
function tidy() {
  const images = [...shown.values()].map(({ image }) => image);
  const wanted = images.filter((image) => !image.dataset.old);
  if (!wanted.every((image) => image.complete)) return;
  for (const [key, { image }] of shown) {
    if (!image.dataset.old) continue;
    image.remove();
    shown.delete(key);
  }
  const failed = wanted.length > 0 && wanted.every((image) => !image.naturalWidth);
  trouble.textContent = failed
    ? msg("The base map could not be loaded. The plan is not affected.")
    : "";
}

function refresh() {
  clearTimeout(timer);
  toggle.hidden = !anchor();
  credit.hidden = !(box.checked && anchor());
  const tiles = provider && !credit.hidden ? tilesFor(frame(), cy.width(), provider.maxZoom) : [];
  for (const { image } of shown.values()) image.dataset.old = "yes";
  for (const tile of tiles) {
    const key = `${tile.z} ${tile.box.west} ${tile.y}`;
    const image = shown.get(key)?.image ?? fetched(tile);
    delete image.dataset.old;
    shown.set(key, { image, tile });
    layer.append(image);
  }
  place();
  tidy();
}

/** @param {import("./tiles.js").Tile} tile */
function fetched(tile) {
  const image = el("img", {
    alt: "",
    draggable: false,
    // The server's name alone: the page's full address can hold a whole scenario.
    referrerPolicy: "origin",
    onload: tidy,
    onerror: () => {
      image.hidden = true;
      tidy();
    },
  });
  image.src = tileAddress(provider?.url ?? "", tile);
  return image;
}

if (provider) {
  const link = { href: provider.creditUrl, target: "_blank", rel: "noopener" };
  credit.append(
    el(provider.creditUrl ? "a" : "span", provider.creditUrl ? link : {}, provider.credit),
  );
  element("stage").prepend(layer);
  element("stage").append(toggle, credit);
  cy.on("viewport refit", () => {
    if (!box.checked) return;
    place();
    clearTimeout(timer);
    timer = setTimeout(refresh, REST_MS);
  });
  watchWork(
    (work) => [work.id, Boolean(anchor())],
    () => {
      // Other work is another place, which its user may not want a provider to learn of.
      box.checked = false;
      refresh();
    },
  );
}
