import type { Frame } from '@firebreak/core';
import type { StackFrame } from '@firebreak/report';
import type { OriginalPosition, ScriptMap } from '../maps/script-map';
import { REASONS } from '../reasons';
import { mapFrame, originalFrame, unmappedFrame, type EventMaps } from './stack-frames';

/** The HTML, SVG and MathML elements whose names are as short as a minified one. */
const SHORT_TAGS = new Set(
  `a b g i p q s u br dd dl dt em h1 h2 h3 h4 h5 h6 hr li mi mn mo ms ol rp rt td th tr ul
  bdi bdo col del dfn div img ins kbd map mtd mtr nav pre set sub sup svg use var wbr`.split(/\s+/),
);
const LONG_TAG = /^(?!default$)[a-z][\w-]{3,}$/;
const REACT_BUILT_IN = /^(?:Suspense|SuspenseList|Lazy|Activity|ViewTransition)$/;

interface Candidate {
  at: OriginalPosition;
  name: string;
  /** The component's source text. */
  code: string;
}

/** What was declared at a position, if that can be a component. */
function componentDeclaredAt(at: OriginalPosition): Candidate | undefined {
  const { source, line, column, token } = at;
  if (!source.isParsed)
    return token && /^[A-Z]/.test(token) ? { at, name: token, code: '' } : undefined;
  const scope = source.scopeAt(line, column);
  if (!scope || source.offsetOf(line, column) > scope.bodyStart) return undefined;
  const code = source.slice(scope.start, scope.end);
  const isComponent = /^[A-Z]/.test(scope.component) || code.startsWith('export default');
  return isComponent ? { at, name: scope.component, code } : undefined;
}

function findCandidates(name: string, scripts: ScriptMap[], reactLocates: boolean): Candidate[] {
  return scripts.flatMap((map) =>
    map.functions.named(name).flatMap(({ line, column, locatable }) => {
      const at = reactLocates && locatable ? undefined : map.find(line, column);
      return (at && componentDeclaredAt(at)) ?? [];
    }),
  );
}

/** A component that reads no props gets no children, so its own code names what it renders. */
function narrowByChild(candidates: Candidate[], child: Frame | undefined): Candidate[] {
  if (candidates.length < 2 || !child?.function || child.unmapped) return candidates;
  const rendering = candidates.filter(({ code }) =>
    code.match(/(?<=<)[\w$]+/g)?.some((tag) => tag === child.function),
  );
  return rendering.length > 0 ? rendering : candidates;
}

/**
 * React's position is where a component first uses its props or a hook. If a minifier inlined a
 * helper or a custom hook there, the component is the minified function around it.
 */
function locate(frame: StackFrame, maps: EventMaps): Frame {
  const mapped = mapFrame(frame, maps, 'component');
  if (!mapped.unmapped && /^[A-Z]/.test(mapped.function ?? '')) return mapped;
  const { file = '', line = 0, column = 0 } = frame;
  const map = maps.get(file);
  if (typeof map !== 'object') return mapped;
  const around = map.functions.around({ line, column });
  const at = around && map.find(around.line, around.column);
  const component = at && componentDeclaredAt(at);
  return component ? originalFrame(component.at, component.name) : mapped;
}

/**
 * Maps a component stack, leaving out DOM elements. React gives only a minified name for a
 * component that reads no props and calls no hooks; that is looked up in the event's scripts.
 */
export function mapComponentFrames(stack: StackFrame[], maps: EventMaps): Frame[] {
  const scripts = [...new Set(maps.values())].filter((map) => typeof map !== 'string');
  const reactLocates = stack.some((frame) => frame.column !== undefined);
  const candidatesByName = new Map<string, Candidate[]>();
  const frames: Frame[] = [];

  function identify(frame: StackFrame): Frame | undefined {
    const name = frame.function ?? '';
    if (REACT_BUILT_IN.test(name)) return { function: name, inApp: false };

    const found = candidatesByName.get(name) ?? findCandidates(name, scripts, reactLocates);
    candidatesByName.set(name, found);
    const [candidate, ...others] = narrowByChild(found, frames.at(-1));
    const isTagName = SHORT_TAGS.has(name) || LONG_TAG.test(name);
    if (!candidate) return isTagName ? undefined : unmappedFrame(frame, REASONS.noPosition);

    const mayBeElement = isTagName && scripts.some((map) => map.functions.mentionsTag(name));
    return others.length > 0 || mayBeElement
      ? unmappedFrame(frame, REASONS.ambiguousName)
      : originalFrame(candidate.at, candidate.name);
  }

  for (const frame of stack) {
    const mapped = frame.file ? locate(frame, maps) : identify(frame);
    if (mapped) frames.push(mapped);
  }
  return frames;
}
