import { isKeyword, quote, refusal } from '@redress/model';

/** The keywords that a template can hold. */
export const macroKeywords = [
  ...['USER', 'TIMESTAMP', 'DATE', 'TIME', 'WEEKDAY', 'LASTID', 'LASTCOUNT', 'NULL', 'DEFAULT'],
] as const;
export type MacroKeyword = (typeof macroKeywords)[number];

export type TemplatePart =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'parameter'; readonly name: string }
  | { readonly kind: 'keyword'; readonly keyword: MacroKeyword };

/** The names of a macro's parameters. */
export type Names = Pick<ReadonlySet<string>, 'has'>;

/** Between dollars, such text is surely meant as a name. In "from $5 to $6" it is not. */
export const looksLikeName = (text: string): boolean => /^[\p{L}_]([\p{L}\d_ -]*[\p{L}\d_])?$/u.test(text);

export function parameterNameFault(name: string): string | undefined {
  if (name.trim() === '') return 'A parameter needs a name.';
  if (name !== name.trim() || /[$="'\p{Cc}]/u.test(name))
    return `The name ${quote(name)} has a dollar, an equals sign, a quote, a control character or a blank at its end.`;
  return isKeyword(name) || name === 'NULL' ? `${quote(name)} is a keyword, and cannot name a parameter.` : undefined;
}

function partNamed(name: string, parameters: Names): TemplatePart | undefined {
  if (name === '') return { kind: 'text', text: '$' };
  if (parameters.has(name)) return { kind: 'parameter', name };
  const keyword = macroKeywords.find((it) => it === name);
  if (keyword) return { kind: 'keyword', keyword };
  if (!looksLikeName(name)) return undefined;
  throw refusal('badSyntax', `There is no parameter or keyword ${quote(name)}. For a dollar sign, write $$.`);
}

export function templateParts(template: string, parameters: Names): TemplatePart[] {
  const parts: TemplatePart[] = [];
  let copied = 0;
  const copyUpTo = (end: number) => end > copied && parts.push({ kind: 'text', text: template.slice(copied, end) });
  for (let open = template.indexOf('$'); open >= 0;) {
    const close = template.indexOf('$', open + 1);
    const part = close < 0 ? undefined : partNamed(template.slice(open + 1, close), parameters);
    if (part) {
      copyUpTo(open);
      parts.push(part);
      copied = close + 1;
    }
    open = part ? template.indexOf('$', copied) : close;
  }
  copyUpTo(template.length);
  return parts;
}

/** The template that gives just this text. */
export const literalTemplate = (text: string): string => text.replaceAll('$', () => '$$');
