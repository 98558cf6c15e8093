// Named averages, to be compared with the formulas.
//
// When the reader changes a setting or adds a customer, the line holds a backlog that the present settings did not
// make. So counting stops, and restarts from zero when the system is next empty, like any run from an empty system.

export class Tally {
  counting = true;
  #sums = new Map();

  /** Stop counting. What was measured until now stays, until `restart`. */
  hold() {
    this.counting = false;
  }

  restart() {
    this.#sums.clear();
    this.counting = true;
  }

  /** A time average gives each value its duration as a `weight`. */
  add(name, value = 1, weight = 1) {
    if (!this.counting) return;
    const sum = this.#sum(name);
    sum.total += value * weight;
    sum.weight += weight;
  }

  /** Add a value, and record the mean so far at ever longer intervals, so that the history stays small. */
  trace(name, value) {
    if (!this.counting) return;
    this.add(name, value);
    const { total, weight, history } = this.#sum(name);
    if (weight >= 1.03 * (history.at(-1)?.[0] ?? 0)) history.push([weight, total / weight]);
  }

  count(name) {
    return this.#sums.get(name)?.weight ?? 0;
  }

  /** null until there is something to average. */
  mean(name) {
    return this.count(name) ? this.#sums.get(name).total / this.count(name) : null;
  }

  /** The count of `name` as a share of the count of `whole`. */
  share(name, whole) {
    return this.count(whole) ? this.count(name) / this.count(whole) : null;
  }

  /** Pairs of [count, mean], up to the present. */
  history(name) {
    return this.count(name) ? [...this.#sums.get(name).history, [this.count(name), this.mean(name)]] : [];
  }

  #sum(name) {
    if (!this.#sums.has(name)) this.#sums.set(name, { total: 0, weight: 0, history: [] });
    return this.#sums.get(name);
  }
}
