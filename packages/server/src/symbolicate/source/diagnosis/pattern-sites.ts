import type { Node } from '@babel/types';
import { linkFor } from './chain';
import { spanOf, type Site, type Span } from './sites';
import { fixedKey, type Subject } from './subject';

const MAX_DEPTH = 10;

/** A part of a value that has no expression of its own goes by its key alone. */
function partOf(whole: Subject, key: string | undefined, isItem: boolean): Subject {
  const link = isItem ? '[]' : linkFor(key);
  const step = link === '[]' ? `[${isItem ? key : JSON.stringify(key)}]` : link;
  const isDescribed = whole.text.startsWith('the ') || whole.text.startsWith('an ');
  const text = !isDescribed ? whole.text + step : link === '[]' ? '' : step.slice(1);
  return {
    ...whole,
    links: [...whole.links, link],
    text: whole.text && key !== undefined ? text : '',
  };
}

/** The sites of a destructuring of `subject`, and of the patterns nested in it. */
export function patternSites(
  pattern: Node,
  subject: Subject,
  span: Span,
  subjectAt: Span,
  depth = 0,
): Site[] {
  if (depth > MAX_DEPTH) return [];
  const inner = (node: Node, part: Subject): Site[] =>
    patternSites(node, part, span, spanOf(node), depth + 1);
  switch (pattern.type) {
    case 'AssignmentPattern': {
      // Either the value or its default is at fault, unless the default is a literal.
      const isLiteral = /^(?:Object|Array)Expression$/.test(pattern.right.type);
      return inner(pattern.left, isLiteral ? subject : { ...subject, text: '' });
    }
    case 'ObjectPattern': {
      const properties = pattern.properties.filter((it) => it.type === 'ObjectProperty');
      const keys = properties.map(({ key, computed }) => fixedKey(key, computed));
      const own: Site = {
        ...span,
        operations: ['destructure', 'read'],
        subject,
        subjectAt,
        keys: keys.every((key) => key !== undefined) ? keys : undefined,
        keyAt: properties[0]?.start ?? undefined,
      };
      return [
        own,
        ...properties.flatMap(({ value }, at) => inner(value, partOf(subject, keys[at], false))),
      ];
    }
    case 'ArrayPattern': {
      const items = pattern.elements.flatMap((item, at) =>
        item ? inner(item, partOf(subject, `${at}`, true)) : [],
      );
      return [{ ...span, operations: ['iterate'], subject, subjectAt }, ...items];
    }
    default:
      return [];
  }
}
