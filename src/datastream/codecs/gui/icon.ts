// A QIcon is the name of its engine, and then whatever that engine writes.
import { describe } from '../../../core/checks.js';
import { NO_BYTES } from '../../../io/read-buffer.js';
import { QT_4_2, QT_4_3, QT_4_4 } from '../../format.js';
import { defineCodec, OBJECT_COST, wrongType, type Codec } from '../codec.js';
import { changedAt, defineLayout, field, optional, storedAs, type Fields } from '../layout.js';
import { listCodec } from '../lists.js';
import { mapCodec } from '../maps.js';
import { intCodec, uintCodec } from '../numbers.js';
import { byteArrayCodec, labelCodec, stringCodec } from '../text.js';
import { sizeCodec } from '../values.js';
import { imageCodec, imageSize } from './images.js';

const PIXMAP_ENGINE = 'QPixmapIconEngine';
const THEME_ENGINE = 'QIconLoaderEngine';
/** `QIcon::Off`. It is also the key of the normal mode in that state. */
const OFF = 1;

const engine = field('engine', stringCodec);
const pixmap = field('pixmap', imageCodec);
const modeAndState = [field('mode', uintCodec), field('state', uintCodec)];

function svgIconCodec(): Codec<Fields> {
  const svgIcon = defineLayout('SVG icon', [
    engine,
    field('files', mapCodec('QHash', intCodec, stringCodec)),
    field('isCompressed', intCodec),
    field('buffers', mapCodec('QHash', intCodec, byteArrayCodec)),
    field('pixmaps', optional(intCodec, mapCodec('QHash', intCodec, imageCodec))),
  ]);
  // One compressed drawing, and renderings of it that Qt itself passes over.
  const oldSvgIcon = storedAs(
    svgIcon,
    defineLayout('old SVG icon', [
      engine,
      field('data', byteArrayCodec),
      field('renderings', listCodec(defineLayout('rendering', [pixmap, ...modeAndState]))),
    ]),
    {
      read: ({ data }, reader) =>
        reader.lossy(svgIcon.normalize({ engine: 'svg', isCompressed: 1, buffers: new Map([[OFF, data]]) }, 0)),
      write({ isCompressed, buffers }) {
        if (isCompressed === 0)
          throw new RangeError(`An SVG icon that is not compressed needs stream version ${QT_4_4}`);
        return { engine: 'svg', data: (buffers as Map<number, Buffer>).get(OFF) ?? NO_BYTES };
      },
    },
  );
  return changedAt(QT_4_4, svgIcon, oldSvgIcon);
}

function anyIconCodec(entryList: Codec): Codec<Fields | null> {
  const themeIcon = defineLayout('theme icon', [engine, field('name', stringCodec)]);
  const engines = new Map<unknown, Codec<Fields>>([
    [PIXMAP_ENGINE, defineLayout('pixmap icon', [engine, field('entries', entryList)])],
    [THEME_ENGINE, themeIcon],
    ['QThemeIconEngine', themeIcon],
    ['svg', svgIconCodec()],
  ]);

  /** The engine follows from the fields if it is not given. */
  function acceptIcon(value: unknown): [Codec<Fields>, Fields] {
    if (typeof value !== 'object' || value === null) throw wrongType('QIcon', 'an object or null', value);
    const icon = value as Fields;
    const name = icon.engine ?? ('name' in icon ? THEME_ENGINE : PIXMAP_ENGINE);
    const codec = engines.get(name);
    if (!codec)
      throw new RangeError(`The engine of a QIcon is one of ${[...engines.keys()].join(', ')}, not ${describe(name)}`);
    return [codec, { ...icon, engine: name }];
  }

  return defineCodec<Fields | null>({
    name: 'QIcon',
    minSize: 4,
    cost: 12 * OBJECT_COST,
    read(reader) {
      const start = reader.offset();
      const name = labelCodec.read(reader);
      if (name === '') return null;
      const codec = engines.get(name);
      if (!codec) {
        reader.unknownType(`A QIcon has the engine ${describe(name)}, which cannot be read`, reader.offset() - start);
        return null;
      }
      // The name is the first field of the engine's layout.
      reader.pos = reader.origin + start;
      const icon = codec.read(reader);
      return reader.failed() ? null : icon;
    },
    write(writer, value): void {
      if (value === null) return writer.string(null);
      const [codec, icon] = acceptIcon(value);
      codec.write(writer, icon);
    },
    normalize(value, depth) {
      if (value === null) return null;
      const [codec, icon] = acceptIcon(value);
      return codec.normalize(icon, depth);
    },
    empty: () => null,
  });
}

function entriesOf(icon: Fields | null): Fields[] {
  if (icon && icon.engine !== PIXMAP_ENGINE)
    throw new RangeError(`An icon without pixmaps needs stream version ${QT_4_3}`);
  return (icon?.entries ?? []) as Fields[];
}

function iconOf(entries: unknown[]): Fields | null {
  return entries.length === 0 ? null : { engine: PIXMAP_ENGINE, entries };
}

export function iconCodec(): Codec {
  const entryCodec = defineLayout(
    'QIcon entry',
    [pixmap, field('fileName', labelCodec), field('size', sizeCodec), ...modeAndState],
    (given) => ({ size: imageSize(given.pixmap), state: OFF }),
  );
  const entryList = listCodec(entryCodec);
  const anyIcon = anyIconCodec(entryList);
  const onlyEntries = storedAs(anyIcon, entryList, { read: iconOf, write: entriesOf });
  const onlyPixmap = storedAs(anyIcon, imageCodec, {
    read: (png) => iconOf(png ? [entryCodec.normalize({ pixmap: png }, 0)] : []),
    write: (icon) => entriesOf(icon)[0]?.pixmap ?? null,
  });
  return changedAt(QT_4_3, anyIcon, changedAt(QT_4_2, onlyEntries, onlyPixmap));
}
