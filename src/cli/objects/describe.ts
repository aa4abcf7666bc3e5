import { messageOf } from '../../rpc/errors.js';
import type { RemoteMetaProperty } from '../../rpc/remote-objects/interface-types.js';
import { compileRep } from '../repc/compile.js';
import type { Terminal } from '../terminal.js';
import { findWithChecksum } from './checksum-search.js';
import { childOf, type Place } from './members.js';
import { modelOf, rolesOf } from './models.js';
import { repText, type ClassTree, type Style } from './rep-text.js';
import type { Context, Visit } from './visit.js';

const USUAL_STYLE: Style = { hasSizedIntegers: true, comma: ',' };
const MOST_PODS_TRIED = 8;

const MATCHES = "// Its checksum is the host's. A host does not tell default values.";
const GUESSED = '// A host does not tell default values, nor whether a READWRITE property is really READONLY.';
const DIFFERS = `${GUESSED}
// Its checksum is not the host's, so a replica that is made from it gets SignatureMismatch.
// Use the original file, or a dynamic replica.`;

/** What keeps a property from being read has been reported already. */
function isReadable({ replica }: Place, { name }: RemoteMetaProperty): boolean {
  try {
    replica.property(name);
    return true;
  } catch {
    return false;
  }
}

function draftsOf(tree: ClassTree): string[] {
  const pods = tree.meta.pods.slice(0, MOST_PODS_TRIED).map(({ name }) => name);
  const styles = [true, false].flatMap((hasSizedIntegers) =>
    ([',', ', '] as const).flatMap((comma) =>
      [undefined, ...pods].map((listedPod) => ({ hasSizedIntegers, comma, listedPod })),
    ),
  );
  return [...new Set(styles.map((style) => repText(tree, style)))];
}

async function treeOf(place: Place, visit: Visit): Promise<ClassTree> {
  const children = new Map<string, ClassTree>();
  const roles = new Map<string, string[]>();
  for (const property of place.meta.properties) {
    if (!isReadable(place, property)) continue;
    const child = childOf(place, property);
    if (child) children.set(property.name, await treeOf(child, visit));
    const model = modelOf(place, property);
    if (model) roles.set(property.name, [...(await rolesOf(model, visit)).values()]);
  }
  return { meta: place.meta, children, roles };
}

function treeToJson({ meta, children }: ClassTree): object {
  return { ...meta, children: Object.fromEntries(Array.from(children, ([name, child]) => [name, treeToJson(child)])) };
}

/** Prints an object as a `.rep` file, or as JSON. */
export async function describe(root: Place, { visit, terminal, json, pods }: Context): Promise<void> {
  const tree = await treeOf({ ...root, meta: { ...root.meta, pods: [...pods, ...root.meta.pods] } }, visit);
  if (json) terminal.print(JSON.stringify(treeToJson(tree)));
  else printRep(tree, terminal);
}

/** Under a comment that says how far it can be trusted. */
function printRep(tree: ClassTree, terminal: Terminal): void {
  const { signature } = tree.meta;
  const guess = `${signature === '' ? GUESSED : DIFFERS}\n\n${repText(tree, USUAL_STYLE)}`;
  try {
    compileRep(guess, 'output');
  } catch (error) {
    terminal.printLines(guess);
    throw new Error(`What the host announces makes no valid .rep file: ${messageOf(error)}`, { cause: error });
  }
  const found = signature && findWithChecksum(draftsOf(tree), signature);
  terminal.printLines(found ? `${MATCHES}\n\n${found}` : guess);
}
