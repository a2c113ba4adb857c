import { toJsonSchema } from '@valibot/to-json-schema';
import * as v from 'valibot';
import { batchSchema, eventSchemas } from './schema';

const APP_TEXT = { description: 'Text that the app supplies. It may pass any other value.' };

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
    ...toJsonSchema(batch, {
      typeMode: 'input',
      definitions: eventSchemas,
      overrideSchema: ({ valibotSchema }) =>
        valibotSchema.type === 'non_nullish' ? APP_TEXT : undefined,
    }),
  };
}
