import { inert } from '@firebreak/receiver';

/** The outcome of one check. */
export interface Finding {
  verdict: 'ok' | 'FAIL' | 'skip';
  text: string;
  /** For a failure: what to do, by lines. */
  fix?: string[];
}

export const passed = (text: string): Finding => ({ verdict: 'ok', text });
export const skipped = (text: string): Finding => ({ verdict: 'skip', text });
export const failed = (text: string, ...fix: string[]): Finding => ({ verdict: 'FAIL', text, fix });

const MAX_LISTED = 3;

export function listSome(names: string[]): string {
  const more = names.length - MAX_LISTED;
  return names.slice(0, MAX_LISTED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

export function describeFinding({ verdict, text, fix = [] }: Finding): string {
  const advice = fix.map((line, index) => `      ${index === 0 ? 'Fix:' : '    '} ${line}`);
  return [`${verdict.padEnd(6)}${text}`, ...advice].map(inert).join('\n');
}
