import { convertForField, formatValue, keywordValue } from '@redress/language';
import {
  character,
  secondsNow,
  type InputValue,
  type InputValues,
  type Keyword,
  type Locale,
  type Schema,
} from '@redress/model';
import type { FieldText } from './macro.js';
import { templateParts, type MacroKeyword, type TemplatePart } from './templates.js';

/** As a field's whole value, these are left to the server. */
const serversKeywords = ['TIMESTAMP', 'DATE', 'TIME', 'DEFAULT'] as const satisfies Keyword[];

/** Fills the templates of one run. A value goes in once, and is never read as a template itself. */
export class Filling {
  /** The entry that the run has last submitted. */
  lastId = '';
  /** The number of matches of its last query. */
  lastCount = 0;

  constructor(
    readonly values: ReadonlyMap<string, string>,
    private readonly login: string,
    readonly locale: Locale,
  ) {}

  text(template: string): string {
    return templateParts(template, this.values)
      .map((part) => this.textOf(part))
      .join('');
  }

  textOf(part: TemplatePart): string {
    if (part.kind === 'text') return part.text;
    return part.kind === 'parameter' ? (this.values.get(part.name) ?? '') : this.#keyword(part.keyword);
  }

  /** Undefined for all that the server fills in. */
  inSearch(name: string): string | undefined {
    return name === 'LASTID' || name === 'LASTCOUNT' ? this.#keyword(name) : this.values.get(name);
  }

  /** By field id. Refuses a field that the schema lacks, and a value that its field cannot hold. */
  input(schema: Schema, texts: readonly FieldText[]): InputValues {
    return new Map(
      texts.map(({ field: name, text: template }): [string, InputValue] => {
        const field = schema.field(name);
        const keyword = serversKeywords.find((it) => template === `$${it}$`);
        if (keyword) return [String(field.id), { type: 'keyword', keyword }];
        const text = this.text(template);
        const value = text === '' ? null : character(text);
        // The text is sent as it is, since only the server knows how a join's member keeps it.
        convertForField(value, schema, field, this.locale);
        return [String(field.id), value];
      }),
    );
  }

  #keyword(keyword: MacroKeyword): string {
    const { login, lastId, lastCount, locale } = this;
    switch (keyword) {
      case 'USER':
        return login;
      case 'LASTID':
        return lastId;
      case 'LASTCOUNT':
        return String(lastCount);
      case 'NULL':
      case 'DEFAULT':
        return '';
      default: {
        const clock = { now: secondsNow(), locale, caseSensitive: true, field: () => null, keyword: () => null };
        return formatValue(keywordValue(keyword, clock), undefined, locale);
      }
    }
  }
}
