// Says why the page cannot start. It runs first, and in browsers too old for the rest, so it is
// no module and keeps to old syntax. components/document.py holds the words.

(function () {
  var cause = "";
  var started = false;

  function show() {
    document.querySelectorAll("#trouble p").forEach(function (line) {
      line.className = line.id === "trouble-" + cause ? "shown" : "";
    });
  }

  /** @param {string} found */
  function report(found) {
    cause = cause || found;
    show();
  }

  if (!("toSpliced" in Array.prototype && CSS.supports("selector(:has(a))"))) cause = "browser";

  addEventListener(
    "error",
    function (event) {
      // Plots and tables load late, so a script can fail to arrive at any time.
      if (event.target instanceof HTMLScriptElement) report("download");
      else if (!started && event instanceof ErrorEvent && event.error) report("fault");
    },
    true
  );

  var watch = setInterval(function () {
    if (document.querySelector("._dash-error")) report("download");
    started = Boolean(document.querySelector("#page.started"));
    if (started && cause === "fault") cause = "";
    if (started || cause) show();
    if (started) clearInterval(watch);
  }, 100);
})();
