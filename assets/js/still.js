// Builds the parts of the page that never change. components/still.py says why Dash does not.

/**
 * @param {any} part A text, an HTML component as JSON, or a list of them.
 * @returns {(Node | string)[]}
 */
function built(part) {
  if (Array.isArray(part)) return part.flatMap(built);
  if (!part?.props) return part === null || part === undefined ? [] : [String(part)];
  const { children, ...attributes } = part.props;
  const node = document.createElement(part.type);
  for (const [name, value] of Object.entries(attributes))
    if (value !== null) node.setAttribute(name === "className" ? "class" : name, value);
  node.append(...built(children));
  return [node];
}

export function buildStillParts() {
  for (const holder of document.querySelectorAll("[data-still]"))
    holder.append(...built(JSON.parse(holder.getAttribute("data-still") ?? "null")));
}
