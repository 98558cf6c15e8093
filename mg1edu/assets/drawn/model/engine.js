// A line, its servers and its customers. It draws no random numbers, and does not touch the page.

/** Whether a newcomer goes before someone who is already there. Ties go by order of arrival. */
const OVERTAKES = {
  fifo: null,
  sjf: (newcomer, other) => other.start === null && newcomer.size < other.size,
  ps: null,
  srpt: (newcomer, other) => newcomer.size < other.left,
};
export const DISCIPLINES = Object.keys(OVERTAKES);

export class Queue {
  now = 0;
  /** In the order in which they will be served. Each has an `arrival`, a `size`, the work `left`, and a `start`. */
  present = [];
  /** When the nap in progress ends, or null while the server is awake. */
  wakes = null;
  /** Whoever finds this many present is refused. */
  capacity = Infinity;
  #nap = 0;

  /**
   * `tell(event, detail)` is called on "arrived", "refused", "started", "elapsing", "departed", "emptied" and "dozed".
   * Several `servers` take their customers in order of arrival.
   */
  constructor(discipline, tell = () => {}, servers = 1) {
    Object.assign(this, { discipline, tell, servers });
  }

  /** An empty system sleeps for this long, again and again until someone has come. */
  set nap(length) {
    this.#nap = length;
    if (length && !this.present.length) this.wakes ??= this.now;
  }

  get asleep() {
    return this.wakes !== null;
  }

  /** How many, from the front, are being served. */
  get inService() {
    if (this.asleep) return 0;
    return this.discipline === "ps" ? this.present.length : Math.min(this.servers, this.present.length);
  }

  /** How many share each server that is at work. */
  get #sharing() {
    return this.discipline === "ps" ? this.present.length : 1;
  }

  /** R(t): what is left of the service in progress. */
  get residual() {
    return this.inService ? this.present[0].left : 0;
  }

  admit(id, size) {
    const customer = { id, size, left: size, arrival: this.now, start: null, departure: null };
    if (this.present.length >= this.capacity) {
      this.tell("refused", customer);
      return null;
    }
    const overtakes = OVERTAKES[this.discipline];
    const place = overtakes ? this.present.findIndex((other) => overtakes(customer, other)) : -1;
    this.present.splice(place < 0 ? this.present.length : place, 0, customer);
    this.tell("arrived", customer);
    return customer;
  }

  /** Interrupt the service in progress for this customer. */
  serveNow(customer) {
    this.present.unshift(...this.present.splice(this.present.indexOf(customer), 1));
  }

  /** When the next customer leaves or the nap ends, if nobody comes first. */
  nextEvent() {
    if (this.asleep) return this.wakes;
    return this.present.length ? this.now + this.present[this.#firstToFinish()].left * this.#sharing : Infinity;
  }

  runTo(time) {
    for (let next; (next = this.nextEvent()) <= time;) {
      const finishing = this.#firstToFinish();
      this.#work(next);
      if (this.asleep) this.wakes = null;
      else this.#release(finishing);
      if (!this.present.length) this.#rest();
    }
    this.#work(time);
  }

  #firstToFinish() {
    let first = 0;
    for (let i = 1, count = this.inService; i < count; i++)
      if (this.present[i].left < this.present[first].left) first = i;
    return first;
  }

  #work(until) {
    const [span, count] = [until - this.now, this.inService];
    if (span <= 0) return;
    for (let i = 0; i < count; i++) this.#begin(this.present[i]);
    this.tell("elapsing", span);
    const done = span / this.#sharing;
    for (let i = 0; i < count; i++) this.present[i].left = Math.max(0, this.present[i].left - done);
    this.now = until;
  }

  #begin(customer) {
    if (customer.start !== null) return;
    customer.start = this.now;
    this.tell("started", customer);
  }

  #release(place) {
    this.#begin(this.present[place]); // a service can be too short to move the clock
    const [customer] = this.present.splice(place, 1);
    Object.assign(customer, { left: 0, departure: this.now });
    this.tell("departed", customer);
  }

  #rest() {
    this.tell("emptied");
    if (!this.#nap) return;
    this.wakes = this.now + this.#nap;
    this.tell("dozed", this.#nap);
  }
}
