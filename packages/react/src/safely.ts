/** Runs `read`, giving undefined if it throws: a thrown value may have hostile getters. */
export function safely<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
