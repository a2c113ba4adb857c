const CONTROL = /^(a|button|input|select|textarea|label|summary)$/;
/** Not classes, which mostly say how a thing looks, nor labels, which are text. */
const NAMING_ATTRIBUTES = ['id', 'data-testid', 'name', 'role', 'type'];
const SELECTOR_DEPTH = 3;

/** Undefined for an element that is no control and has nothing to be known by. */
function describeElement(element: Element): string | undefined {
  const names = NAMING_ATTRIBUTES.map((attribute) => {
    // Not `element.id`: on a form, that is the control named "id" if there is one.
    const value = element.getAttribute(attribute);
    return value && (attribute === 'id' ? `#${value}` : `[${attribute}="${value}"]`);
  }).join('');
  if (names || CONTROL.test(element.localName)) return element.localName + names;
}

/** The control that was clicked, within the nearest elements that have a name. */
export function selectorOf(path: EventTarget[]): string | undefined {
  const elements = path.filter((target) => target instanceof Element);
  const named = elements.flatMap((element) => describeElement(element) ?? []);
  return named.slice(0, SELECTOR_DEPTH).reverse().join(' ') || elements[0]?.localName;
}
