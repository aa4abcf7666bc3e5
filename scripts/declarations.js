// Writes dist/types, as `tsc --noCheck` would, but with the comments that scripts/docs/hover.js completes.
import ts from 'typescript';
import { completeComments } from './docs/hover.js';
import { fail, ROOT } from './platforms/tools.js';

const { config } = ts.readConfigFile(`${ROOT}/tsconfig.json`, ts.sys.readFile);
const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT, { noCheck: true });
const program = ts.createProgram(fileNames, options);
const transformers = { afterDeclarations: [completeComments(program.getTypeChecker())] };
const { diagnostics } = program.emit(undefined, undefined, undefined, true, transformers);
const errors = [...program.getSyntacticDiagnostics(), ...diagnostics];
if (errors.length > 0) fail(ts.formatDiagnostics(errors, ts.createCompilerHost(options)));
