import {
  checkQualification,
  convertForField,
  foldCase,
  instantOf,
  parseExpression,
  printQualification,
  wallClockAt,
  type Scope,
} from '@redress/language';
import {
  character,
  choicesOf,
  collecting,
  coreFields,
  homeOf,
  quote,
  Refusal,
  refuseOnError,
  textIn,
  time,
  type ComparisonOperator,
  type Expression,
  type Field,
  type Locale,
  type Message,
  type Qualification,
  type ScalarValue,
  type Schema,
} from '@redress/model';

type Operator = Exclude<ComparisonOperator, 'LIKE'>;

/** The longer ones first. */
const operators: readonly (readonly [typed: string, Operator])[] = [
  ['<=', '<='],
  ['>=', '>='],
  ['!=', '!='],
  ['<>', '!='],
  ['<', '<'],
  ['>', '>'],
  ['=', '='],
];
const entryIdLength = 15;

const casesOf = (letter: string): string[] =>
  [...new Set([letter, letter.toLowerCase(), letter.toUpperCase()])].filter((it) => /^.$/su.test(it));

function eitherCase(letter: string, special: string): string {
  const cases = casesOf(letter);
  return cases.length > 1 || special.includes(letter) ? `[${cases.join('')}]` : letter;
}

/** A LIKE pattern for just this text, in any case. */
export const literalPattern = (text: string): string => text.replace(/./gsu, (letter) => eitherCase(letter, '%_['));

/** The same, but `%`, `_` and sets keep their meaning. */
const wildPattern = (text: string) =>
  text.replace(/\[(\^?)([^[\]]+)\]|./gsu, (token, caret: string | undefined, members: string | undefined) => {
    if (members === undefined) return eitherCase(token, '[');
    const [dash, rest] = [/^-|-$/.test(members) ? '-' : '', members.replace(/^-|-$/g, '')];
    const both = rest.replace(/(.)-(.)|./gsu, (part, first: string | undefined) => {
      if (first === undefined) return casesOf(part).join('');
      return /^\p{L}-\p{L}$/u.test(part) ? part.toLowerCase() + part.toUpperCase() : part;
    });
    return `[${caret ?? ''}${both}${dash}]`;
  });

/** What was typed into one field. */
class Example {
  readonly #operator: Operator | undefined;
  readonly #text: string;

  constructor(
    private readonly field: Field,
    typed: string,
    private readonly scope: Scope & { readonly locale: Locale },
  ) {
    const [sign = '', operator] = operators.find(([each]) => typed.startsWith(each)) ?? [];
    // A label such as "< 1 day" is a choice, and no comparison.
    const isLabel = choicesOf(field).some(({ label }) => foldCase(label) === foldCase(typed));
    this.#operator = isLabel ? undefined : operator;
    this.#text = isLabel ? typed : typed.slice(sign.length).trim();
  }

  qualification(): Qualification {
    const { field, scope } = this;
    const operator = this.#operator ?? '=';
    if (this.#text === '') return this.#compare(operator, null);
    if (/^\$[A-Z]+\$$/.test(this.#text)) return this.#compareWith(operator, parseExpression(this.#text, scope));
    if (field.id === coreFields.entryId && /^\d+$/.test(this.#text) && scope.schema.isRegular) {
      const prefix = (field.default?.kind === 'value' ? textIn(field.default.value) : undefined) ?? '';
      const length = (field.type.kind === 'character' ? field.type.maxLength : undefined) ?? entryIdLength;
      return this.#compare(operator, character(prefix + this.#text.padStart(length - prefix.length, '0')));
    }
    if (['character', 'diary', 'attachment'].includes(field.type.kind)) return this.#ofText();

    const choice =
      choicesOf(field).find(({ label }) => label === this.#text) ??
      choicesOf(field).find(({ label }) => foldCase(label) === foldCase(this.#text));
    const given = character(choice?.label ?? this.#text);
    const value = convertForField(given, scope.schema, field, scope.locale);
    const isDay = value?.type === 'time' && !/^-?\d+$|:|\d\s*[ap]\.?m/i.test(this.#text);
    if (isDay) return this.#ofDay(operator, value.value);
    // A decimal would be rounded, and a label reads better than its number.
    const isExact = value && 'value' in value && value.type !== 'decimal' && value.type !== 'selection';
    return this.#compare(operator, isExact ? value : given);
  }

  #ofText(): Qualification {
    const like = (pattern: string) => this.#compare('LIKE', character(pattern));
    if (this.#operator === '=') return this.#isWholeText();
    if (this.#operator === '!=') return { kind: 'not', term: this.#isWholeText() };
    if (this.#operator) return this.#compare(this.#operator, character(this.#text));
    const { type } = this.field;
    const match = (type.kind === 'character' ? type.queryMatch : undefined) ?? 'anywhere';
    return like(`${match === 'anywhere' ? '%' : ''}${wildPattern(this.#text)}${match === 'equal' ? '' : '%'}`);
  }

  /** On a bare full-text field, LIKE would look for the words anywhere in it. */
  #isWholeText(): Qualification {
    const { type } = homeOf(this.scope.schema, this.field).field;
    const field: Expression = { kind: 'field', fieldId: this.field.id, source: 'entry' };
    const calculated: Expression = {
      kind: 'arithmetic',
      operator: '+',
      operands: [field, { kind: 'value', value: character('') }],
    };
    const left = type.kind === 'character' && type.fullText ? calculated : field;
    return {
      kind: 'comparison',
      operator: 'LIKE',
      left,
      right: { kind: 'value', value: character(literalPattern(this.#text)) },
    };
  }

  #ofDay(operator: Operator, moment: number): Qualification {
    const { locale } = this.scope;
    const { days } = wallClockAt(moment, locale);
    const start = time(instantOf({ days, seconds: 0 }, locale));
    const end = time(instantOf({ days: days + 1, seconds: 0 }, locale));
    switch (operator) {
      case '=':
        return { kind: 'and', terms: [this.#compare('>=', start), this.#compare('<', end)] };
      case '!=':
        return { kind: 'or', terms: [this.#compare('<', start), this.#compare('>=', end)] };
      case '<':
      case '>=':
        return this.#compare(operator, start);
      case '<=':
        return this.#compare('<', end);
      case '>':
        return this.#compare('>=', end);
    }
  }

  #compare(operator: ComparisonOperator, value: ScalarValue | null): Qualification {
    return this.#compareWith(operator, { kind: 'value', value });
  }

  #compareWith(operator: ComparisonOperator, right: Expression): Qualification {
    return { kind: 'comparison', operator, left: { kind: 'field', fieldId: this.field.id, source: 'entry' }, right };
  }
}

function naming(schema: Schema, field: Field, { messages }: Refusal): Refusal {
  return new Refusal(
    messages.map((message) => ({
      ...message,
      ...schema.subject(field),
      text: message.text.includes(quote(field.name)) ? message.text : `In ${schema.mention(field)}: ${message.text}`,
    })),
  );
}

/**
 * The search that a filled-in form stands for; undefined if it is empty. Text matches as the field's `queryMatch` says,
 * with wildcards and in any case. A leading operator compares instead, and `=` or `!=` alone asks whether the field is
 * empty. A date in a time field means that whole day. Each message of a refusal has the name of its `field`.
 */
export function qualificationFromExample(
  schema: Schema,
  texts: ReadonlyMap<number, string>,
  locale: Locale,
): Qualification | undefined {
  const scope = { schema, use: 'search', locale } as const;
  const termOf = (field: Field, text: string) => {
    try {
      const term = new Example(field, text, scope).qualification();
      refuseOnError(checkQualification(term, scope));
      return term.kind === 'and' ? term.terms : [term];
    } catch (thrown) {
      throw thrown instanceof Refusal ? naming(schema, field, thrown) : thrown;
    }
  };
  const problems: Message[] = [];
  const terms = [...texts]
    .filter(([, text]) => text.trim() !== '')
    .flatMap(([id, text]) => collecting(problems, () => termOf(schema.field(id), text.trim())) ?? []);
  refuseOnError(problems);
  return terms.length > 1 ? { kind: 'and', terms } : terms[0];
}

/** The same as text, which is empty for an empty form. */
export const queryFromExample = (schema: Schema, texts: ReadonlyMap<number, string>, locale: Locale): string =>
  printQualification(qualificationFromExample(schema, texts, locale), { schema, use: 'search', locale });
