import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Project } from '../../project';
import { Unsure } from '../code/source';
import type { Plan } from '../plan';

const BUILD =
  /\b(?:react-scripts|craco|react-app-rewired)(?: +--?[\w=-]+)* +build\b[^&|;]*?(?= *(?:[&|;]|$))/;

/** In Create React App's order of precedence. */
const ENV_FILES = ['.env.production.local', '.env.local', '.env.production', '.env'];

/** A variable that Create React App's build gets from its script or from a file. */
export function buildVariable({ root, manifest }: Project, name: string): string | undefined {
  const files = ENV_FILES.map((file) => join(root, file)).filter((path) => existsSync(path));
  const texts = [manifest.scripts?.build, ...files.map((path) => readFileSync(path, 'utf8'))];
  const setting = new RegExp(`^[^#\\n]*?\\b${name} *= *["']?([^\\s"'&]+)`, 'm');
  return setting.exec(texts.join('\n'))?.[1];
}

/** Create React App takes no plugin, so its finished build is stamped. */
export function addInjectToBuild(project: Project, plan: Plan): void {
  const { scripts = {} } = project.manifest;
  if (Object.values(scripts).some((script) => /\bfirebreak inject\b/.test(script))) return;
  const inject = `firebreak inject ${buildVariable(project, 'BUILD_PATH') ?? 'build'}`;
  const lines = [`"build": "react-scripts build && ${inject}"`];

  plan.editText(join(project.root, 'package.json'), lines, (text) => {
    if (buildVariable(project, 'GENERATE_SOURCEMAP') === 'false') {
      throw new Unsure('GENERATE_SOURCEMAP=false has to go first; inject keeps the maps private');
    }
    const script = scripts.build ?? '';
    const member = /"build"\s*:\s*("(?:[^"\\]|\\.)*")/g;
    const found = [...text.matchAll(member)].find(([, json]) => JSON.parse(json!) === script);
    if (!found || !BUILD.test(script)) throw new Unsure('its build script is not the usual one');
    const longer = JSON.stringify(script.replace(BUILD, (build) => `${build} && ${inject}`));
    const end = found.index + found[0].length;
    return text.slice(0, end - found[1]!.length) + longer + text.slice(end);
  });
}
