import type { SectionedSourceMapInput } from '@jridgewell/trace-mapping';
import type { RawSourceMap, SourceMapConsumer } from 'source-map';

/** Lines are 1-based and columns 0-based, as in both libraries. */
export interface Mappings {
  originalPositionFor(generated: { line: number; column: number }): {
    source: string | null;
    line: number | null;
    column: number | null;
    name: string | null;
  };
  /** Frees WebAssembly memory. A later look-up allocates it again. */
  destroy(): void;
}

const EMPTY_MAP = { version: 3, file: '', sources: [], names: [], mappings: '' };

let consumerClass: Promise<typeof SourceMapConsumer | undefined> | undefined;

async function loadConsumerClass(): Promise<typeof SourceMapConsumer | undefined> {
  try {
    const { SourceMapConsumer } = await import('source-map');
    await new SourceMapConsumer(EMPTY_MAP);
    return SourceMapConsumer;
  } catch {
    return undefined;
  }
}

/**
 * `source-map` reads a wasm file from beside its code, which is not there once a server has been
 * bundled, as Next.js does. A decoder in plain JavaScript then takes over, so nobody has to
 * configure their bundler.
 */
export async function decodeMappings(map: object): Promise<Mappings> {
  const Consumer = await (consumerClass ??= loadConsumerClass());
  if (Consumer) return new Consumer(map as RawSourceMap);

  const { AnyMap, originalPositionFor } = await import('@jridgewell/trace-mapping');
  const traced = new AnyMap(map as SectionedSourceMapInput);
  return {
    originalPositionFor: (generated) => originalPositionFor(traced, generated),
    destroy: () => undefined,
  };
}
