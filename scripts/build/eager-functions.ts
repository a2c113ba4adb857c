import type { Plugin } from 'rollup';
import ts from 'typescript';

const { factory } = ts;

/** These mark the chunks that `init` and a first capture run. The others may never run at all. */
const ENGINE_MODULE =
  /packages.(core.src.(client|hub|send.send-result|capture.control-flow|support.safe-access)|browser.src.(init|lazy.init|stack-depth|listen|plugins.libraries.route-errors))\.ts$/;

/** Small entries share it, and would pay for its parentheses. `init` calls it, so it is compiled early. */
const LEFT_AS_IT_IS = 'attempt';

const needsOwnScope = (node: ts.Node): boolean =>
  node.kind === ts.SyntaxKind.ThisKeyword ||
  (ts.isIdentifier(node) && node.text === 'arguments') ||
  !!ts.forEachChild(node, needsOwnScope);

function toArrow(node: ts.FunctionDeclaration | ts.MethodDeclaration): ts.Expression {
  if (node.asteriskToken || needsOwnScope(node)) {
    throw new Error(`${(node.name as ts.Identifier).text} cannot be written as an arrow function`);
  }
  const { parameters, body } = node;
  return factory.createParenthesizedExpression(
    factory.createArrowFunction(ts.getModifiers(node), [], parameters, undefined, undefined, body!),
  );
}

function toConstant(node: ts.FunctionDeclaration): ts.Statement {
  const declaration = factory.createVariableDeclaration(
    node.name!,
    undefined,
    undefined,
    toArrow(node),
  );
  return factory.createVariableStatement(
    undefined,
    factory.createVariableDeclarationList([declaration], ts.NodeFlags.Const),
  );
}

/** Declarations were hoisted, so their constants go first, after any imports and directives. */
function withConstants(statements: readonly ts.Statement[]): ts.Statement[] {
  const isOpening = (node: ts.Statement): boolean =>
    ts.isImportDeclaration(node) ||
    (ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression));
  const isFunction = (node: ts.Statement): node is ts.FunctionDeclaration =>
    ts.isFunctionDeclaration(node) && node.name?.text !== LEFT_AS_IT_IS;
  return [
    ...statements.filter(isOpening),
    ...statements.filter(isFunction).map(toConstant),
    ...statements.filter((node) => !isOpening(node) && !isFunction(node)),
  ];
}

const parenthesize: ts.TransformerFactory<ts.SourceFile> = (context) => {
  function visit(original: ts.Node): ts.Node {
    const node = ts.visitEachChild(original, visit, context);
    if (ts.isArrowFunction(node)) return factory.createParenthesizedExpression(node);
    if (ts.isMethodDeclaration(node)) {
      return factory.createPropertyAssignment(node.name, toArrow(node));
    }
    if (ts.isBlock(node)) return factory.updateBlock(node, withConstants(node.statements));
    if (!ts.isSourceFile(node)) return node;
    return factory.updateSourceFile(node, withConstants(node.statements));
  }
  return (file) => visit(file) as ts.SourceFile;
};

/**
 * V8 compiles a function at its first call, on the main thread, unless it stands in parentheses.
 * Then it does so while the script streams in, on another thread. Vite and esbuild keep them.
 */
export const eagerFunctions: Plugin = {
  name: 'eager-functions',
  renderChunk(source, { moduleIds }) {
    if (!moduleIds.some((id) => ENGINE_MODULE.test(id))) return null;
    const file = ts.createSourceFile('chunk.js', source, ts.ScriptTarget.Latest);
    const [transformed] = ts.transform(file, [parenthesize]).transformed;
    return ts.createPrinter().printFile(transformed!);
  },
};
