// Loads the parts of the bundle with the bytecode that V8 made of them earlier, since parsing is most of start-up.
// This file is copied to dist/. Running it there saves the bytecode for the Node that runs it; loading never writes.
'use strict';
const { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } = process.getBuiltinModule('node:fs');
const { join } = process.getBuiltinModule('node:path');
const { Script } = process.getBuiltinModule('node:vm');

const Module = module.constructor;

/** Not under Jest, in a user's bundle or with source maps on: those need to load the files themselves. */
const isUsable = typeof Module._cache === 'object' && !process.sourceMapsEnabled;
const folder = isUsable && join(__dirname, 'bytecode', `${process.versions.v8}-${process.arch}`);

const [HEAD, TAIL] = ['(function (exports, require, module, __filename, __dirname) {', '\n})'];
const scriptOf = (filename, text, cachedData) => new Script(text, { filename, cachedData, columnOffset: -HEAD.length });

/** While saving, the script of each part. */
let unsaved;

/** A saved file is the wrapped source and then the bytecode. */
function savedScript(name, filename) {
  const [source, cache] = [statSync(filename), statSync(`${folder}/${name}`, { throwIfNoEntry: false })];
  if (!cache) return undefined;
  const saved = readFileSync(`${folder}/${name}`);
  const end = HEAD.length + source.size;
  if (saved.toString('latin1', end, end + TAIL.length) !== TAIL) return undefined;
  // V8 would not notice an edit that keeps the length. Reading the source takes a while, so that is done only if in doubt.
  if (source.ctimeMs >= cache.mtimeMs && !readFileSync(filename).equals(saved.subarray(HEAD.length, end)))
    return undefined;
  return scriptOf(filename, saved.toString('latin1', 0, end + TAIL.length), saved.subarray(end + TAIL.length));
}

/** The exports of a part, such as `./part-index.cjs`, or `undefined` if it is left to `require`. */
function load(name) {
  if (!isUsable || !name.startsWith('./part-')) return undefined;
  const filename = join(__dirname, name);
  if (Module._cache[filename]) return Module._cache[filename].exports;
  const script = unsaved ? unsaved.get(filename)?.script : savedScript(name, filename);
  if (!script) return undefined;

  const part = Object.assign(new Module(filename, module), { filename, paths: module.paths });
  Module._cache[filename] = part;
  try {
    script.runInThisContext()(part.exports, (id) => load(id) ?? part.require(id), part, filename, __dirname);
  } catch (error) {
    Reflect.deleteProperty(Module._cache, filename);
    throw error;
  }
  part.loaded = true;
  return part.exports;
}

function save() {
  unsaved = new Map();
  for (const name of readdirSync(__dirname).filter((file) => /^part-.*\.cjs$/.test(file))) {
    const filename = join(__dirname, name);
    const text = HEAD + readFileSync(filename, 'utf8') + TAIL;
    // Anything but ASCII would not read back as Latin-1.
    if (Buffer.byteLength(text) === text.length)
      unsaved.set(filename, { name, text, script: scriptOf(filename, text) });
  }
  try {
    // What runs while loading is then compiled too.
    load('./part-index.cjs');
  } catch {
    // There is no addon. The rest can still be used.
  }
  mkdirSync(folder, { recursive: true });
  for (const { name, text, script } of unsaved.values()) {
    writeFileSync(join(folder, name), Buffer.concat([Buffer.from(text), script.createCachedData()]));
  }
}

module.exports = load;
if (isUsable && process.mainModule === module) save();
