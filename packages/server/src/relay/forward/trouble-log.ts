const REMINDER_MS = 3600_000;
/** A destination of the user's may word each problem anew. */
const MAX_KINDS = 100;

/** Tells of a destination's troubles, once for each kind, so that a wrong key doesn't fill the log. */
export class TroubleLog {
  readonly #name: string;
  readonly #report: (error: Error) => void;
  readonly #refusals = new Map<string, { toldAt: number; untold: number }>();
  readonly #delays = new Set<string>();

  constructor(name: string, report: (error: Error) => void) {
    this.#name = name;
    this.#report = report;
  }

  /** These events are lost, so while it goes on there is a tally each hour. */
  refused(count: number, problem = ''): void {
    const known = this.#refusals.get(problem);
    if (known) known.untold += count;
    if (known && Date.now() - known.toldAt < REMINDER_MS) return;
    if (this.#refusals.size >= MAX_KINDS) this.#refusals.clear();
    this.#refusals.set(problem, { toldAt: Date.now(), untold: 0 });
    const howMany = known ? `${known.untold} more` : count;
    this.#tell(`refused ${howMany} event(s) for good`, problem);
  }

  delayed(problem = ''): void {
    if (this.#delays.has(problem)) return;
    if (this.#delays.size >= MAX_KINDS) this.#delays.clear();
    this.#delays.add(problem);
    this.#tell('did not take the batch, so the sender will try again', problem);
  }

  /** The next delay is a new outage, and is told again. */
  delivered(): void {
    this.#delays.clear();
  }

  #tell(what: string, problem: string): void {
    this.#report(new Error(`${this.#name} ${what}${problem && `. ${problem}`}`));
  }
}
