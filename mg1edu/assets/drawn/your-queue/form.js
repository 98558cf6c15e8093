// The fields, and the page's address, which holds what is typed in them.
import { element, keepKeys } from "../controls.js";
import { LABELS } from "./reading.js";

const UNITS = [
  ["ms", "millisecond"],
  ["s", "second"],
  ["min", "minute"],
  ["h", "hour"],
];
const MENUS = {
  unit: ["Times are in", [["", "any one unit"], ...UNITS.map(([unit, name]) => [unit, `${name}s`])]],
  per: ["Arrivals are per", [["", "that same unit"], ...UNITS]],
};
const LONGEST_ADDRESS = 60_000;

export class Form {
  /** By field: `rows` has the label with its control inside, and `inputs` has the control alone. */
  rows = {};
  inputs = {};

  /** `typed` has the text of each field. Only a page of the book `ownsAddress`, and so may read and change the URL. */
  constructor(typed, ownsAddress, onChange) {
    Object.assign(this, { typed, ownsAddress });
    for (const [field, label] of Object.entries(LABELS)) {
      const control =
        field === "times"
          ? element("textarea", { rows: 2, placeholder: "Optional, such as 3.1 0.4 12 5.5" })
          : element("input", { type: "text" });
      this.#add(field, label, Object.assign(control, { spellcheck: false, autocomplete: "off" }), onChange);
    }
    for (const [field, [label, options]] of Object.entries(MENUS)) {
      this.#add(
        field,
        label,
        element("select", {}, ...options.map(([value, name]) => element("option", { value }, name))),
        onChange,
      );
    }
    this.#readAddress();
    if (ownsAddress) window.addEventListener("hashchange", () => this.#readAddress() && onChange());
  }

  /** Pasted times overrule the mean and the standard deviation, so those fields show the times' own `values`. */
  overrule(values) {
    for (const field of ["mean", "sd"]) {
      const input = this.inputs[field];
      if (values || input.disabled) input.value = values ? values[field] : this.typed[field];
      input.disabled = Boolean(values);
    }
  }

  nameTargetUnit(unit) {
    const name = UNITS.find(([short]) => short === unit)?.[1];
    this.rows.target.firstChild.textContent = `${LABELS.target}, in ${name ? `${name}s` : "the unit of the service times"}`;
    this.inputs.target.ariaLabel = this.rows.target.firstChild.textContent;
  }

  blame(...fields) {
    for (const [field, input] of Object.entries(this.inputs)) input.ariaInvalid = String(fields.includes(field));
  }

  /** Put the fields after the address's #, a part that is never sent to a server.
   * Returns false if the pasted times were too long for it, so that their `moments` went in instead. */
  makeAddress(moments) {
    const encode = (values) => `#${new URLSearchParams(Object.entries(values).filter(([, text]) => text))}`;
    const whole = encode(this.typed);
    const fits = whole.length <= LONGEST_ADDRESS;
    this.address = fits
      ? whole
      : encode({ ...this.typed, times: "", mean: "", sd: "", ...moments }).slice(0, LONGEST_ADDRESS);
    return fits;
  }

  #add(field, label, input, onChange) {
    input.ariaLabel = label;
    input.addEventListener("input", () => {
      this.typed[field] = input.value;
      onChange();
      if (this.ownsAddress) history.replaceState(null, "", this.address);
    });
    this.inputs[field] = input;
    this.rows[field] = element("label", { className: "mg-field" }, element("span", {}, label), input);
    keepKeys(this.rows[field]);
  }

  /** A field that the address leaves out is empty: filling it from the example would make up a number. */
  #readAddress() {
    const given = new URLSearchParams(this.ownsAddress ? location.hash.slice(1) : "");
    const isOurs = Object.keys(this.inputs).some((field) => given.has(field));
    for (const [field, input] of Object.entries(this.inputs)) {
      if (isOurs) this.typed[field] = given.get(field) ?? "";
      if (isOurs || !input.disabled) input.value = this.typed[field];
    }
    return isOurs;
  }
}
