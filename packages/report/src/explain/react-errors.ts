import type { Exception } from '@firebreak/core';
import { decodeUrlPart } from '../untrusted';

const MAX_ARGS = 10;

/** `$1` and `$2` stand for the error's arguments. */
const EXPLANATIONS: Record<number, string> = {
  31: 'An object was rendered as a child ($1). Render one of its fields, or map it to elements.',
  60: 'An element has both children and dangerouslySetInnerHTML. Keep one of them.',
  61: 'dangerouslySetInnerHTML was given something other than an object of the form { __html }.',
  62: 'The style prop was given a string or another non-object. Pass an object, such as { color: "red" }.',
  130: 'What was rendered as a component is $1. Look for a lookup that found nothing, as in icons[name], or an import of a name that is not exported.',
  137: '<$1> cannot have content, but was given children or dangerouslySetInnerHTML.',
  143: 'Children.only was given something other than exactly one element.',
  152: '$1 returned undefined, which React 17 and earlier refuse. Return null to render nothing.',
  185: 'State updates keep causing each other. Look for a layout effect, ref callback or componentDidUpdate that sets state every time.',
  200: 'The DOM node to render into is missing. Check that it exists when this code runs.',
  231: 'The $1 prop is of type $2, not a function. Often the handler was called instead of passed.',
  299: 'The DOM node given to createRoot or createPortal is missing. Check that it exists when this code runs.',
  300: 'A component called fewer hooks than in its previous render. Look for an early return above a hook.',
  301: 'A component sets state while rendering, every time. Often a handler is called instead of passed, as in onClick={setOpen(true)}.',
  306: 'A lazy component resolved to $1. The imported module needs a component as its default export.',
  310: 'A component called more hooks than in its previous render. Look for a hook in a condition or below an early return.',
  321: 'A hook was called outside the render of a function component, or the page has two copies of React.',
  409: 'render was called on a root that had been unmounted. Create a new root.',
  418: 'The first render in the browser differs from the HTML that the server sent. Look for dates, random values, checks for window, invalid nesting or a browser extension.',
  419: 'The server could not finish a Suspense boundary, so the browser rendered it. The cause is in the server’s log.',
  422: 'Hydration failed inside a Suspense boundary, so React rendered that boundary from scratch. The cause is reported with this error.',
  423: 'Hydration failed outside any Suspense boundary, so React rendered the whole root from scratch. The cause is reported with this error.',
  424: 'The root was updated before it had hydrated, so React discarded the server’s HTML. Wrap the update in startTransition.',
  425: 'Text rendered in the browser differs from the server’s. Look for dates, locales and time zones.',
  426: 'A component suspended during an urgent update with no Suspense boundary above it. Add one, or use startTransition.',
  438: 'use() was given $1, which is neither a promise nor a context.',
  482: 'An async function was rendered as a component in the browser. Only Server Components can be async.',
  520: 'A concurrent render threw, and a synchronous second try succeeded. The first error is this one’s cause.',
};

function referTo(code: number, args: string[]): string {
  const subject = args.some(Boolean) ? ` about ${args.filter(Boolean).join(', ')}` : '';
  return `React raised its error ${code}${subject}, which https://react.dev/errors/${code} explains.`;
}

/** Decodes "Minified React error #N; visit …?args[]=…". */
export function decodeReactError(message: string): Exception['reactError'] {
  const match = /Minified React error #(\d{1,5}); visit (\S*)/.exec(message);
  if (!match) return undefined;
  const code = Number(match[1]);
  const args = (match[2] ?? '')
    .split(/[?&]args\[\]=/, MAX_ARGS + 1)
    .slice(1)
    .map(decodeUrlPart);
  const explanation = EXPLANATIONS[code]?.replace(
    /\$(\d)/g,
    (_, position: string) => args[Number(position) - 1] || 'unknown',
  );
  return { code, args, explanation: explanation ?? referTo(code, args) };
}
