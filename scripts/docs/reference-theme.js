// The look of the reference: a page for each class and each topic, with a line or two for each member. The stock
// Markdown theme takes twenty, and repeats whatever a class inherits.
import * as qtnet from 'qtnet';
import { ReflectionKind } from 'typedoc';
import { MarkdownTheme, MemberRouter } from 'typedoc-plugin-markdown';
import {
  baseOf,
  constantsOf,
  functionsOf,
  isConstant,
  isSignal,
  ownMembersOf,
  summaryOf,
  TOPICS,
} from './reference-model.js';

/** Puts every page in one folder, under the name of its class or topic. */
export class FlatRouter extends MemberRouter {
  getIdealBaseName = (reflection) => reflection.name.replaceAll('/', '-');

  /** Only a topic's own exports have headings, so a link to a member of one leads to that heading. */
  buildAnchors(target, owner) {
    const [page] = this.getFullUrl(owner).split('#');
    const anchor = owner.kindOf(ReflectionKind.Class) ? undefined : exportOf(target).name.toLowerCase();
    this.fullUrls.set(target, anchor ? `${page}#${anchor}` : page);
    if (anchor) this.anchors.set(target, anchor);
  }
}

export class CompactTheme extends MarkdownTheme {
  render(page) {
    const { model } = page;
    const write = model.isProject() ? indexPage : model.kindOf(ReflectionKind.Class) ? classPage : topicPage;
    const paragraphs = write(this.getRenderContext(page), model).flat(Infinity).filter(Boolean);
    return `${paragraphs.join('\n\n').replaceAll('\\<`ArrayBufferLike`\\>', '')}\n`;
  }
}

const exportOf = (item) => (item.parent.kindOf(ReflectionKind.Module) ? item : exportOf(item.parent));
const section = (heading, lines) => lines.length > 0 && [heading, lines.join('\n')];
const linkTo = (context, target) => `[${TOPICS[target.name] ?? target.name}](${context.urlTo(target)})`;
const childrenOf = (topic, kind) => topic.getChildrenByKind(kind).sort((a, b) => a.name.localeCompare(b.name, 'en'));
const row = (cells) => `| ${cells.map((cell) => String(cell).replaceAll('|', '\\|')).join(' | ')} |`;
const table = (head, rows) => (rows.length > 0 ? [head, head.map(() => '---'), ...rows].map(row) : []);

function indexPage(context, project) {
  const classesOf = (topic) => childrenOf(topic, ReflectionKind.Class).map((owner) => linkTo(context, owner));
  const topics = Object.keys(TOPICS).map((name) => project.getChildByName([name]));
  return [
    '# Reference',
    "Each class has a page. A topic's page has its functions, types and other constants. Your editor shows the same text on hover. The [guides](../README.md) explain how the classes work together.",
    table(
      ['Topic', 'Classes'],
      topics.map((topic) => [linkTo(context, topic), classesOf(topic).join(', ')]),
    ).join('\n'),
    'TypeDoc generates these pages from the doc comments. To change one, edit the comment and run `npm run docs`.',
  ];
}

function topicPage(context, topic) {
  const variables = topic.getChildrenByKind(ReflectionKind.Variable);
  const isNumber = ({ name }) => typeof qtnet[name] === 'number';
  const summaries = (items, label) => items.map((item) => [label(item), summaryOf(item)]);
  const types = childrenOf(topic, ReflectionKind.Enum | ReflectionKind.Interface | ReflectionKind.TypeAlias);
  return [
    `# ${TOPICS[topic.name]}`,
    '[Reference](README.md)',
    section(
      '## Classes',
      table(
        ['Class', 'What it is'],
        summaries(childrenOf(topic, ReflectionKind.Class), (owner) => linkTo(context, owner)),
      ),
    ),
    section(
      '## Functions',
      childrenOf(topic, ReflectionKind.Function).flatMap((member) => entriesOf(context, member)),
    ),
    variables
      .filter((variable) => !isNumber(variable))
      .map((owner) => [
        `## ${owner.name}`,
        summaryOf(owner),
        functionsOf(owner)
          .flatMap((member) => entriesOf(context, member))
          .join('\n'),
        constantTables(context, owner),
      ]),
    variables.some(isNumber) && [
      '## Constants',
      'These are for `setRawSocketOption()`. Each has the number that the running system gives it, or -1 where the system lacks the option.',
      table(
        ['Constant', 'Meaning'],
        summaries(variables.filter(isNumber), ({ name }) => `\`${name}\``),
      ).join('\n'),
    ],
    types.length > 0 && '## Types',
    types.map((type) => [`### ${type.name}`, summaryOf(type), definitionOf(context, type)]),
  ];
}

function classPage(context, owner) {
  const base = baseOf(owner);
  const members = ownMembersOf(owner).filter((member) => !isConstant(member));
  const list = (heading, isWanted) =>
    section(
      heading,
      members.filter(isWanted).flatMap((member) => entriesOf(context, member)),
    );
  const isOrdinary = (member) => !isSignal(member) && !member.flags.isStatic && !member.flags.isProtected;
  const constants = constantTables(context, owner);
  return [
    `# ${owner.name}`,
    `[Reference](README.md) › ${linkTo(context, owner.parent)}`,
    summaryOf(owner),
    base && `It also has every member of ${linkTo(context, base)}, which it extends.`,
    list('## Signals', isSignal),
    list('## Members', isOrdinary),
    list('## Static members', ({ flags }) => flags.isStatic),
    list('## For subclasses', ({ flags }) => flags.isProtected && !flags.isStatic),
    constants.length > 0 && ['## Constants', constants],
  ];
}

/** A table for each enum of a class or of an object such as `Qt`, and one for its constants that belong to none. */
function constantTables(context, owner) {
  return constantsOf(owner).map(({ enumeration, constants }) => [
    enumeration && [`### ${owner.name}.${enumeration.name}`, summaryOf(enumeration)],
    constants.length > 0 ? valueTable(constants) : `See ${context.partials.someType(enumeration.type.queryType)}.`,
  ]);
}

function valueTable(constants) {
  const rows = constants.map(({ member, value }) => [`\`${member.name}\``, value, summaryOf(member)]);
  return table(['Constant', 'Value', 'Meaning'], rows).join('\n');
}

/** The values of an enum are listed where a program finds them: on the class that has them as constants, if one does. */
function definitionOf(context, type) {
  if (type.kindOf(ReflectionKind.Enum)) {
    const holds = ({ enumeration, constants }) => enumeration?.type.queryType.reflection === type && constants[0];
    const holder = type.project
      .getReflectionsByKind(ReflectionKind.Class)
      .find((owner) => constantsOf(owner).some(holds));
    if (holder) return `Its values are [constants of ${holder.name}](${context.urlTo(holder)}#constants).`;
    return valueTable(type.children.map((member) => ({ member, value: String(member.type) })));
  }
  if (type.children) return type.children.flatMap((member) => entriesOf(context, member)).join('\n');
  // How a generic type is computed from private ones says nothing to a reader.
  const isComputed = type.typeParameters && /^(conditional|mapped|reference)$/.test(type.type?.type);
  return type.type && !isComputed && `> ${context.partials.someType(type.type)}`;
}

/** A list item for a property, or for each overload of a function. */
function entriesOf(context, member) {
  const entry = (title, source) => `- ${[title, summaryOf(source)].filter(Boolean).join('<br>')}`;
  if (member.signatures) return member.signatures.map((signature) => entry(titleOf(context, signature), signature));
  const source = member.getSignature ?? member;
  return [
    entry(`**${member.name}**${member.flags.isOptional ? '?' : ''}: ${context.partials.someType(source.type)}`, source),
  ];
}

/** As TypeScript would declare a function, with the defaults that `hover.js` has put into its comment. */
function titleOf({ partials }, signature) {
  const parameters = (signature.parameters ?? []).map((parameter) => {
    const { name, flags, type } = parameter;
    const [, value] = /^Default: (`.*`)\.$/.exec(summaryOf(parameter)) ?? [];
    const label = `${flags.isRest ? '...' : ''}${name}${flags.isOptional && !value ? '?' : ''}`;
    return `${label}: ${partials.someType(type)}${value ? ` = ${value}` : ''}`;
  });
  if (signature.kindOf(ReflectionKind.ConstructorSignature))
    return `**new ${signature.name}**(${parameters.join(', ')})`;
  const generics = signature.typeParameters
    ? `\\<${signature.typeParameters.map(({ name }) => name).join(', ')}\\>`
    : '';
  return `**${signature.name}**${generics}(${parameters.join(', ')}): ${partials.someType(signature.type)}`;
}
