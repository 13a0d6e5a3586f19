// Takes the files given to the Open button or dropped on the page, even while the page is starting.
//
// They are taken before Dash's Upload reads them, as it would hold a second copy of each, and would
// ignore the same file opened twice.

import { msg } from "./language/text.js";

let takeWith = null;
const handler = new Promise((resolve) => (takeWith = resolve));

/** Names the function that opens files. It also gets any that came before. */
export const onUpload = (open) => takeWith(open);

function intercept(type, filesOf) {
  const take = (event) => {
    const files = [...(filesOf(event) || [])];
    if (!files.length) return;
    event.stopPropagation();
    event.preventDefault();
    handler.then((open) => open(files));
    if (type === "change") event.target.value = "";
  };
  document.addEventListener(type, take, true);
}

intercept("change", (event) => event.target.closest("#open-file") && event.target.files);
intercept("drop", (event) => event.dataTransfer.files);
document.addEventListener("dragover", (event) => event.preventDefault());

// Dash loads the Upload late, and gives its hidden input no name.
new MutationObserver((_, observer) => {
  const input = document.querySelector("#open-file input");
  input?.setAttribute("aria-label", msg("Open files"));
  if (input) observer.disconnect();
}).observe(document.body, { childList: true, subtree: true });
