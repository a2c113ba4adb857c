import type { Compiler } from 'webpack';
import { STAMP_VERSION } from '../stamp';

const NAME = 'firebreak';
const STYLESHEET = /\.(?:p?css|s[ac]ss|less|styl(?:us)?)(?:\?|$)|[?&]type=style\b/;

/** Whether the app makes source maps without us. */
export const hasOwnMaps = ({ options }: Compiler): boolean =>
  Boolean(options.devtool) ||
  options.plugins.some((plugin) => plugin && plugin.constructor.name === 'SourceMapDevToolPlugin');

/** webpack's own minifier maps the whole body of a function that it inlines to the call. */
function preventInlining({ options: { optimization } }: Compiler): void {
  const settings = optimization.minimizeOptions;
  if (!settings?.javascript || settings.javascript.compress === false) return;
  const compress = { inline: false, ...(settings.javascript.compress as object) };
  optimization.minimizeOptions = { ...settings, javascript: { ...settings.javascript, compress } };
}

/** With maps on, css-loader writes a stylesheet's source into the script that style-loader runs. */
function keepStylesheetsUnmapped(compiler: Compiler): void {
  compiler.hooks.compilation.tap(NAME, (compilation) => {
    const { loader } = compiler.webpack.NormalModule.getCompilationHooks(compilation);
    loader.tap(NAME, (context, module) => {
      if (STYLESHEET.test(module.resource)) Object.assign(context, { sourceMap: false });
    });
  });
}

/**
 * Call this once all plugins are applied, as some copy `devtool` for a build of their own, and
 * before webpack acts on its options.
 */
export function turnOnMaps(compiler: Compiler, keepMaps = false): void {
  if (!hasOwnMaps(compiler)) keepStylesheetsUnmapped(compiler);
  const { options } = compiler;
  if (!keepMaps || options.devtool !== 'source-map') options.devtool = 'hidden-source-map';
  preventInlining(compiler);
}

/** For names that are not taken from the final bytes: a stamped chunk needs a new one. */
export function saltHashes(compiler: Compiler): void {
  // Workers may come from a child compiler, which `thisCompilation` leaves out.
  compiler.hooks.compilation.tap(NAME, (compilation) => {
    const { JavascriptModulesPlugin } = compiler.webpack.javascript;
    JavascriptModulesPlugin.getCompilationHooks(compilation).chunkHash.tap(NAME, (_, hash) => {
      hash.update(STAMP_VERSION);
    });
  });
}
