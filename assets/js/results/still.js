// Builds plain HTML from Dash's components as JSON. components/still.py says why Dash does not.

/**
 * @param {any} part A text, an HTML component, or a list of them.
 * @returns {(Node | string)[]}
 */
function built(part) {
  if (Array.isArray(part)) return part.flatMap(built);
  if (!part?.props) return part === null || part === undefined ? [] : [String(part)];
  const { children, ...attributes } = part.props;
  const node = document.createElement(part.type);
  for (const [name, value] of Object.entries(attributes))
    if (value !== null && value !== false)
      node.setAttribute(name === "className" ? "class" : name, value);
  node.append(...built(children));
  return [node];
}

export function buildStillParts() {
  for (const holder of document.querySelectorAll("[data-still]")) {
    let next = holder.firstElementChild;
    for (const part of JSON.parse(holder.getAttribute("data-still") ?? "[]")) {
      if (part.drawn) next = next?.nextElementSibling ?? null;
      else if (next) next.before(...built(part));
      else holder.append(...built(part));
    }
  }
}

/** @type {Map<string, string>} */
const filled = new Map();

/**
 * Content that is the same is left alone, and so keeps the focus and its open folds.
 * @param {string} id
 * @param {unknown} children
 */
export function fill(id, children) {
  const text = JSON.stringify(children);
  if (filled.get(id) === text) return;
  filled.set(id, text);
  /** @type {HTMLElement} */ (document.getElementById(id)).replaceChildren(...built(children));
}
