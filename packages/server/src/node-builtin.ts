interface Builtins {
  'node:fs': typeof import('node:fs');
  'node:path': typeof import('node:path');
  'node:timers': typeof import('node:timers');
  'node:url': typeof import('node:url');
  'node:v8': typeof import('node:v8');
  'node:worker_threads': typeof import('node:worker_threads');
}

/**
 * One of Node's modules, which Bun and Deno have too, or undefined on an edge runtime. An import
 * would stop a Worker from starting, and would make bundlers try to follow our paths.
 */
export function nodeBuiltin<Name extends keyof Builtins>(name: Name): Builtins[Name] | undefined {
  // With `nodejs_compat`, workerd has the modules, but no disk or threads behind them.
  if (globalThis.navigator?.userAgent === 'Cloudflare-Workers') return undefined;
  return globalThis.process?.getBuiltinModule?.(name);
}
