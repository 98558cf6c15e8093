// Who is coming, and when. They are known a little ahead, so that they can be seen walking in.
import { exponential, seeded } from "./random.js";

export class PoissonArrivals {
  #coming = [];
  #count = 0;
  #latest = 0;

  constructor(rate, seed) {
    this.rate = rate;
    this.random = seeded(seed);
  }

  /** Place 0 is the next to come. A customer's `luck` is the seed of their size, so lanes can share a customer. */
  upcoming(place) {
    while (this.#coming.length <= place) {
      this.#latest += exponential(this.random) / this.rate;
      this.#coming.push({ id: this.#count++, arrival: this.#latest, luck: Math.floor(this.random() * 2 ** 32) });
    }
    return this.#coming[place];
  }

  take() {
    return this.#coming.shift();
  }

  /** Rescale the times to the arrivals already drawn. The result is again a Poisson process, of the new rate. */
  changeRate(rate, now) {
    const stretch = (time) => now + ((time - now) * this.rate) / rate;
    this.upcoming(0);
    for (const customer of this.#coming) customer.arrival = stretch(customer.arrival);
    this.#latest = this.#coming.at(-1).arrival;
    this.rate = rate;
  }
}

/** A fixed list of customers, each with an `id`, an `arrival` and a `size`. */
export class GivenArrivals {
  constructor(customers) {
    this.coming = [...customers];
  }

  upcoming(place) {
    return this.coming[place] ?? { arrival: Infinity };
  }

  take() {
    return this.coming.shift();
  }
}
