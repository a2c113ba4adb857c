/** The memory that all batches in progress may take, in bytes. */
export class MemoryBudget {
  /** Oldest first. */
  readonly #leases = new Set<{ bytes: number; endsAt: number }>();
  #used = 0;

  /** A share also frees itself after `leaseMs`: workerd ends a cancelled request with no `finally`. */
  constructor(
    readonly size: number,
    readonly leaseMs: number,
  ) {}

  /** A batch must leave as much again free, so that heavy ones cannot keep ordinary ones out. */
  hasRoom(bytes: number): boolean {
    for (const lease of this.#leases) {
      if (Date.now() < lease.endsAt) break;
      this.#release(lease);
    }
    return this.#used === 0 || this.#used + 2 * bytes <= this.size;
  }

  async occupy<Result>(bytes: number, work: () => Promise<Result>): Promise<Result> {
    const lease = { bytes, endsAt: Date.now() + this.leaseMs };
    this.#leases.add(lease);
    this.#used += bytes;
    try {
      return await work();
    } finally {
      this.#release(lease);
    }
  }

  #release(lease: { bytes: number; endsAt: number }): void {
    if (this.#leases.delete(lease)) this.#used -= lease.bytes;
  }
}
