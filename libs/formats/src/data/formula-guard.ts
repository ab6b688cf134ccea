// A spreadsheet takes a cell that starts with one of these for a formula, unless an apostrophe comes first. Text that
// already looks guarded is guarded again, so that taking one apostrophe off is always right.
const formulaLike = /^'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;

export const guarded = (text: string): string => (formulaLike.test(text) ? `'${text}` : text);

export const unguarded = (text: string): string =>
  text.startsWith("'") && formulaLike.test(text) ? text.slice(1) : text;
