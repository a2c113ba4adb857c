import * as v from 'valibot';

type AppObject = Record<string, unknown>;

/** For each schema made here, the one that stands for it in the JSON Schema. */
export const declaredShapes = new WeakMap<object, v.GenericSchema>();

/**
 * An object whose keys the app chooses. Valibot's own schemas for that leave out `constructor` and
 * `prototype`. This leaves out only `__proto__`, which would turn into a prototype in a copy.
 */
export function appObject<Output>(
  declared: v.GenericSchema,
  repair: (object: AppObject) => Output,
): v.GenericSchema<AppObject, Output> {
  const anyObject = v.custom<AppObject>((value) => typeof value === 'object' && value !== null);
  declaredShapes.set(anyObject, declared);
  return v.pipe(
    anyObject,
    v.transform((given) => {
      const copy = { ...given };
      delete copy.__proto__;
      return repair(copy);
    }),
  );
}
