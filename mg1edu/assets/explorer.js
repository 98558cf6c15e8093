// Swaps the frames that Python worked out for an explorer. No queueing formula lives here.
(() => {
  "use strict";

  function animate(buttons, draw, readouts) {
    const slider = buttons.previousElementSibling.querySelector("input");
    const [play, step] = buttons.children;
    let timer = null;
    const pause = () => {
      clearInterval(timer);
      [timer, play.textContent, readouts.ariaLive] = [null, "Play", "polite"];
    };
    const advance = () => {
      slider.value = (Number(slider.value) + 1) % (Number(slider.max) + 1);
      draw();
      if (slider.value === slider.max) pause();
    };
    const run = () => {
      // A screen reader cannot keep up with five frames a second.
      [timer, play.textContent, readouts.ariaLive] = [setInterval(advance, 200), "Pause", "off"];
    };
    play.onclick = () => (timer ? pause() : run());
    step.onclick = () => (pause(), advance());
    slider.addEventListener("input", pause);
  }

  // Draws the frame for these positions of the controls into the plot and the read-outs inside `holder`.
  function showFrame(holder, { captions, styles, layout, config, frames, pool }, positions) {
    const index = positions.reduce((sum, position, i) => sum * captions[i].length + position, 0);
    const [arrays, ranges, readouts] = frames[index];
    const traces = arrays.map(([x, y, size], i) => {
      const trace = { ...styles[i], x: pool[x], y: pool[y] };
      if (size !== undefined) trace.marker = { ...trace.marker, size: pool[size] };
      return trace;
    });
    const axes = structuredClone(layout); // Plotly writes into what it is given.
    for (const [axis, range] of Object.entries(pool[ranges])) axes[axis].range = [...range];
    holder.querySelectorAll("dd").forEach((cell, i) => (cell.textContent = readouts[i]));
    return Plotly.react(holder.querySelector(".mg-plot"), traces, axes, config);
  }

  function start(card) {
    const data = JSON.parse(card.querySelector("script").textContent);
    const controls = [...card.querySelectorAll("input, select")];
    const plot = card.querySelector(".mg-plot");

    function draw() {
      showFrame(card, data, controls.map((control) => Number(control.value)));
      controls.forEach((control, i) => {
        if (control.type !== "range") return;
        control.ariaValueText = control.labels[0].querySelector("b").textContent = data.captions[i][control.value];
      });
    }

    card.addEventListener("input", draw);
    card.querySelectorAll(".mg-player").forEach((buttons) => animate(buttons, draw, card.querySelector("[aria-live]")));
    draw();
    // Folding the sidebar away changes the column's width, but not the window's.
    new ResizeObserver(() => plot.offsetWidth && Plotly.Plots.resize(plot)).observe(plot);
  }

  (window.mg1edu ??= {}).showFrame = showFrame;
  document.addEventListener("DOMContentLoaded", () => document.querySelectorAll(".mg-explorer").forEach(start));
})();
