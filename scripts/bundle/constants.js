// Binds classes, and what one part of the bundle imports from another, to constants. Rolldown makes them variables and
// getters, which V8 cannot fold, and which cost the hot paths dearly. No part changes an export once it has loaded.

const PART_IMPORT = /^const (require_[\w$]+) = (require\("\.\/part-[^"]+"\));$/gm;
const CLASS = /^var ([\w$]+) = class\b/gm;

export const bindConstants = {
  name: 'bind-constants',

  // `part.name` becomes `part$name`. Every column stays where it was, so the source map still holds.
  renderChunk(code) {
    for (const [line, part, loading] of code.matchAll(PART_IMPORT)) {
      const names = new Set();
      code = code.replace(new RegExp(`(?<![\\w$])${part.replaceAll('$', '\\$')}\\.([\\w$]+)`, 'g'), (_use, name) => {
        names.add(name);
        return `${part}$${name}`;
      });
      const bindings = [...names].map((name) => `${name}: ${part}$${name}`);
      code = code.replace(line, () => `const { ${bindings.join(', ')} } = ${loading};`);
    }
    return { code: code.replace(CLASS, 'const $1=class'), map: null };
  },
};
