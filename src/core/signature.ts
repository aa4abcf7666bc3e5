/** A C++ signature, taken apart. */
export interface Signature {
  /** What stands before the parenthesis. */
  readonly name: string;
  /** The normalised parameter types. */
  readonly parameters: readonly string[];
}

const SPACES = /[ \t\n\v\f\r]+/g;
const SPARE_SPACE = /(?<![\w\u0080-\uffff]) | (?![\w\u0080-\uffff])/g;
/** The words that may end a type of several words, where any other is the name of a parameter. */
const TYPE_WORD = /^(?:char|short|int|long|double|signed|unsigned|const|volatile|__int64|__int128)$/;
const ONLY_QUALIFIERS = /^(?:(?:const|volatile|struct|class|enum|typename) )+$/;
const LITERAL_OR_COMMENT = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'|\/\*.*?(?:\*\/|$)|\/\/[^\n]*/gs;
const DECLARATION_START =
  /^(?:void|bool|char|short|int|long|float|double|unsigned|u?int\w*|qu?int\d+|qreal|virtual|static|const|Q[A-Z_t]\w*|std)[ :<*&]/;
const SPECIFIERS = /^(?:const|noexcept|override|final|Q_DECL_OVERRIDE|=0|[ ;])*$/;

/** Drops every space but one between two words. */
export function squeezeSpaces(text: string): string {
  return text.replace(SPACES, ' ').replace(SPARE_SPACE, '');
}

/**
 * A parameter type as Qt 4 and 5 normalise it, which is the form that libqxt compares: `const T &` becomes `T`,
 * `unsigned int` becomes `uint`, `>>` becomes `> >`, and typedefs stay. Linear in the text.
 */
export function normalizeType(type: string): string {
  return squeezeSpaces(type)
    .replace(/\b(?:struct|class|enum) /g, '')
    .replace(/(^|[<,])([\w: ]+) const\b/g, '$1const $2')
    .replace(/^(.*>)const\b/, 'const $1')
    .replace(/^const (.*[^&*])&?$/, '$1')
    .replace(/\bunsigned long\b(?! int| long)/g, 'ulong')
    .replace(/\bunsigned(?: int\b|\b(?! (?:char|short|long)\b))/g, 'uint')
    .replace(/>(?=>)/g, '> ');
}

/** Takes off what surrounds a signature in a header or in a `connect`, and its comments. */
function unwrap(text: string): string {
  const open = text.indexOf('(');
  if (open < 0) return squeezeSpaces(text);
  const rest = text.slice(open).replace(LITERAL_OR_COMMENT, (found) => (found.startsWith('/') ? ' ' : '0'));
  const squeezed = squeezeSpaces(text.slice(0, open) + rest).replace(/^(?:SIGNAL|SLOT)\((.*\))\);?$/, '$1');
  const start = squeezed.slice(0, squeezed.indexOf('('));
  // A name of our own may have several words, so only what is clearly C++ is taken for a return type.
  const isDeclaration = squeezed.endsWith(';') || DECLARATION_START.test(start);
  const nameAt = isDeclaration ? Math.max(...[' ', '*', '&', '>'].map((char) => start.lastIndexOf(char))) + 1 : 0;
  const close = squeezed.lastIndexOf(')') + 1;
  return squeezed.slice(nameAt, close > 0 && SPECIFIERS.test(squeezed.slice(close)) ? close : undefined);
}

/** Takes the name and the default value off a parameter. */
function typeOfParameter(parameter: string): string {
  const [declaration = ''] = parameter.split('=', 1);
  const name = /(?<=[ &*>?])[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*$/.exec(declaration);
  const type = declaration.slice(0, name?.index);
  return normalizeType(!name || TYPE_WORD.test(name[0]) || ONLY_QUALIFIERS.test(type) ? declaration : type);
}

/**
 * `QMetaObject::normalizedSignature` of Qt 5, for what moc makes of a declaration, so one may be pasted from a header.
 * Text that is no signature only loses its spare spaces.
 */
export function normalizeSignature(text: string): string {
  const squeezed = unwrap(text);
  const open = squeezed.indexOf('(');
  const close = squeezed.lastIndexOf(')');
  if (open < 0 || close < open) return squeezed;
  return squeezed.slice(0, open + 1) + parameterTypes(squeezed.slice(open + 1, close)).join() + squeezed.slice(close);
}

/** The parts of `name(type,type)`, or null for any other text. A macro digit stays in the name. */
export function parseSignature(text: string): Signature | null {
  const squeezed = unwrap(text);
  const open = squeezed.indexOf('(');
  if (open < 1 || !squeezed.endsWith(')')) return null;
  return { name: squeezed.slice(0, open), parameters: parameterTypes(squeezed.slice(open + 1, -1)) };
}

/** Whether `text` looks like the result of `SIGNAL()` or `SLOT()`: a digit first, and parentheses. */
export function isMacroName(text: string): boolean {
  return /^\d/.test(text) && text.includes('(') && text.includes(')');
}

function parameterTypes(list: string): string[] {
  if (list === '' || list === 'void') return [];
  const parameters = [];
  const opened: string[] = [];
  let start = 0;
  for (let i = 0; i < list.length; i++) {
    const char = list.charAt(i);
    // A default value may hold a shift.
    if (char === '<' && list[i + 1] === '<') i++;
    else if (char === '<') opened.push('>');
    else if (char === '(' || char === '{') opened.push(char === '(' ? ')' : '}');
    else if (char === opened.at(-1)) opened.pop();
    else if (char === ',' && opened.length === 0) {
      parameters.push(list.slice(start, i));
      start = i + 1;
    }
  }
  const types = [...parameters, list.slice(start)].map(typeOfParameter);
  // moc leaves this one out.
  return types.at(-1) === 'QPrivateSignal' ? types.slice(0, -1) : types;
}
