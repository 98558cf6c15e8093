// Mends what the theme leaves out of reach of a keyboard or a screen reader.
(() => {
  "use strict";
  const MAY_SCROLL = "div.math, mjx-container[display], pre, .pst-scrollable-table-container, .cell_output > .output";

  function scrolls(box) {
    const tooWide = box.scrollWidth > box.clientWidth + 1;
    return tooWide && /auto|scroll/.test(getComputedStyle(box).overflowX);
  }

  // The Tab key stops only at boxes that really scroll. Otherwise a chapter would have a hundred stops.
  function markScrollers(article) {
    const boxes = [...article.querySelectorAll(MAY_SCROLL)].map((box) => [box, scrolls(box)]);
    for (const [box, scrolling] of boxes) {
      if (scrolling) box.tabIndex = 0;
      else if (box.tabIndex === 0) box.tabIndex = -1;
    }
  }

  document.addEventListener("DOMContentLoaded", () => {
    const article = document.querySelector("article");
    if (!article) return;
    // Typesetting, a hint, an opened note and turning a phone all resize the article; an explorer's redraw does not.
    new ResizeObserver(() => markScrollers(article)).observe(article);
    document.fonts.addEventListener("loadingdone", () => markScrollers(article));
  });
})();
