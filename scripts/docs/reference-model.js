// Questions about TypeDoc's model of the package. What the declarations cannot tell is asked of the package itself.
import * as qtnet from 'qtnet';
import { ReflectionKind } from 'typedoc';

/** The title of each folder of `src` whose index is exported, in the order of the reference. */
export const TOPICS = {
  core: 'Objects, signals and timers',
  io: 'Devices, files and text',
  network: 'Sockets and servers',
  values: 'Addresses and proxy settings',
  'engine/proxy': 'Choosing a proxy',
  tls: 'TLS',
  http: 'HTTP',
  datastream: 'QDataStream and its values',
  'rpc/remote-objects': 'Qt Remote Objects',
  rpc: "libqxt's RPC",
};

/** A doc comment on one line, without its tags. */
export function summaryOf({ comment }) {
  const text = (comment?.summary ?? []).map((part) => part.text).join('');
  return text.replace(/\s+/g, ' ').trim();
}

/** The nearest exported class that a class extends. */
export function baseOf(owner) {
  const classes = owner.project.getReflectionsByKind(ReflectionKind.Class);
  for (let base = qtnet[owner.name]; base;) {
    base = Object.getPrototypeOf(base);
    const found = classes.find(({ name }) => qtnet[name] === base);
    if (found) return found;
  }
  return undefined;
}

const wordsOf = (member) => [member, member.getSignature ?? {}, ...(member.signatures ?? [])].map(summaryOf).join('');

/** The members of a class, or of an object such as `Qt`, less those that the page of its base shows in the same words. */
export function ownMembersOf(owner) {
  if (!owner.kindOf(ReflectionKind.Class)) return (owner.type.typeArguments?.[0] ?? owner.type).declaration.children;
  const inherited = baseOf(owner)?.children ?? [];
  const isShownByBase = (member) =>
    !member.kindOf(ReflectionKind.Constructor) &&
    inherited.some((other) => other.name === member.name && ['', wordsOf(other)].includes(wordsOf(member)));
  return owner.children.filter((member) => !isShownByBase(member));
}

export const isSignal = (member) => /^Signal\b/.test(String((member.getSignature ?? member).type));

export const isConstant = (member) => member.flags.isStatic && member.kindOf(ReflectionKind.Property);

const isFunction = (owner, { name }) => typeof qtnet[owner.name][name] === 'function';

/** The functions of an object such as `QStringConverter`. */
export const functionsOf = (owner) => ownMembersOf(owner).filter((member) => isFunction(owner, member));

/** The constants of a class, or of an object such as `Qt`, with their values: those of no enum, then each enum's. */
export function constantsOf(owner) {
  const values = qtnet[owner.name];
  const isWanted = owner.kindOf(ReflectionKind.Class) ? isConstant : (member) => !isFunction(owner, member);
  const members = ownMembersOf(owner).filter(isWanted);
  const enums = members.filter(({ type }) => type.type === 'query');
  const enumOf = ({ name }) => enums.find((other) => values[other.name][name] === values[name]);
  const constantsIn = (enumeration) =>
    members
      .filter((member) => !enums.includes(member) && enumOf(member) === enumeration)
      .map((member) => ({ member, value: String(values[member.name]) }));
  return [undefined, ...enums]
    .map((enumeration) => ({ enumeration, constants: constantsIn(enumeration) }))
    .filter(({ enumeration, constants }) => enumeration ?? constants.length > 0);
}

/** The names of the classes and constants that have no doc comment, and of the exports that no topic has. */
export function undocumented(project) {
  const exported = project.children.flatMap((topic) => topic.children).filter((item) => !item.isReference());
  const values = exported.filter((item) => item.kindOf([ReflectionKind.Class, ReflectionKind.Variable]));
  const constants = values
    .filter(({ name }) => typeof qtnet[name] !== 'number')
    .flatMap((owner) => constantsOf(owner).flatMap((group) => group.constants.map(({ member }) => member)));
  return [
    ...[...values, ...constants].filter((item) => !summaryOf(item)).map((item) => item.getFriendlyFullName()),
    ...Object.keys(qtnet).filter((name) => !exported.some((item) => item.name === name)),
  ];
}
