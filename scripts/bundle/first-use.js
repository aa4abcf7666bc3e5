// Makes the bundle load each module that it imports when it first uses one of its exports, so that the source can keep
// to plain imports.
import { isBuiltin } from 'node:module';

/** Node has loaded these before any program starts. */
const PRELOADED = /^node:(async_hooks|buffer|events|fs|module|path|querystring|string_decoder|url|util)$/;

/** How rolldown writes an import in CommonJS. For a default or namespace import, a conversion follows further down. */
const IMPORT = /^let (\S+) = require\(("[^"]+")\);$/gm;
const CONVERSION = /^(\S+) = (\S*__toESM\(\1(?:, 1)?\));$/gm;

/** A stand-in for a module. Its first use puts the module itself in the variable. */
const standIn = (name, loading) => `new Proxy({}, { get: (_, key) => (${name} = ${loading})[key] })`;

/** A user's bundle in the ES format has no `require` for Node's modules, and Jest refuses it once a test has ended. */
const loadingOf = (quotedId) =>
  `${isBuiltin(JSON.parse(quotedId)) ? 'process.getBuiltinModule' : 'require'}(${quotedId})`;

export const loadOnFirstUse = {
  name: 'load-on-first-use',

  // Turns what only Node can follow into what a bundler can.
  transform: (code) => ({
    code: code.replace(/createRequire\(import\.meta\.url\)(?=\()/g, (call) => 'require'.padStart(call.length)),
    map: null,
  }),

  // Every line keeps its number, so the source map still holds.
  renderChunk(code) {
    const conversions = new Map([...code.matchAll(CONVERSION)].map(([, name, call]) => [name, call]));
    const deferred = new Set();
    const lazy = code.replace(IMPORT, (_line, name, quotedId) => {
      const loading = loadingOf(quotedId);
      if (PRELOADED.test(JSON.parse(quotedId)))
        return `${conversions.has(name) ? 'let' : 'const'} ${name} = ${loading};`;
      deferred.add(name);
      return `let ${name} = ${standIn(name, conversions.get(name)?.replace(`(${name}`, () => `(${loading}`) ?? loading)};`;
    });
    return { code: lazy.replace(CONVERSION, (line, name) => (deferred.has(name) ? '' : line)), map: null };
  },
};
