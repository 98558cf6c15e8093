// Runs a scene in a card: the clock, the controls, and stopping when nobody can see it.
import { button, element, keepKeys, slider } from "./controls.js";
import { Pen } from "./drawing/pen.js";

const FRAME = 1 / 60;
const WORK_MS = 4; // a frame simulates for no longer than this, and so a slow computer runs slower
const FASTEST_WALK = 10; // above this speed the picture is a series of stills, few enough not to flicker
const STILL_SECONDS = 1 / 3;

export class Player {
  playing = false;
  #onScreen = false;
  #request = null;
  #lastTime = null;
  /** In seconds: how much longer the figures may glide to their places, and the time since the last drawing. */
  #gliding = 0;
  #undrawn = 0;
  #calm = matchMedia("(prefers-reduced-motion: reduce)");
  #stop = new AbortController();

  /** Fills the element `holder`. `Kind` is a class of scene, and `description` its text alternative. */
  constructor(holder, Kind, settings, description) {
    Object.assign(this, { holder, Kind, settings: { speed: 1, ...settings } });
    this.#build(description);
    this.#begin(Kind.warmUp.screen);
    this.#watch();
    this.#fit();
    this.play(!this.#calm.matches && !Kind.takesTurns);
  }

  play(playing = true) {
    this.playing = playing;
    this.playButton.textContent = playing ? "Pause" : "Play";
    this.summary.ariaLive = playing ? "off" : "polite";
    this.#changed();
  }

  /** Go to the next arrival, departure or waking. */
  step() {
    this.play(false);
    const next = this.scene.run.nextEvent();
    if (next < Infinity) this.scene.runTo(next);
    this.#changed();
  }

  again() {
    this.settings.seed += 1;
    this.#begin(0); // from an empty system
    this.play(this.playing && !this.Kind.takesTurns);
  }

  /** Pause, and show what `seconds` of playing would lead to, whatever the computer's speed. */
  advance(seconds) {
    this.play(false);
    let frames = Math.round(seconds / FRAME);
    for (; frames > 0 && this.#simulate(FRAME, Infinity); frames--) this.#show(FRAME);
    this.#gliding = 0;
    this.#draw(this.#glides ? frames * FRAME : Infinity); // figures still reach their places after a game has stopped
    this.#describe();
  }

  /** One frame of playing. */
  frame(seconds) {
    if (this.playing && !this.#simulate(seconds, WORK_MS)) this.play(false);
    this.#show(seconds);
  }

  /** For the PDF: stop at a moment that makes a good picture, late in a long run. */
  still() {
    this.close();
    this.#begin(this.Kind.warmUp.paper);
    this.#fit(3);
    this.#describe();
    this.holder.prepend(element("p", { className: "mg-note", ariaHidden: "true" }, this.pen.canvas.ariaLabel));
  }

  close() {
    this.#stop.abort();
    this.#onScreen = false;
    cancelAnimationFrame(this.#request);
  }

  get #glides() {
    return !this.#calm.matches && this.settings.speed <= FASTEST_WALK;
  }

  #build(description) {
    const { Kind, settings, holder } = this;
    const canvas = element("canvas", { role: "img", ariaLabel: description });
    canvas.addEventListener("click", ({ offsetX, offsetY }) => this.#act("tap", offsetX, offsetY));
    this.pen = new Pen(canvas);
    this.playButton = button("Play", () => this.play(!this.playing));
    this.actions = Object.entries(Kind.buttons).map(([label, call]) => [
      button(label, () => this.#act(...[call].flat())),
      call,
    ]);
    const stepping = Kind.takesTurns ? [] : [button("Step", () => this.step())];
    const buttons = [
      this.playButton,
      ...stepping,
      button("Run again", () => this.again()),
      ...this.actions.map(([made]) => made),
    ];
    const sliders = Kind.sliders.map((name) => slider(name, settings, (value) => this.#set(name, value)));
    this.notice = element("p", { className: "mg-notice", role: "status" });
    this.summary = element("div", { className: "mg-summary", ariaAtomic: "true" });
    for (const [shape, height] of Object.entries(Kind.heights))
      holder.style.setProperty(`--mg-${shape}`, `${height}px`);
    const desk = element(
      "div",
      { className: "mg-desk" },
      element("div", { className: "mg-buttons" }, ...buttons),
      element("div", { className: "mg-sliders" }, ...sliders),
    );
    holder.replaceChildren(element("div", { className: "mg-picture" }, canvas), desk, this.notice, this.summary);
    keepKeys(desk);
  }

  #begin(customers) {
    this.scene = new this.Kind(this.settings);
    this.scene.warmUp(customers);
  }

  #watch() {
    const [{ canvas }, { signal }] = [this.pen, this.#stop];
    const sized = new ResizeObserver(() => this.#fit());
    const seen = new IntersectionObserver((entries) => {
      this.#onScreen = entries.at(-1).isIntersecting;
      if (this.#onScreen) this.#fit();
      this.#wake();
    });
    for (const observer of [sized, seen]) {
      observer.observe(canvas);
      signal.addEventListener("abort", () => observer.disconnect());
    }
    canvas.addEventListener("transitionend", () => this.#fit(), { signal }); // the theme has changed: see drawn.css
    window.addEventListener("resize", () => this.#onScreen && requestAnimationFrame(() => this.#fit()), { signal }); // a slide is scaled
    matchMedia("print").addEventListener("change", ({ matches }) => this.#fit(matches ? 3 : undefined), { signal });
    window.addEventListener("beforeprint", () => this.#describe(), { signal });
    this.#calm.addEventListener("change", ({ matches }) => matches && this.play(false), { signal });
  }

  #fit(sharpness) {
    const { canvas } = this.pen;
    if (!canvas.clientWidth) return; // it is hidden
    this.pen.fit(sharpness ?? (devicePixelRatio * canvas.getBoundingClientRect().width) / canvas.clientWidth);
    this.#draw(Infinity);
  }

  #set(name, value) {
    if (name === "speed") this.settings.speed = value;
    else this.scene.change(name, value);
    this.#changed();
  }

  #act(method, ...details) {
    if (this.scene[method](...details)) this.play();
    this.#changed();
  }

  #changed() {
    this.#gliding = this.#glides ? 1 : 0;
    this.#draw(this.#glides ? 0 : Infinity);
    this.#describe();
    this.#wake();
  }

  #wake() {
    if (!this.#onScreen || !(this.playing || this.#gliding > 0)) this.#lastTime = null;
    else this.#request ??= requestAnimationFrame((time) => this.#tick(time));
  }

  #tick(time) {
    const seconds = Math.min(0.1, (time - (this.#lastTime ?? time)) / 1000);
    [this.#lastTime, this.#request] = [time, null];
    const covered = this.holder.closest(".mg-covered"); // by a prediction that has not been made
    if (this.#onScreen && !covered && (this.playing || this.#gliding > 0)) this.frame(seconds);
    this.#gliding -= seconds;
    this.#wake();
  }

  /** Returns false if the scene has stopped of its own accord. */
  #simulate(seconds, mostMs) {
    const { scene, settings } = this;
    const [deadline, end] = [
      performance.now() + mostMs,
      scene.run.now + seconds * settings.speed * scene.pace * settings.mean,
    ];
    while (scene.run.now < end && performance.now() < deadline) {
      if (!scene.runTo(Math.min(end, scene.run.now + 2 / scene.rate))) return false;
    }
    return true;
  }

  #show(seconds) {
    this.#undrawn += seconds;
    if (this.#glides) this.#draw(seconds);
    if (this.#undrawn < STILL_SECONDS) return;
    this.#undrawn = 0;
    if (!this.#glides) this.#draw(Infinity);
    this.#describe();
  }

  #draw(seconds) {
    if (!this.pen.box) return;
    this.pen.clear();
    this.scene.draw(this.pen, seconds);
  }

  #describe() {
    for (const part of ["notice", "summary"]) {
      const words = this.scene[part]();
      if (this[part].textContent !== words) this[part].textContent = words;
    }
    for (const [made, call] of this.scene.can ? this.actions : []) made.ariaDisabled = String(!this.scene.can(...call));
  }
}
