import { Document, Pair, Scalar as YamlScalar, YAMLMap, YAMLSeq } from 'yaml';
import type { Scalar } from './nodes.js';

/** A part of a document that is to be printed. Maps keep their order, and can have numbers as keys. */
export type Written = Scalar | readonly Written[] | Map<Scalar, Written>;

/** A mapping that goes on one line, if it fits. */
export class Inline extends Map<Scalar, Written> {}

export const asJson = (written: Written): string =>
  JSON.stringify(written, (_key, value: unknown) => (value instanceof Map ? [...value] : value));

/** Plain data, such as a tree, with its keys in a stable order. */
export function writtenFrom(data: unknown): Written {
  if (typeof data === 'string' || typeof data === 'number' || typeof data === 'boolean') return data;
  if (typeof data !== 'object' || data === null) return null;
  if (Array.isArray(data)) return data.map(writtenFrom);
  const rank = (key: string) => (key === 'kind' || key === 'type' ? '' : key);
  const entries = Object.entries(data).filter(([, value]) => value !== undefined);
  entries.sort(([a], [b]) => (rank(a) < rank(b) ? -1 : 1));
  return new Inline(entries.map(([key, value]) => [key, writtenFrom(value)]));
}

const widestLine = 100;
const needsEscapes = /[^\P{Cc}\n]|[\u2028\u2029\ufeff\ufffe\uffff]/u;
// Editors trim blanks at the ends of lines, and blank lines at the end of a file.
const suitsBlock = (text: string) => !/^\s|[^\S\n](\n|$)|\n\n$/.test(text);

function scalarFor(value: Scalar, alone: boolean): YamlScalar {
  const scalar = new YamlScalar(value);
  if (typeof value !== 'string') return scalar;
  const wantsBlock = value.includes('\n') || (alone && /^['"]/.test(value) && value.includes("'"));
  if (needsEscapes.test(value)) scalar.type = 'QUOTE_DOUBLE';
  else if (wantsBlock) scalar.type = alone && suitsBlock(value) ? 'BLOCK_LITERAL' : 'QUOTE_DOUBLE';
  return scalar;
}

/** How wide it would be on one line. */
function widthOf(written: Written): number {
  if (typeof written !== 'object' || written === null) {
    return String(written).includes('\n') ? Infinity : String(written).length + 2;
  }
  if (written instanceof Map && !(written instanceof Inline)) return Infinity;
  let width = 2;
  for (const part of written) if ((width += widthOf(part)) > widestLine) break;
  return width;
}

function nodeFor(written: Written, inFlow: boolean): YamlScalar | YAMLMap | YAMLSeq {
  if (typeof written !== 'object' || written === null) return scalarFor(written, !inFlow);
  const flow = inFlow || widthOf(written) <= widestLine;
  if (written instanceof Map) {
    const items = [...written].map(([key, value]) => new Pair(scalarFor(key, false), nodeFor(value, flow)));
    return Object.assign(new YAMLMap(), { flow, items });
  }
  return Object.assign(new YAMLSeq(), { flow, items: written.map((item) => nodeFor(item, flow)) });
}

export const print = (written: Written): string =>
  new Document(nodeFor(written, false)).toString({
    directives: true,
    lineWidth: 0,
    flowCollectionPadding: false,
    doubleQuotedAsJSON: true,
  });
