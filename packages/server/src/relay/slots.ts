/** A bounded number of places for work in progress. */
export class Slots {
  readonly #leases = new Set<{ endsAt: number }>();

  /** A place also frees itself after `leaseMs`: workerd ends a cancelled request with no `finally`. */
  constructor(
    readonly size: number,
    readonly leaseMs: number,
  ) {}

  /** Whether `count` places, or else all, are taken. */
  isFull(count = this.size): boolean {
    for (const lease of this.#leases) {
      if (Date.now() < lease.endsAt) break;
      this.#leases.delete(lease);
    }
    return this.#leases.size >= count;
  }

  async occupy<Result>(work: () => Promise<Result>): Promise<Result> {
    const lease = { endsAt: Date.now() + this.leaseMs };
    this.#leases.add(lease);
    try {
      return await work();
    } finally {
      this.#leases.delete(lease);
    }
  }
}
