// The buttons and sliders under a picture.
import { num, whole, withUnit } from "./words.js";

const SPEEDS = [0.25, 0.5, 1, 2, 4, 10, 100, 1000, 10_000];

/** `read` turns a slider's position into its setting, and `place` does the reverse. */
const SLIDERS = {
  load: () => ({ label: "Load ρ", range: [0.1, 1.3, 0.01], caption: (load) => num(load, 2) }),
  scv: () => ({ label: "Variability", range: [0, 5, 0.05], caption: (scv) => num(scv) }),
  nap: ({ mean, unit }) => ({ label: "Nap", range: [0, 10 * mean, mean / 4], caption: (nap) => withUnit(nap, unit) }),
  capacity: () => ({ label: "Room K", range: [1, 10, 1], caption: whole }),
  bus: () => ({ label: "Minibus", range: [1, 10, 1], caption: whole }),
  speed: () => ({
    label: "Speed",
    range: [0, SPEEDS.length - 1, 1],
    read: (position) => SPEEDS[position],
    place: (speed) => SPEEDS.indexOf(speed),
    caption: (speed) => `${speed < 1 ? speed : whole(speed)}×`,
  }),
};

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const button = (label, onclick) => element("button", { type: "button", onclick }, label);

/** `onChange(value)` is called as the slider moves. */
export function slider(name, settings, onChange) {
  const { label, range, caption, read = Number, place = Number } = SLIDERS[name](settings);
  const [min, max, step] = range;
  const input = element("input", { type: "range", ariaLabel: label, min, max, step, value: place(settings[name]) });
  const shown = element("b");
  const show = (value) => (shown.textContent = input.ariaValueText = caption(value));
  show(settings[name]);
  input.addEventListener("input", () => {
    show(read(input.value));
    onChange(read(input.value));
  });
  return element("label", { className: `mg-${name}` }, element("span", {}, `${label} `, shown), input);
}

/** Keep the arrows and the space bar inside the card. Otherwise the book, a deck or JupyterLab acts on them. */
export function keepKeys(card) {
  // JupyterLab looks for this attribute on the very element that has the focus.
  card.addEventListener("focusin", (event) => (event.target.dataset.lmSuppressShortcuts = "true"));
  card.dataset.preventSwipe = "";
  card.addEventListener(
    "keydown",
    (event) => /^(Arrow.*|Home|End|Enter| )$/.test(event.key) && event.stopPropagation(),
  );
}
