// Small helpers for the page. Text only ever enters it as text, never as markup.

import { msg } from "./language/text.js";

export const byId = (id) => document.getElementById(id);
export const all = (selector, root = document) => [...root.querySelectorAll(selector)];
export const settings = JSON.parse(byId("page").dataset.settings);

/** An element. `props` with a hyphen are attributes; the others are properties. */
export function el(tag, props = {}, ...children) {
  const node = document.createElement(tag);
  for (const [key, value] of Object.entries(props)) {
    if (key.includes("-") || key === "role") node.setAttribute(key, value);
    else node[key] = value;
  }
  node.append(...children.flat().filter((child) => child || child === 0));
  return node;
}

export const button = (label, onclick, props = {}) =>
  el("button", { type: "button", onclick, ...props }, label);

/** Sets props on the Dash component of a slot, making the component if this is the first time. */
export function fillSlot(id, props = {}) {
  const slot = byId(`${id}-slot`);
  const component = JSON.parse(slot.dataset.slot);
  if (slot.filled) window.dash_clientside.set_props(id, props);
  else
    window.dash_clientside.set_props(slot.id, {
      children: { ...component, props: { ...component.props, ...props } },
    });
  slot.filled = true;
}

/** The first true value of `find`, for things that Dash loads late. */
export async function awaited(find) {
  while (!find()) await new Promise((resolve) => setTimeout(resolve, 15));
  return find();
}

const actions = new Map();

/** Gives life to the buttons whose `data-action` is `name`. */
export const action = (name, handler) => actions.set(name, handler);
export const act = (name, value) => actions.get(name)(value);

document.addEventListener("click", (event) => {
  const source = event.target.closest("[data-action]");
  if (source) act(source.dataset.action, JSON.parse(source.dataset.value ?? "null"));
});

/** A passing message. An error stays until it is dismissed or another takes its place. */
export function notify(text, { error = false, offer = null, lasting = error } = {}) {
  const close = button("", () => notice.remove(), {
    className: "icon icon-close bare",
    "aria-label": msg("Dismiss"),
  });
  const take = offer && button(offer.label, () => (notice.remove(), offer.run()));
  const notice = el(
    "div",
    { className: `notice${error ? " error" : ""}` },
    el("span", {}, text),
    take,
    close,
  );
  byId("notices").replaceChildren(notice);
  if (!lasting) setTimeout(() => notice.remove(), 7000);
  return notice;
}

export function saveBlob(name, content) {
  const url = URL.createObjectURL(new Blob([content]));
  el("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

export const fromBase64 = (text) => Uint8Array.from(atob(text), (c) => c.charCodeAt(0));

export function chooseFiles(props) {
  return new Promise((resolve) => {
    const input = el("input", {
      type: "file",
      ...props,
      onchange: () => resolve([...input.files]),
    });
    input.click();
  });
}

export function readAsDataUrl(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result);
    reader.onerror = () => reject(new Error(msg("{name} could not be read.", { name: file.name })));
    reader.readAsDataURL(file);
  });
}

export async function loadImage(src) {
  const image = el("img", { src });
  await image.decode();
  return image;
}
