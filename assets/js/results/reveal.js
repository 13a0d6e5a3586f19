// Scrolls to a part of a tab, once the results above it have stopped moving it about.

const BUSY = ":is(.headline, [role=tabpanel].shown) .area[aria-busy=true]:not(:has(.offer))";

/** @type {ReturnType<typeof setInterval> | undefined} */
let timer;

/** @param {string} id */
export function revealOnceSettled(id) {
  clearInterval(timer);
  timer = setInterval(() => {
    if (document.querySelector(BUSY)) return;
    clearInterval(timer);
    document.getElementById(id)?.scrollIntoView({ block: "start" });
  }, 200);
}
