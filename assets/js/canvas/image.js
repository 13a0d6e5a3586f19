// The network as one image, with its map, scale bar and legend.

import { el, loadImage, settings } from "../dom.js";
import { NOTHING, state } from "../state.js";
import { backdropBox, picture } from "./backdrop.js";
import { draw } from "./draw.js";
import { legendEntries } from "./legend.js";
import { OVER_A_MAP, outlinesInView, paintOutlines } from "./outlines.js";
import { whilePrinting } from "./style.js";
import { cy, metresToScreen, outlineCorners, scaleBar, whileFitted } from "./view.js";

const { colours, ramp } = settings;
const SHARPNESS = 2;
const LINE = 20;

function drawSymbol(context, symbol, x, y) {
  const shades = { ramp, greens: settings.releaseRamp }[symbol];
  if (shades) {
    const step = 18 / shades.length;
    for (const [i, fillStyle] of shades.entries())
      Object.assign(context, { fillStyle }).fillRect(x - 9 + step * i, y - 6, step, 12);
    return;
  }
  const corners = { forbidden: 8, trapped: 4, core: 4 }[symbol] ?? 32;
  context.beginPath();
  for (let i = 0; i < corners; i += 1) {
    const turn = (2 * Math.PI * (i + 0.5)) / corners;
    context.lineTo(x + 7 * Math.cos(turn), y + 7 * Math.sin(turn));
  }
  context.closePath();
  Object.assign(context, {
    fillStyle: colours[symbol] ?? "#fff",
    strokeStyle: colours[`${symbol}Edge`] ?? colours.ink,
    lineWidth: 1.5,
  });
  context.fill();
  context.stroke();
}

/** A PNG data URL of the whole network: as it is shown, or else with its releases. */
export async function networkImage(ofReleases = false) {
  const own = ofReleases
    ? { colour: "role", preview: null, frame: undefined, limiting: false }
    : {};
  const ui = { ...state.ui, ...own, selection: NOTHING };
  draw(state.work, ui);
  const [drawing, box, bar, extent, outlines, corners] = whilePrinting(() =>
    whileFitted(() => [
      cy.png({ scale: SHARPNESS }),
      backdropBox(),
      scaleBar(),
      cy.elements().renderedBoundingBox(),
      outlinesInView(),
      outlineCorners(state.work.scenario.patches).map((corner) => metresToScreen(corner)),
    ]),
  );
  const [xs, ys] = ["x", "y"].map((axis) => [
    ...[extent[`${axis}1`], extent[`${axis}2`]],
    ...corners.map((corner) => corner[axis]),
  ]);
  const [fullWidth, fullHeight] = [cy.width(), cy.height()];
  const width = Math.min(Math.max(Math.max(...xs) - Math.min(...xs) + 24, 400), fullWidth);
  const left = (Math.max(...xs) + Math.min(...xs) - width) / 2;
  const top = Math.max(Math.min(...ys) - 12, 0);
  const height = Math.min(Math.max(...ys) + 32, fullHeight) - top;
  draw(state.work, state.ui);

  const canvas = el("canvas");
  const context = canvas.getContext("2d");
  const font = `12px ${settings.font}`;
  context.font = font;
  let [x, y] = [12, height + LINE / 2];
  const entries = legendEntries(ui).map(([symbol, text]) => {
    const length = context.measureText(text).width + (symbol ? 36 : 16);
    if (x > 12 && x + length > width) [x, y] = [12, y + LINE];
    x += length;
    return { symbol, text, x: x - length, y };
  });
  Object.assign(canvas, { width: width * SHARPNESS, height: (y + LINE) * SHARPNESS });
  context.scale(SHARPNESS, SHARPNESS);
  Object.assign(context, { font, textBaseline: "middle", fillStyle: "#fff" });
  context.fillRect(0, 0, canvas.width, canvas.height);
  if (box) {
    context.globalAlpha = box.opacity;
    context.drawImage(picture, box.x - left, box.y - top, box.width, box.height);
    context.globalAlpha = 1;
    context.fillRect(0, height, width, canvas.height);
  }
  const land = el("canvas", { width: width * SHARPNESS, height: height * SHARPNESS });
  land
    .getContext("2d")
    .setTransform(SHARPNESS, 0, 0, SHARPNESS, -left * SHARPNESS, -top * SHARPNESS);
  paintOutlines(land.getContext("2d"), outlines);
  context.globalAlpha = box ? OVER_A_MAP : 1;
  context.drawImage(land, 0, 0, width, height);
  context.globalAlpha = 1;
  context.drawImage(await loadImage(drawing), -left, -top, fullWidth, fullHeight);
  context.fillStyle = colours.ink;
  if (bar) {
    context.fillRect(12, height - 12, bar.pixels, 2);
    context.fillText(bar.text, bar.pixels + 18, height - 11);
  }
  for (const entry of entries) {
    if (entry.symbol) drawSymbol(context, entry.symbol, entry.x + 7, entry.y);
    context.fillStyle = colours.ink;
    context.fillText(entry.text, entry.x + (entry.symbol ? 20 : 0), entry.y);
  }
  return canvas.toDataURL("image/png");
}
