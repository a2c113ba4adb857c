/** Input that cannot be read. The message says why. */
export class InputError extends Error {}
