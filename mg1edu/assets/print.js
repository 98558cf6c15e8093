// Readies a page for the reader's own Ctrl+P, and puts it back afterwards. print.css does the rest.
(() => {
  "use strict";
  let undo = [];

  function change(object, key, value) {
    const before = object[key];
    undo.unshift(() => (object[key] = before));
    object[key] = value;
  }

  window.addEventListener("beforeprint", () => {
    change(document.documentElement.dataset, "theme", "light");
    for (const box of document.querySelectorAll("article details")) change(box, "open", true);
    // Plotly drew for the screen's width, and has no time to draw again. With a viewBox, its drawing scales.
    for (const drawing of document.querySelectorAll(".mg-plot .main-svg")) {
      drawing.setAttribute("viewBox", `0 0 ${drawing.getAttribute("width")} ${drawing.getAttribute("height")}`);
      undo.unshift(() => drawing.removeAttribute("viewBox"));
    }
  });

  window.addEventListener("afterprint", () => {
    undo.forEach((step) => step());
    undo = [];
  });
})();
