import { importAgain } from '@firebreak/core';
import type { Answer } from '../post';
import type { LogsRequest } from './request';

/** What a collector says of a request that it took. */
export interface Receipt {
  rejected: number;
  reason: string;
}

export interface Encoding {
  contentType: string;
  encode: (request: LogsRequest) => string | Uint8Array;
  readReceipt: (answer: Answer) => Receipt;
  /** The words of an answer with an error status. */
  readRefusal: (answer: Answer) => string;
}

type JsonReceipt = {
  partialSuccess?: { rejectedLogRecords?: string | number; errorMessage?: string };
};

const json: Encoding = {
  contentType: 'application/json',
  encode: (request) => JSON.stringify(request),
  readReceipt({ body }) {
    const { rejectedLogRecords, errorMessage } =
      (JSON.parse(body) as JsonReceipt).partialSuccess ?? {};
    return { rejected: Number(rejectedLogRecords) || 0, reason: String(errorMessage ?? '') };
  },
  readRefusal: ({ body }) => body,
};

type ProtobufModule = typeof import('./protobuf');

/**
 * A chunk of its own, so that only those who choose it download it. The build keeps Vite from
 * announcing this import's failure: see scripts/build/browser.ts.
 */
function importProtobuf(): Promise<ProtobufModule> {
  return import('./protobuf').catch(importAgain<ProtobufModule>);
}

/** Returns a function that gives the encoding, at once if it is there: a closing page cannot wait. */
export function chooseEncoding(name: unknown = 'json'): () => Encoding | Promise<Encoding> {
  if (name === 'json') return () => json;
  if (name !== 'protobuf') throw new TypeError("encoding must be 'json' or 'protobuf'");
  let loaded: Encoding | undefined;
  const load = (): Promise<Encoding> =>
    importProtobuf().then(({ protobuf }) => (loaded = protobuf));
  load().catch(() => {});
  return () => loaded ?? load();
}
