/** What the code tried to do with a value that could not take it. */
export type Operation =
  | 'read'
  | 'set'
  | 'destructure'
  | 'call'
  | 'construct'
  | 'iterate'
  | 'list-keys'
  | 'use-early'
  | 'use-unknown';

/** One reading of an error that an engine raised. */
export interface Fault {
  operation: Operation;
  /** Engines differ in where they point. Where two have the same words, this is the likelier. */
  engine: 'v8' | 'gecko' | 'webkit';
  /** The property that was wanted, or the name that is unknown. It may be a runtime value. */
  property?: string;
  /** The minified expression whose value was wrong. */
  quoted?: string;
  /** `quoted` goes on to the property that was wanted. */
  quotesProperty?: boolean;
  /** 'null' or 'undefined', where the message says which. */
  value?: string;
  /** V8 does not say whether a call or the iteration of its result failed. */
  mayBeResult?: boolean;
}

const MAX_MESSAGE_LENGTH = 2000;

type Wording = [pattern: RegExp, ...readings: Fault[]];
const v8 = (operation: Operation, more?: Partial<Fault>): Fault => ({
  operation,
  engine: 'v8',
  ...more,
});
const gecko = (operation: Operation): Fault => ({ operation, engine: 'gecko' });
const webkit = (operation: Operation, more?: Partial<Fault>): Fault => ({
  operation,
  engine: 'webkit',
  ...more,
});

/** The first that fits counts. Its named groups are the fault's fields. */
const TYPE_ERRORS: Wording[] = [
  [
    /^Cannot read properties of (?<value>null|undefined) \(reading '(?<property>[^]*)'\)$/,
    v8('read'),
  ],
  [
    /^Cannot set properties of (?<value>null|undefined) \(setting '(?<property>[^]*)'\)$/,
    v8('set'),
  ],
  [/^Cannot read property '(?<property>[^]*)' of (?<value>null|undefined)$/, v8('read')],
  [/^Cannot set property '(?<property>[^]*)' of (?<value>null|undefined)$/, v8('set')],
  [
    /^Cannot destructure (?:property '(?<property>.*?)' of )?'.*' as it is (?<value>null|undefined)\.$/,
    v8('destructure'),
  ],
  [/^Cannot convert undefined or null to object$/, v8('list-keys')],

  [
    /^can't access property Symbol\.iterator, (?<quoted>.+) is (?:null|undefined)$/,
    gecko('iterate'),
  ],
  [/^can't access property Symbol\.iterator of (?:null|undefined)$/, gecko('iterate')],
  [
    /^can't access property "?(?<property>[^]*?)"?, (?<quoted>.+) is (?<value>null|undefined)$/,
    gecko('read'),
    gecko('set'),
  ],
  [/^can't convert (?:null|undefined) to object$/, gecko('list-keys')],

  [
    /^(?:null|undefined) is not an object \(evaluating 'Object\.(?:keys|values|entries)\([^()]*(?:\([^()]*\)[^()]*)*\)'\)$/,
    webkit('list-keys'),
  ],
  [/^(?:null|undefined) is not an object \(evaluating '\[[^\]]*\](?:=.*)?'\)$/, webkit('iterate')],
  [
    /^(?<value>null|undefined) is not an object \(evaluating '(?<quoted>[^]+)'\)$/,
    webkit('read', { quotesProperty: true }),
    webkit('set', { quotesProperty: true }),
    webkit('iterate'),
  ],
  [/^Right side of assignment cannot be destructured$/, webkit('destructure')],
  [
    /^Cannot destructure (?:property '(?<property>.*)' from )?null or undefined value$/,
    webkit('destructure'),
  ],
  [/^\S+ is not a function \(near '\.\.\.(?:\[|[^']* of )[^]*'\)$/, webkit('iterate')],
  [/^(?<quoted>[^]+?) is not a function\. \(In '/, webkit('call')],
  [/ is not a constructor \(evaluating '/, webkit('construct')],

  [/^Spread syntax requires /, v8('iterate')],
  [/ is not iterable \(cannot read property /, v8('iterate')],
  [
    /^(?<quoted>.+) is not a function or its return value is not iterable$/,
    v8('call', { mayBeResult: true }),
  ],
  [/^(?<quoted>.+) is not (?:async )?iterable$/, v8('iterate')],
  [/^(?<quoted>.+) is not a function$/, v8('call')],
  [/^(?<quoted>.+) is not a constructor$/, v8('construct')],
  [/^(?<quoted>.+) is (?<value>null|undefined)$/, gecko('read'), gecko('set')],
];

const REFERENCE_ERRORS: Wording[] = [
  [/^Cannot access '[\w$]+' before initialization$/, v8('use-early')],
  [/^can't access lexical declaration '[\w$]+' before initialization$/, gecko('use-early')],
  [
    /^Cannot access (?:uninitialized variable|'[\w$]*' before initialization)\.$/,
    webkit('use-early'),
  ],
  [/^(?<property>[\w$]+) is not defined$/, v8('use-unknown')],
  [/^Can't find variable: (?<property>[\w$]+)$/, webkit('use-unknown')],
];

/** What an error may mean, if it has an engine's words. Some words stand for several things. */
export function faultsIn(name: string, message: string): Fault[] {
  const wordings =
    name === 'TypeError' ? TYPE_ERRORS : name === 'ReferenceError' ? REFERENCE_ERRORS : [];
  if (message.length > MAX_MESSAGE_LENGTH) return [];
  for (const [pattern, ...readings] of wordings) {
    const match = pattern.exec(message);
    if (match) return readings.map((reading) => ({ ...reading, ...match.groups }));
  }
  return [];
}

/** The diagnosis, given how the source spells the expression whose value was wrong. */
export function wordFault({ operation, value, mayBeResult }: Fault, subject: string): string {
  switch (operation) {
    case 'call':
      return `${subject} is not a function${mayBeResult ? ', or its result is not iterable' : ''}`;
    case 'construct':
      return `${subject} is not a constructor`;
    case 'iterate':
      return `${subject} is not iterable`;
    case 'use-early':
      return `${subject} is used before it is initialized`;
    case 'use-unknown':
      return `${subject} is not defined`;
    default:
      return `${subject} is ${value ?? 'null or undefined'}`;
  }
}
