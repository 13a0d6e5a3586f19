// A document as the server words it, with the images that only the page can draw.

import { networkImage } from "../canvas/image.js";
import { awaited, fillSlot, saveBlob } from "../dom.js";

/**
 * @param {{ html: string, figures?: Record<string, any> }} document
 * @returns {Promise<Document>}
 */
export async function illustrated({ html, figures = {} }) {
  // Dash loads Plotly with the first plot.
  if (Object.keys(figures).length && !window.Plotly) {
    fillSlot("duration-days");
    await awaited(() => window.Plotly);
  }
  const page = new DOMParser().parseFromString(html, "text/html");
  for (const image of page.querySelectorAll("img")) {
    const figure = figures[image.dataset.image ?? ""];
    image.src = await (figure
      ? window.Plotly.toImage(figure, {
          format: "svg",
          width: 720,
          height: figure.layout.height ?? 300,
        })
      : networkImage(true));
  }
  return page;
}

/** @type {(name: string, page: Document) => void} */
export const savePage = (name, page) =>
  saveBlob(name, `<!DOCTYPE html>\n${page.documentElement.outerHTML}`);
