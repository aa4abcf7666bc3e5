// Writes what a program could do with each declaration of a report: call it, read it, assign it, extend it.
import ts from 'typescript';

const has = (node, flag) => (ts.getCombinedModifierFlags(node) & ts.ModifierFlags[flag]) !== 0;
const texts = (nodes = []) => nodes.map((node) => node.getText());
const typeArguments = ({ typeParameters }) =>
  typeParameters ? `<${typeParameters.map(({ name }) => name.text).join()}>` : '';

/** Many types are computed from the name of a Qt type or from a signature, so generics are tried with these. */
const QT_TYPES = `bool, int, quint8, qint64, double, char*, QChar, QString, QByteArray, QStringList, QVariant, QVariantList,
  QVariantMap, QDate, QTime, QDateTime, QUrl, QUuid, QColor, QPoint, QRectF, QBitArray, QHostAddress, QJsonValue,
  QRegularExpression, QList<int>, QSet<QString>, QMap<QString,QVariant>, QHash<int,qint64>, QPair<int,QString>`;
const TEXTS = QT_TYPES.split(/,\s+/).flatMap((name) => [`'${name}'`, `'f(${name})'`]);

/** The types to try for a type parameter. */
function samplesOf({ constraint }, declared) {
  const text = constraint?.getText() ?? 'Date';
  if (text === 'string') return ['string', ...TEXTS];
  if (text === 'unknown[]') return ['[]', '[number, string]'];
  const [node] = declared(text === 'number' ? 'Attribute' : text);
  if (node && ts.isEnumDeclaration(node)) return node.members.map(({ name }) => `${node.name.text}.${name.text}`);
  return node?.type && ts.isUnionTypeNode(node.type) ? texts(node.type.types) : [text];
}

/** A call with each number of arguments that a signature allows. `call` makes the body from the arguments. */
function calls({ parameters }, declaredResult, call) {
  // What only threw may start to work.
  const result = declaredResult === 'never' ? 'unknown' : declaredResult;
  const args = parameters.map(({ name, dotDotDotToken }) => (dotDotDotToken ? '...' : '') + name.getText());
  const lengths = [...parameters.flatMap((one, index) => (one.questionToken ? [index] : [])), args.length];
  return lengths
    .map((length) => `(${texts(parameters).join()}): ${result} => ${call(args.slice(0, length).join())};`)
    .join(' ');
}

function useOfMember(member, owner) {
  const self = owner.name.text + typeArguments(owner);
  if (ts.isConstructorDeclaration(member)) {
    if (has(member, 'Private')) return '';
    if (!has(owner, 'Abstract') && !has(member, 'Protected'))
      return calls(member, self, (args) => `new ${self}(${args})`);
    return calls(
      member,
      'void',
      (args) => `{ abstract class Sub extends ${self} { constructor() { super(${args}); } } }`,
    );
  }
  const object = has(member, 'Static') ? owner.name.text : `(null! as ${self})`;
  const name = member.name.getText();
  // Brackets reach a protected member.
  const access = object + (name.startsWith('[') ? name : has(member, 'Protected') ? `['${name}']` : `.${name}`);
  const type = member.type?.getText().replace(/\bthis\b/g, self) ?? member.initializer?.getText();
  if (ts.isMethodDeclaration(member))
    return calls(member, type, (args) => `${access}${typeArguments(member)}(${args})`);
  if (ts.isSetAccessor(member)) return calls(member, 'unknown', (value) => `${access} = ${value}`);
  const isWritable = ts.isPropertyDeclaration(member) && !has(member, 'Readonly');
  return `(): ${type} => ${access};${isWritable ? ` (value: ${type}) => ${access} = value;` : ''}`;
}

/** A class and its bases, nearest first. */
function lineage(node, declared) {
  const base = node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  const [next] = base ? declared(base.expression.getText()) : [];
  return next ? [node, ...lineage(next, declared)] : [node];
}

function* usesOfClass(node, declared, isExported) {
  const self = node.name.text + typeArguments(node);
  const classes = lineage(node, declared);
  const keyOf = (member) => `${has(member, 'Static')} ${member.name?.getText()}`;
  const members = classes.flatMap(({ members }, depth) => {
    const hidden = new Set(classes.slice(0, depth).flatMap((nearer) => nearer.members.map(keyOf)));
    return members.filter((member) => !hidden.has(keyOf(member)));
  });
  for (const member of members) yield [member, useOfMember(member, node)];

  const bases = [...classes.slice(1).filter(({ name }) => isExported(name.text))].map(
    (base) => base.name.text + typeArguments(base),
  );
  const clauses = texts(classes.at(-1).heritageClauses?.flatMap(({ types }) => types));
  for (const base of [...bases, ...clauses]) yield [`is a ${base}`, `(value: ${self}): ${base} => value;`];

  if (members.some((member) => ts.isConstructorDeclaration(member) && has(member, 'Private'))) return;
  const overrides = members
    .filter((member) => has(member, 'Abstract') || (has(member, 'Protected') && ts.isMethodDeclaration(member)))
    .map((member) => member.getText().replace('abstract ', '').replace(/;$/, ' { throw 0; }'));
  yield ['can be extended', `class Sub extends ${self} { ${overrides.join(' ')} }`];
}

/** Pairs of a member, or words in its place, and code that uses it. `today.NAME` is the later report's type. */
function* usesOf(node, declared, isExported) {
  const name = node.name.text;
  const self = name + typeArguments(node);
  if (ts.isEnumDeclaration(node)) {
    for (const member of node.members)
      yield [member, `(): ${member.initializer.getText()} => ${name}.${member.name.text};`];
  } else if (!isExported(name)) {
    return;
  } else if (ts.isClassDeclaration(node)) {
    yield* usesOfClass(node, declared, isExported);
  } else if (ts.isFunctionDeclaration(node)) {
    yield [node, calls(node, node.type.getText(), (args) => `${self}(${args})`)];
  } else if (ts.isVariableDeclaration(node)) {
    yield ['keeps its type', `(): ${(node.type ?? node.initializer).getText()} => ${name};`];
  } else if (ts.isTypeAliasDeclaration(node)) {
    yield [
      'takes what it took',
      `(value: ${node.typeParameters ? self : node.type.getText()}): today.${self} => value;`,
    ];
  } else {
    for (const member of node.members.filter((one) => one.name)) {
      const key = ts.isIdentifier(member.name) ? `['${member.name.text}']` : `[${member.name.getText()}]`;
      yield [member, `(value: ${self}${key}): today.${self}${key} => value;`];
    }
  }
}

/** Gives `{ what, code }` for each use of a declaration. `declared` gives the report's declarations of a name. */
export function uses(node, declared, isExported) {
  return [...usesOf(node, declared, isExported)].flatMap(([member, code]) => {
    const what = `${node.name.text}: ${member.getText?.() ?? member}`;
    const parameters = [...new Set([...(node.typeParameters ?? []), ...(member.typeParameters ?? [])])];
    const samples = parameters.map((parameter) => samplesOf(parameter, declared));
    return Array.from({ length: Math.max(1, ...samples.map(({ length }) => length)) }, (_, index) => {
      const bound = parameters.map(({ name }, at) => `type ${name.text} = ${samples[at][index % samples[at].length]};`);
      return { what, code: `{ ${bound.join(' ')} ${code} }` };
    });
  });
}
