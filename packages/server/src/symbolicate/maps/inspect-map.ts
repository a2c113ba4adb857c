import { normalizeDebugId } from './maps-folder';
import type { RawMap } from './pack-map';
import { ScriptMap } from './script-map';

/** Checks that the symbolicator can use a map, and rejects with the cause if it cannot. */
export async function inspectMap(raw: RawMap): Promise<{ debugId?: string }> {
  const { debugId } = await ScriptMap.parse(raw);
  return { debugId: normalizeDebugId(debugId) };
}
