import type { ErrorReport, FailedRequest } from '@firebreak/core';

const KY =
  /^Request failed with status code (?<status>\d{3})[^:]{0,50}: (?<method>[A-Z]+) (?<url>\S+)$/;
const OFETCH = /^\[(?<method>[A-Z]+)\] "(?<url>[^"]+)": (?<status>\d{3}) /;

/** Older clients send no `request`, but ky and ofetch spell it out. */
export function requestInMessage({ exceptions }: ErrorReport): FailedRequest | undefined {
  const message = exceptions[0]?.message ?? '';
  const { method, url, status } = (KY.exec(message) ?? OFETCH.exec(message))?.groups ?? {};
  return url ? { method, url, status: Number(status) } : undefined;
}
