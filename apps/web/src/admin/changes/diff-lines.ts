export interface DiffLine {
  /** A `gap` stands for lines that are left out. */
  readonly kind: 'same' | 'added' | 'removed' | 'gap';
  readonly text: string;
  /** In the old text for a removed line, and else in the new. */
  readonly number?: number;
  /** Where it differs from the line that it replaces, or is replaced by. */
  readonly changed?: readonly [start: number, end: number];
}

const wordsOf = (text: string): string[] => text.match(/[\p{L}\p{M}\p{N}]+|./gsu) ?? [];

function sharedStart(a: readonly string[], b: readonly string[]): string[] {
  const end = a.findIndex((word, at) => word !== b[at]);
  return a.slice(0, end < 0 ? a.length : end);
}

function marked(line: DiffLine, other: DiffLine | undefined): DiffLine {
  if (!other) return line;
  const [mine, theirs] = [wordsOf(line.text), wordsOf(other.text)];
  const head = sharedStart(mine, theirs);
  const tail = sharedStart(mine.slice(head.length).reverse(), theirs.slice(head.length).reverse());
  const [start, end] = [head.join(''), tail.join('')];
  if ((start + end).trim() === '') return line;
  return { ...line, changed: [start.length, line.text.length - end.length] };
}

/** Reads a unified diff that has no names of files. */
export function diffLines(difference: string): DiffLine[] {
  const lines: DiffLine[] = [];
  let [before, after] = [0, 0];
  let [removed, added]: [DiffLine[], DiffLine[]] = [[], []];

  function endBlock(): void {
    const paired = removed.length === added.length;
    for (const [at, line] of removed.entries()) lines.push(paired ? marked(line, added[at]) : line);
    for (const [at, line] of added.entries()) lines.push(paired ? marked(line, removed[at]) : line);
    [removed, added] = [[], []];
  }

  for (const line of difference.split('\n')) {
    const [sign, text] = [line.charAt(0), line.slice(1)];
    if (sign === '-') removed.push({ kind: 'removed', text, number: before++ });
    else if (sign === '+') added.push({ kind: 'added', text, number: after++ });
    else endBlock();

    if (sign === ' ') {
      lines.push({ kind: 'same', text, number: after++ });
      before++;
    }
    const hunk = /^@@ -(\d+),\d+ \+(\d+)/.exec(line);
    if (hunk) {
      [before, after] = [Number(hunk[1]), Number(hunk[2])];
      if (lines.length > 0) lines.push({ kind: 'gap', text: '' });
    }
  }
  endBlock();
  return lines;
}
