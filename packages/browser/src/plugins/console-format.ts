export const isPrimitive = (value: unknown): boolean => Object(value) !== value;

function substitute(specifier: string, value: unknown): string {
  if (specifier === '%c') return '';
  // Objects stay out of the message, where masking by key could not find their secrets.
  if (!isPrimitive(value)) return '{…}';
  const text = String(value);
  if (specifier === '%f') return `${parseFloat(text)}`;
  return /[di]/.test(specifier) ? `${parseInt(text, 10)}` : text;
}

/** The text that a console would print for these arguments, without their objects. */
export function formatConsoleText([first, ...rest]: unknown[]): string {
  const opening =
    typeof first === 'string' && rest.length
      ? first.replace(/%[%sdifoOc]/g, (specifier) => {
          if (specifier === '%%') return '%';
          return rest.length ? substitute(specifier, rest.shift()) : specifier;
        })
      : first;
  return [opening, ...rest].filter(isPrimitive).map(String).join(' ').trim();
}
