import type { Block } from './blocks.js';
import { utf8 } from './character-sets.js';
import { attributeOf, decode, hidesCarriageReturn, runsOf, type Dialect, type Run } from './continuation.js';
import { Fault } from './faults.js';
import { hasHighBytes, maxValueBytes, tooLong } from './lines.js';
import { inUtf8, mayHoldLengths } from './recounting.js';
import { attributeLines } from './writing/attribute-lines.js';

/** Every server holds all definitions in memory. */
const maxObjectBytes = 128 * 1024 * 1024;

const sizeOf = ({ lines, parts }: Block): number =>
  parts.reduce((sum, part) => sum + sizeOf(part), 0) + lines.reduce((sum, { text }) => sum + text.length, 0);

/** The lines within a part, as a file in UTF-8 has them. */
export function sourceOf(part: Block, dialect: Dialect): string {
  if (sizeOf(part) > maxValueBytes) throw tooLong(part.opening.number, part.kind);
  return Array.from(runsOf(part.lines, dialect), (run) => textOf(run, part, dialect)).join('\n');
}

/** An object from `begin` to `end`, without the objects that it wraps. */
export function objectSourceOf(object: Block, dialect: Dialect): string {
  if (sizeOf(object) > maxObjectBytes) {
    const sentence = `It cannot be kept, since it is larger than the limit of ${maxObjectBytes / 1024 / 1024} MB.`;
    throw new Fault(object.opening.number, sentence, 'pastLimit');
  }
  const values = Array.from(runsOf(object.lines, dialect), (run) => ({
    line: run[0].number,
    text: textOf(run, object, dialect),
  }));
  const parts = object.parts.map((part) => {
    const opening = part.opening.text.trimEnd();
    const lines = [opening, sourceOf(part, dialect), opening.replace(/\S.*/, '}')];
    return { line: part.opening.number, text: lines.filter(Boolean).join('\n') };
  });
  const body = [...values, ...parts].sort((a, b) => a.line - b.line).map(({ text }) => text);
  return [`begin ${object.kind}`, ...body, 'end'].join('\n');
}

/** A value's own lines, unless they cut a character or a CRLF in two, or count lengths in another character set. */
function textOf(run: Run, block: Block, dialect: Dialect): string {
  const [{ label, text }] = run;
  const lines = run.map((line) => decode(line.text, dialect.saved));
  const isWhole = !lines.includes(undefined) && !run.some((line, at) => hidesCarriageReturn(line, run[at + 1], block));
  const countsAlike = dialect.exported === utf8 || !mayHoldLengths(label) || !run.some((it) => hasHighBytes(it.text));
  if (isWhole && countsAlike) return lines.join('\n');
  return attributeLines(label, inUtf8(attributeOf(run, block, dialect)), text.indexOf(label));
}
