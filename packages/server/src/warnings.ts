const MAX_REMEMBERED = 5000;
const MAX_PER_HOUR = 100;
const HOUR_MS = 3600_000;

/** Something about the set-up that makes reports worse. The message names the fix. */
export type Warning = { message: string } & (
  | { code: 'missing-map'; url: string; debugId?: string; reason: string }
  | { code: 'map-cache' | 'sender-limit' | 'unknown-proxy' }
);

export type OnWarning = (warning: Warning) => void;

/** Messages quote the sender, whose line breaks and escape sequences stay out of the log. */
function logToConsole({ message }: { message: string }): void {
  console.warn(`[firebreak] ${message.replace(/\p{Cc}/gu, ' ')}`);
}

/** A failing logger, be it async or not, must not change an answer. */
export function guardLogger<Entry extends { message: string }>(
  log: (entry: Entry) => void = logToConsole,
): (entry: Entry) => void {
  return (entry) =>
    void new Promise((resolve) => resolve(log(entry))).catch(() => logToConsole(entry));
}

export interface Warnings {
  /** Does nothing for a subject that has had its warning. */
  sayOnce: (subject: string, warning: Warning) => void;
  forget: (subject: string) => void;
}

/** Senders choose some subjects, so both the memory and the rate are bounded. */
export function createWarnings(onWarning?: OnWarning): Warnings {
  const log = guardLogger(onWarning);
  const said = new Set<string>();
  const hours = new Map<Warning['code'], { endsAt: number; left: number }>();

  function hasRoom({ code }: Warning): boolean {
    let hour = hours.get(code);
    if (!hour || Date.now() >= hour.endsAt) {
      hours.set(code, (hour = { endsAt: Date.now() + HOUR_MS, left: MAX_PER_HOUR }));
    }
    return hour.left-- > 0;
  }

  return {
    sayOnce(subject, warning) {
      if (said.has(subject) || !hasRoom(warning)) return;
      if (said.size >= MAX_REMEMBERED) said.clear();
      said.add(subject);
      log(warning);
    },
    forget: (subject) => void said.delete(subject),
  };
}
