import type { ReactNode } from 'react';

const KEYWORDS =
  'as|async|await|case|catch|class|const|default|else|export|extends|false|for|from|function|if|' +
  'import|interface|let|new|null|of|return|switch|this|throw|true|try|type|typeof|undefined|var|while';
const TOKEN = new RegExp(
  `(?<comment>//.*|/\\*.*?(?:\\*/|$))|(?<string>'[^']*'|"[^"]*"|\`[^\`]*\`)|(?<keyword>\\b(?:${KEYWORDS})\\b)|` +
    `(?<name>\\b[A-Z]\\w*|\\b\\d[\\d._]*)`,
  'g',
);

/** Colours JavaScript, roughly: a few lines out of context can't be parsed. */
export function Code({ text }: { text: string }): ReactNode {
  const parts: ReactNode[] = [];
  let end = 0;
  for (const { 0: token, index, groups = {} } of text.matchAll(TOKEN)) {
    const kind = Object.keys(groups).find((name) => groups[name]);
    parts.push(
      text.slice(end, index),
      <span key={index} className={`token-${kind}`}>
        {token}
      </span>,
    );
    end = index + token.length;
  }
  return (
    <code>
      {parts}
      {text.slice(end)}
    </code>
  );
}
