import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { foldersUpFrom } from '../../project';
import type { Plan } from '../plan';

const OWN_RULE = /^\uFEFF?(?:\/|\*\*\/)?\.firebreak(?:\/\**)?\s*$/m;
/** A rule with a slash before its end only holds in its own folder. */
const INHERITED_RULE = /^\uFEFF?(?:\*\*\/)?\.firebreak\/?\s*$/m;

/** The folder holds the maps, and so the app's source, and the inbox's reports. */
export function ignoreOurFolder(root: string, plan: Plan): void {
  const isIgnored = foldersUpFrom(root).some((folder) => {
    const path = join(folder, '.gitignore');
    const rule = folder === root ? OWN_RULE : INHERITED_RULE;
    return existsSync(path) && rule.test(readFileSync(path, 'utf8'));
  });
  if (isIgnored) return;
  plan.editText(join(root, '.gitignore'), ['.firebreak'], (text) => {
    const newline = /\r?\n/.exec(text)?.[0] ?? plan.style.newline;
    const ended = text === '' || text.endsWith('\n') ? text : text + newline;
    return `${ended}.firebreak${newline}`;
  });
}
