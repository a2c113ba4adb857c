import { detached } from '../stack/detached';

/** For each function. What is read from a text takes about as much again. */
const MAX_CHARACTERS = 500_000;
const CHARACTERS_PER_ENTRY = 60;

/** Most events come from a few lines of source, each of which is then read once. */
export function memoize<Result extends object | boolean | string>(
  read: (text: string) => Result,
): (text: string) => Result {
  const results = new Map<string, Result>();
  let characters = 0;
  return (text) => {
    const known = results.get(text);
    if (known !== undefined) return known;
    if (characters > MAX_CHARACTERS) {
      results.clear();
      characters = 0;
    }
    const key = detached(text);
    const result = read(key);
    results.set(key, result);
    characters += CHARACTERS_PER_ENTRY + key.length;
    return result;
  };
}
