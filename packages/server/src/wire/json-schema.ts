import { toJsonSchema, type ConversionConfig, type JsonSchema } from '@valibot/to-json-schema';
import * as v from 'valibot';
import { declaredShapes } from './app-object';
import { batchSchema, eventSchemas } from './schema';

const APP_TEXT = { description: 'Text that the app supplies. It may pass any other value.' };

const conversion: ConversionConfig = {
  typeMode: 'input',
  overrideSchema({ valibotSchema }): JsonSchema | undefined {
    if (valibotSchema.type === 'non_nullish') return APP_TEXT;
    const declared = declaredShapes.get(valibotSchema);
    if (!declared) return undefined;
    const nested = toJsonSchema(declared, conversion);
    delete nested.$schema;
    return nested;
  },
};

/**
 * Wire format 1 as a JSON Schema, made at build time. It gives the declared types, where the
 * validator also repairs a malformed descriptive field.
 */
export function wireJsonSchema(): object {
  const unknownEvent = v.object({
    type: v.pipe(v.string(), v.notValues(Object.keys(eventSchemas))),
  });
  const event = v.union([...Object.values(eventSchemas), unknownEvent]);
  const batch = v.object({ ...batchSchema.entries, events: v.array(event) });
  return {
    title: 'Firebreak batch, wire format 1',
    ...toJsonSchema(batch, { ...conversion, definitions: eventSchemas }),
  };
}
