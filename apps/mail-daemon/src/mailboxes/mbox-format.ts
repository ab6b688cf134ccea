const fromLine = /^From \S* .{0,200}\d:\d\d/;
/** A longer line is passed on in pieces, since it cannot begin a message. */
const longestLine = 1000;

export interface MboxPiece {
  /** It begins a message, as a rule with its "From " line. */
  readonly isFirst: boolean;
  readonly text: string;
}

/**
 * Splits an mbox, whose text has a character for each byte. Takes one ">" from each quoted "From ", and drops the blank
 * line that ends a message.
 */
export async function* mboxPieces(chunks: AsyncIterable<string> | Iterable<string>): AsyncIterable<MboxPiece> {
  let piece = { isFirst: true, text: '' };
  let rest = '';
  let blank = '';
  let isMidLine = false;

  function* take(line: string): Iterable<MboxPiece> {
    const isStart = !isMidLine;
    isMidLine = !line.endsWith('\n');
    if (isStart && fromLine.test(line)) {
      if (piece.text !== '') yield piece;
      piece = { isFirst: true, text: line };
      blank = '';
    } else if (isStart && /^\r?\n$/.test(line)) {
      piece.text += blank;
      blank = piece.isFirst && piece.text === '' ? '' : line;
    } else {
      piece.text += blank + (isStart ? line.replace(/^>(?=>*From )/, '') : line);
      blank = '';
    }
  }

  for await (const chunk of chunks) {
    const lines = (rest + chunk).split(/(?<=\n)/);
    const last = lines.at(-1) ?? '';
    rest = !last.endsWith('\n') && last.length < longestLine ? (lines.pop() ?? '') : '';
    for (const line of lines) yield* take(line);
    if (piece.text === '') continue;
    yield piece;
    piece = { isFirst: false, text: '' };
  }
  if (rest !== '') yield* take(rest);
  if (piece.text !== '') yield piece;
}
