// Measures how long things have lasted, from a series of looks at them.

/** Tells how long things have been in sight without a break. */
export class FirstSeen {
  #firstSeen = new Map<string, number>();

  /** Notes what is in sight now, and returns the ms that each has been. */
  ages(keys: string[], now: number): Map<string, number> {
    this.#firstSeen = new Map(keys.map((key) => [key, this.#firstSeen.get(key) ?? now]));
    return new Map([...this.#firstSeen].map(([key, since]) => [key, now - since]));
  }
}
