import type { FirebreakEvent } from '@firebreak/core';

const KIB = 1024;

/** Well above what the SDK sends, so that no kind of small event can take the room of the errors. */
export const MAX_EVENT_BYTES: Record<FirebreakEvent['type'], number> = {
  error: 256 * KIB,
  feedback: 32 * KIB,
  recovery: 4 * KIB,
  session: 4 * KIB,
  vital: 4 * KIB,
};

/** From mild to harsh: the longest text, list and object that each attempt leaves. */
const CUTS = [
  { text: 16 * KIB, items: 200, keys: 200 },
  { text: KIB, items: 50, keys: 50 },
  { text: 200, items: 5, keys: 40 },
];

/** The fields whose shape is the app's, and which no cut can therefore bound. */
const APP_DATA = ['contexts', 'extra', 'breadcrumbs', 'tags'];

function shorten(value: unknown, cut: (typeof CUTS)[number]): unknown {
  if (typeof value === 'string') {
    return value.length > cut.text ? `${value.slice(0, cut.text)}…` : value;
  }
  if (Array.isArray(value)) return value.slice(0, cut.items).map((item) => shorten(item, cut));
  if (typeof value !== 'object' || value === null) return value;
  const entries = Object.entries(value).slice(0, cut.keys);
  return Object.fromEntries(entries.map(([key, it]) => [key.slice(0, cut.text), shorten(it, cut)]));
}

function withoutAppData(event: FirebreakEvent): FirebreakEvent {
  const { id, email, username } = event.user ?? {};
  const kept = Object.entries(event).filter(([field]) => !APP_DATA.includes(field));
  return {
    ...(Object.fromEntries(kept) as FirebreakEvent),
    user: event.user && { id, email, username },
    ...(event.type === 'error' && {
      exceptions: event.exceptions.map((exception) => ({ ...exception, props: undefined })),
    }),
  };
}

/** The event itself, or past the cap of its type a shortened copy that is marked `trimmed`. */
export function fit<Event extends FirebreakEvent>(event: Event): { event: Event; body: string } {
  let fitted = { event, body: JSON.stringify(event) };
  const fits = (): boolean => Buffer.byteLength(fitted.body) <= MAX_EVENT_BYTES[event.type];
  if (fits()) return fitted;

  const bare = withoutAppData(event);
  // A readable stack is worth more than the app's data, so that goes before the harshest cut.
  const attempts = [
    ...CUTS.slice(0, -1).map((cut) => [event, cut] as const),
    ...CUTS.map((cut) => [bare, cut] as const),
  ];
  for (const [source, cut] of attempts) {
    const shorter = { ...(shorten(source, cut) as Event), trimmed: true };
    fitted = { event: shorter, body: JSON.stringify(shorter) };
    if (fits()) break;
  }
  return fitted;
}
