// The output for enums, flags and PODs. An enum is a constant object and a type, which Node can run without a compiler.
import { block, commentCode, keyCode, paragraphs } from './code.js';
import type { OutputModule } from './module.js';
import { distinctNames } from './names.js';
import type { RepEnum, RepFlags, RepPod } from './syntax.js';

export function enumCode(declared: RepEnum | RepFlags, module: OutputModule): string[] {
  const name = module.nameOf(declared);
  if (declared.kind === 'flags') {
    const comments = [...declared.comments, `Values of ${module.nameOf(declared.of)}, combined with \`|\`.`];
    return [...commentCode(comments), `export type ${name} = number;`];
  }
  const keys = declared.keys.flatMap((key) => [...commentCode(key.comments), `${keyCode(key.name)}: ${key.value},`]);
  return [
    ...commentCode(declared.comments),
    ...block(`export const ${name} =`, keys, '} as const;'),
    `export type ${name} = (typeof ${name})[keyof typeof ${name}];`,
  ];
}

/** What C++ finds in the scope that holds these enums: each by its name, and the keys of those that are no `enum class`. */
export function enumMembers(
  declarations: readonly (RepEnum | RepFlags)[],
  reserved: readonly string[],
  module: OutputModule,
): { name: string; value: string }[] {
  const members = declarations
    .filter((each) => each.kind === 'enum')
    .flatMap((each) => {
      const keys = each.isScoped ? [] : each.keys;
      const value = module.nameOf(each);
      return [{ name: each.name, value }, ...keys.map(({ name }) => ({ name, value: `${value}.${name}` }))];
    });
  const names = distinctNames(
    members.map(({ name }) => name),
    reserved,
  );
  return members.map(({ name, value }, index) => ({ name: names[index] ?? name, value }));
}

function holderCode(name: string, enums: readonly (RepEnum | RepFlags)[], module: OutputModule): string[] {
  const members = enumMembers(enums, [], module).map((member) => `${keyCode(member.name)}: ${member.value},`);
  return members.length === 0 ? [] : block(`export const ${name} =`, members, '} as const;');
}

export function globalEnumCode(declared: RepEnum, module: OutputModule): string[] {
  return paragraphs([enumCode(declared, module), holderCode(module.partOf(declared, 'Enum'), [declared], module)]);
}

export function podCode(pod: RepPod, module: OutputModule): string[] {
  const name = module.nameOf(pod);
  const fields = pod.fields.flatMap((field) => [
    ...commentCode(field.comments),
    `${field.name}: ${module.type(field.type.node, pod, 'plain')};`,
  ]);
  return paragraphs([
    ...pod.enums.map((each) => enumCode(each, module)),
    [...commentCode(pod.comments), ...block(`export interface ${name}`, fields)],
    holderCode(name, pod.enums, module),
  ]);
}
