/** Tags, ids and the like come from the app, so at run time they may be any JSON value. */
export function asText(value: unknown): string {
  return typeof value === 'string' ? value : (JSON.stringify(value) ?? '');
}

export function optionalText(value: unknown): string | undefined {
  return value === undefined || value === null ? undefined : asText(value);
}
