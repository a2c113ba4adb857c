/** One of these, or none for null. */
export interface AnyValue {
  stringValue?: string;
  boolValue?: boolean;
  intValue?: string;
  doubleValue?: number | string;
  arrayValue?: { values: AnyValue[] };
  kvlistValue?: { values: Attribute[] };
}

export interface Attribute {
  key: string;
  value: AnyValue;
}

function toAnyValue(value: unknown): AnyValue {
  if (typeof value === 'string') return { stringValue: value };
  if (typeof value === 'boolean') return { boolValue: value };
  if (Number.isSafeInteger(value)) return { intValue: String(value) };
  if (typeof value === 'number') return toDouble(value);
  if (Array.isArray(value)) return { arrayValue: { values: value.map(toAnyValue) } };
  return value && typeof value === 'object' ? { kvlistValue: { values: toAttributes(value) } } : {};
}

/** For attributes that are doubles even when the value is whole. JSON has no NaN, but OTLP reads "NaN". */
export function toDouble(value: number): AnyValue {
  return { doubleValue: Number.isFinite(value) ? value : String(value) };
}

/** Leaves out what is undefined. */
export function toAttributes(record: object | undefined, prefix = ''): Attribute[] {
  return Object.entries({ ...record })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ({ key: prefix + key, value: toAnyValue(value) }));
}
