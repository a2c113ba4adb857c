import type { SourceMap } from '../source-map';

/** With more of its positions outside the script than this, a map is another script's. */
const STRAY_SHARE = 0.25;

/** How many positions a map has, and how many of those the script lacks. */
interface Tally {
  all: number;
  stray: number;
}

async function tallyPart(map: SourceMap, lines: string[], tally: Tally): Promise<void> {
  const { sources, names = [], mappings } = map;
  if (typeof mappings !== 'string') throw new Error('its "mappings" is not a string');
  if (!Array.isArray(sources)) throw new Error('it has no list of "sources"');
  if (!sources.every((source) => source === null || typeof source === 'string')) {
    throw new Error('one of its "sources" is not a string');
  }
  if (/[^\w+/,;]|_/.test(mappings)) throw new Error('its "mappings" is not base64');

  const { SourceMapConsumer } = await import('source-map');
  // Only positions matter here, and the library would refuse some paths that are in common use.
  const bare = { version: 3, file: '', sources: sources.map((_, index) => `${index}`), mappings };
  try {
    await SourceMapConsumer.with({ ...bare, names }, null, (consumer) => {
      consumer.eachMapping(({ generatedLine, generatedColumn, source }) => {
        if (!source) return;
        tally.all++;
        if (generatedColumn > (lines[generatedLine - 1]?.length ?? -1)) tally.stray++;
      });
    });
  } catch (cause) {
    const { message } = cause as Error;
    const reason = /element indexed/.test(message)
      ? 'refers to a source or a name that it does not list'
      : `is damaged (${message.replace(/^Error parsing mappings \(code \d+\): /, '')})`;
    throw new Error(`its "mappings" ${reason}`, { cause });
  }
}

async function tallyMap(map: SourceMap | undefined, lines: string[], tally: Tally): Promise<void> {
  if (map?.version !== 3) throw new Error('its "version" is not 3');
  if (!map.sections) return tallyPart(map, lines, tally);
  for (const section of map.sections) {
    if (!Number.isInteger(section?.offset?.line) || !section.map) {
      throw new Error('one of its "sections" lacks an "offset" or a "map"');
    }
    await tallyMap(section.map, lines.slice(section.offset.line), tally);
  }
}

/** How well a map suits its script. Rejects, with the end of a sentence, if it is no valid map. */
export async function checkMap(map: SourceMap, code: string): Promise<'fits' | 'empty' | 'stale'> {
  const tally = { all: 0, stray: 0 };
  await tallyMap(map, code.split(/\r\n?|\n/), tally);
  if (tally.all === 0) return 'empty';
  return tally.stray > tally.all * STRAY_SHARE ? 'stale' : 'fits';
}
