// The signature by which Qt tells that a replica and a source come from the same declaration: a SHA-1 of the class's
// members, in which a declared type stands for its own contents. The two versions of Qt differ in how it does so.
import { createHash } from 'node:crypto';
import type { RemoteProtocolVersion } from '../../rpc/remote-objects/interface-types.js';
import type { RepClass, RepEnum, RepField, RepFile, RepFlags, RepMethod, RepPod, RepProperty } from './syntax.js';

export type Signatures = Record<RemoteProtocolVersion, string>;

/** What stands in the checksum for a type, as that was written. */
type Expand = (written: string) => string;

const QT5_MODIFIERS = { CONSTANT: 0, READONLY: 1, READPUSH: 2, READWRITE: 3, SOURCEONLYSETTER: 4 };
const QT6_MODIFIERS = { ...QT5_MODIFIERS, SOURCEONLYSETTER: QT5_MODIFIERS.READONLY };

function sha1(text: string): string {
  return createHash('sha1').update(text, 'latin1').digest('hex');
}

/** A small number as a little-endian machine has it in memory. */
function int32(value: number): string {
  return `${String.fromCharCode(value)}\0\0\0`;
}

function withoutScope(written: string): string {
  const last = written.lastIndexOf('::');
  return last > 0 ? written.slice(last + 2) : written;
}

function keysText({ keys }: RepEnum): string {
  return keys.map(({ name, value }) => `${name}${value}`).join('');
}

function fieldsText(fields: readonly RepField[], expand: Expand, suffix?: (field: RepField) => string): string {
  let unnamed = 0;
  const nameOf = ({ writtenName }: RepField): string => writtenName || `__repc_variable_${++unnamed}`;
  return fields.map((field) => nameOf(field) + expand(field.type.written) + (suffix?.(field) ?? '')).join('');
}

function methodText({ name, parameters, returnType }: RepMethod, expand: Expand): string {
  const passing = ({ isConst, isReference }: RepField): string => int32(Number(isConst) + 2 * Number(isReference));
  return name + fieldsText(parameters, expand, passing) + expand(returnType.written);
}

function classChecksum(declared: RepClass, expand: Expand, propertyText: (property: RepProperty) => string): string {
  const properties = declared.properties.map((property) => property.name + propertyText(property));
  const methods = [...declared.signals, ...declared.slots].map((method) => methodText(method, expand));
  return sha1(declared.name + properties.join('') + methods.join(''));
}

/** Qt 5 knows types by their bare names: first the file's enums, then its PODs, then each class's enums in turn. */
function qt5Checksums({ declarations }: RepFile): Map<RepClass, string> {
  const contents = new Map<string, string>();
  const expand: Expand = (written) => contents.get(withoutScope(written)) ?? withoutScope(written);
  const addEnums = (list: RepFile['declarations']): void => {
    for (const each of list) if (each.kind === 'enum') contents.set(each.name, each.name + keysText(each));
  };
  addEnums(declarations);
  for (const pod of declarations.filter((each) => each.kind === 'pod')) {
    addEnums(pod.enums);
    contents.set(pod.name, pod.name + fieldsText(pod.fields, expand));
  }
  const checksums = new Map<RepClass, string>();
  for (const declared of declarations.filter((each) => each.kind === 'class')) {
    addEnums(declared.enums);
    checksums.set(
      declared,
      classChecksum(declared, expand, ({ type, modifier }) => expand(type.written) + int32(QT5_MODIFIERS[modifier])),
    );
  }
  return checksums;
}

/** Qt 6 gives each type a checksum of its own, in the order of the file, and also looks inside templates. */
class Qt6Checksums {
  readonly #known = new Map<string, string>();

  of(name: string): string {
    return this.#known.get(name) ?? '';
  }

  addEnum(declared: RepEnum | RepFlags, scope = ''): void {
    const contents =
      declared.kind === 'flags'
        ? this.#expander(scope)(declared.of.name)
        : (declared.isScoped ? 'class' : '') + (declared.type?.written ?? '') + keysText(declared);
    this.#known.set(scope ? `${scope}::${declared.name}` : declared.name, sha1(declared.name + contents));
  }

  addPod({ name, enums, fields }: RepPod): void {
    // The enums of a POD count as the file's, but its flags do not.
    for (const each of enums) this.addEnum(each, each.kind === 'flags' ? name : '');
    this.#known.set(name, sha1(name + fieldsText(fields, this.#expander(name))));
  }

  addClass(declared: RepClass): void {
    for (const each of declared.enums) this.addEnum(each, declared.name);
    const expand = this.#expander(declared.name);
    const typeText = ({ keyword, type, roles }: RepProperty): string => {
      if (keyword === 'MODEL') return sha1(roles.toSorted().join('_'));
      return keyword === 'CLASS' ? this.of(type.written) : expand(type.written);
    };
    const checksum = classChecksum(declared, expand, (each) => typeText(each) + int32(QT6_MODIFIERS[each.modifier]));
    this.#known.set(declared.name, checksum);
  }

  #expander(scope: string): Expand {
    const find = (name: string): string | undefined => this.#known.get(`${scope}::${name}`) ?? this.#known.get(name);
    const expandWord: Expand = (word) => find(word) ?? find(withoutScope(word)) ?? withoutScope(word);
    return (written) => (written.includes('<') ? written.split(/[<>,\s]+/) : [written]).map(expandWord).join('');
  }
}

/** What the repcs of Qt 5.15 and Qt 6 give each class. */
export function signaturesOf(file: RepFile): Map<RepClass, Signatures> {
  const qt6 = new Qt6Checksums();
  for (const declared of file.declarations) {
    if (declared.kind === 'class') qt6.addClass(declared);
    else if (declared.kind === 'pod') qt6.addPod(declared);
    else if (declared.kind !== 'used') qt6.addEnum(declared);
  }
  const qt5 = Array.from(qt5Checksums(file));
  return new Map(qt5.map(([declared, checksum]) => [declared, { '1.3': checksum, '2.0': qt6.of(declared.name) }]));
}
