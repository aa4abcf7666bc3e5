import { metaType, QT_4_2, type Reader } from '../../datastream/wire.js';

const INT_ID = metaType('int').id;
const STRING_ID = metaType('QString').id;
const LIST_ID = metaType('QVariantList').id;
/** As many as the count of a call can say. */
const MOST_ITEMS = 255;
const LEAST_ITEM_SIZE = 4;

/**
 * The start of a request or of its result: an id, in a request a name, and the count of a list. What follows can be read
 * as the arguments of a call are.
 */
export class Envelope {
  id = 0;
  /** Where the name's length stands in the reader's bytes. */
  nameAt = 0;
  nameSize = 0;
  itemCount = 0;
  itemsAt = 0;

  /** Looks at a frame from its count of arguments on, and does not move the reader. False if anything is unusual. */
  peek({ view, pos, end, format }: Reader, hasName: boolean): boolean {
    // Each of the variants starts with its type, from Qt 4.2 on a flag, and then a number.
    const step = format.version < QT_4_2 ? 8 : 9;
    let at = pos + 1;
    if (at + 2 * step > end || view.getUint8(pos) !== (hasName ? 3 : 2) || view.getInt32(at) !== INT_ID) return false;
    at += step;
    this.id = view.getInt32(at - 4);
    if (hasName) {
      if (view.getInt32(at) !== STRING_ID) return false;
      this.nameAt = at + step - 4;
      this.nameSize = view.getUint32(this.nameAt);
      at += step + this.nameSize;
    }
    if (at + step > end || view.getInt32(at) !== LIST_ID) return false;
    this.itemsAt = at + step;
    this.itemCount = view.getUint32(this.itemsAt - 4);
    return this.itemCount <= MOST_ITEMS && this.itemsAt + LEAST_ITEM_SIZE * this.itemCount <= end;
  }
}
