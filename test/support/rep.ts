import { compileFunction } from 'node:vm';
import * as qtnet from 'qtnet';
import ts from 'typescript';
import { compileRep } from '../../src/cli/repc/compile.js';

/** Compiles a `.rep` file and runs the result. Gives what that exports. */
export function loadRep(text: string, warn?: (message: string) => void): Record<string, unknown> {
  const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2023 };
  const code = compileRep(text, 'sample.rep', warn);
  const { outputText, diagnostics = [] } = ts.transpileModule(code, { compilerOptions, reportDiagnostics: true });
  if (diagnostics.length > 0) throw new SyntaxError(`This is no TypeScript:\n${code}`);
  const exports = {};
  Reflect.apply(compileFunction(outputText, ['exports', 'require']), undefined, [exports, () => qtnet]);
  return exports;
}
