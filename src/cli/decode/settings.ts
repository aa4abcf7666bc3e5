// Prints the values of QSettings.
import { fromSettingsText, type QVariant } from '../../datastream/index.js';
import { messageOf } from '../../rpc/errors.js';
import { ExitCode } from '../errors.js';
import { toJson, toText } from '../notation.js';
import type { Terminal } from '../terminal.js';
import type { Setting } from './input/ini.js';
import { uncompressed } from './interpret.js';

function valueOf({ line, key, text }: Setting): QVariant | Error {
  if (`${key ?? ''}${text}`.includes('\ufffd')) {
    return new Error(
      `Line ${line}: The text is not UTF-8, and a file does not name its code page: convert it with iconv`,
    );
  }
  try {
    return fromSettingsText(text);
  } catch (error) {
    return new Error(`Line ${line}: ${messageOf(error)}`, { cause: error });
  }
}

/** The bytes of a lone `@ByteArray(…)`, if options ask for them or they are compressed. Otherwise null. */
export function bytesInSettings(settings: readonly Setting[], areWanted: boolean): Buffer | null {
  const [first] = settings;
  const value = first && settings.length === 1 ? valueOf(first) : null;
  if (value instanceof Error) throw value;
  const bytes = value?.typeName() === 'QByteArray' ? value.value('QByteArray') : null;
  if (bytes) return areWanted || uncompressed(bytes) ? bytes : null;
  if (areWanted)
    throw new Error('Settings carry their own types. Options for reading bytes need one @ByteArray(…) alone');
  return null;
}

/** Goes on after a value that cannot be read. */
export function printSettings(settings: readonly Setting[], isJson: boolean, terminal: Terminal): ExitCode {
  let code = ExitCode.Success;
  for (const setting of settings) {
    const { key } = setting;
    const value = valueOf(setting);
    if (value instanceof Error) {
      terminal.note(value.message);
      code = ExitCode.Failure;
    } else if (isJson) {
      terminal.print(JSON.stringify({ key, type: 'QVariant', value: toJson(value) }));
    } else {
      terminal.print(`${key === null ? '' : `${key} = `}${toText(value)}`);
    }
  }
  return code;
}
