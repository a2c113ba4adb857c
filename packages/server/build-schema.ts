import type { Plugin } from 'rollup';
import { wireJsonSchema } from './src/wire/json-schema';

export const wireSchema = (fileName: string): Plugin => ({
  name: 'wire-schema',
  generateBundle() {
    const source = `${JSON.stringify(wireJsonSchema(), null, 2)}\n`;
    this.emitFile({ type: 'asset', fileName, source });
  },
});
