import {
  character,
  limits,
  refusal,
  type Delivery,
  type DeliveryPart,
  type DiaryItem,
  type Value,
} from '@redress/model';

/** A delivery with all its values. Attachments are only named in it. */
export interface Parcel {
  readonly delivery: Delivery;
  readonly values: ReadonlyMap<string, Value>;
}

/** In characters, so a part stays well within a request. */
const partSize = 2 ** 20;
const overhead = 100;

function sizeOf(value: Value): number {
  if (value?.type === 'diary') return value.items.reduce((sum, { text }) => sum + text.length + overhead, 0);
  return overhead + (value?.type === 'character' ? value.value.length : 0);
}

function* piecesOf(value: Value): Generator<Value> {
  if (sizeOf(value) <= partSize) {
    yield value;
  } else if (value?.type === 'character') {
    for (let from = 0, to; from < value.value.length; from = to) {
      to = from + partSize;
      if ((value.value.codePointAt(to - 1) ?? 0) > 0xffff) to--;
      yield character(value.value.slice(from, to));
    }
  } else if (value?.type === 'diary') {
    let items: DiaryItem[] = [];
    let size = 0;
    for (const item of value.items) {
      if (size + item.text.length > partSize && items.length > 0) {
        yield { type: 'diary', items };
        [items, size] = [[], 0];
      }
      items.push(item);
      size += item.text.length + overhead;
    }
    yield { type: 'diary', items };
  }
}

export function* partsOf({ delivery, values }: Parcel): Generator<DeliveryPart> {
  let part: { delivery?: Delivery; values: Map<string, Value> } = { delivery, values: new Map() };
  let size = 0;
  for (const [key, value] of values) {
    for (const piece of piecesOf(value)) {
      if (size > 0 && (part.values.has(key) || size + sizeOf(piece) > partSize)) {
        yield part;
        [part, size] = [{ values: new Map() }, 0];
      }
      part.values.set(key, piece);
      size += sizeOf(piece);
    }
  }
  yield { ...part, last: true };
}

function joined(before: Value | undefined, more: Value): Value {
  if (before === undefined) return more;
  if (before?.type === 'character' && more?.type === 'character') return character(before.value + more.value);
  if (before?.type === 'diary' && more?.type === 'diary')
    return { type: 'diary', items: before.items.concat(more.items) };
  throw refusal('badRequest', 'Only a text or a diary can come in several parts of a delivery.');
}

export async function parcelOf(parts: AsyncIterable<DeliveryPart>): Promise<Parcel> {
  const values = new Map<string, Value>();
  let delivery: Delivery | undefined;
  let isWhole = false;
  let size = 0;
  for await (const part of parts) {
    delivery ??= part.delivery;
    isWhole = part.last === true;
    for (const [key, value] of part.values) {
      size += key.length + sizeOf(value);
      values.set(key, joined(values.get(key), value));
    }
    if (size > limits.attachmentBytes) {
      throw refusal('pastLimit', `An entry that travels has at most ${limits.attachmentBytes / 2 ** 20} MB of text.`);
    }
  }
  if (!isWhole) throw refusal('cannotConnect', 'The delivery was cut off before its last part.');
  if (!delivery) throw refusal('badRequest', 'The first part of a delivery must say what it is.');
  return { delivery, values };
}
