export type FormulaKind = 'qualification' | 'expression' | 'text';

/** Like the parser's token, but of a text that is half typed, and so never refused. */
export interface Piece {
  readonly kind: 'name' | 'reference' | 'text' | 'number' | 'word' | 'symbol';
  readonly from: number;
  readonly to: number;
  /** Without its quotes. */
  readonly text: string;
  /** Its closing quote is missing. */
  readonly open: boolean;
}

const inFormula =
  /'((?:[^']|'')*)('?)|"((?:[^"]|"")*)("?)|\$([^$]*)(\$?)|(\d+(?:\.\d*)?(?:e[+-]?\d+)?)|([\p{L}_][\p{L}\d_]*)|&&|\|\||<>|[!<>=]=|\S/giu;

function pieceOf(match: RegExpExecArray): Piece {
  const [whole, name, nameEnd, text, textEnd, reference, referenceEnd, number, word] = match;
  const place = { from: match.index, to: match.index + whole.length };
  if (name !== undefined) return { ...place, kind: 'name', text: name.replaceAll("''", "'"), open: !nameEnd };
  if (text !== undefined) return { ...place, kind: 'text', text: text.replaceAll('""', '"'), open: !textEnd };
  if (reference !== undefined) return { ...place, kind: 'reference', text: reference, open: !referenceEnd };
  return { ...place, kind: number ? 'number' : word ? 'word' : 'symbol', text: whole, open: false };
}

export const piecesOf = (formula: string): Piece[] => Array.from(formula.matchAll(inFormula), pieceOf);

/** What stands between dollars in a text and `isKnown`. Other dollars are only dollars. */
export function referencesIn(text: string, isKnown: (name: string) => boolean): Piece[] {
  const found: Piece[] = [];
  for (let from = text.indexOf('$'); from >= 0;) {
    const close = text.indexOf('$', from + 1);
    const name = text.slice(from + 1, close);
    const known = close >= 0 && isKnown(name);
    if (known) found.push({ kind: 'reference', from, to: close + 1, text: name, open: false });
    from = known ? text.indexOf('$', close + 1) : close;
  }
  return found;
}
