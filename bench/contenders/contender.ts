/** Each contender is set up for errors and a boundary only, and otherwise left at its defaults. */
export interface Contender {
  /** `origin` is the loopback server that stands in for its backend. */
  start: (origin: string) => void;
  capture: (error: Error) => void;
  /** Exported so that its bytes count. */
  boundary?: unknown;
}
