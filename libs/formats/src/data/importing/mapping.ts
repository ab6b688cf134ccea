import { quote, refusal } from '@redress/model';
import { parse, stringify, YAMLError } from 'yaml';
import { z } from 'zod';
import { dataFormats } from '../table.js';
import '../without-eval.js';

export const dateOrders = ['dmy', 'mdy', 'ymd'] as const;
export const decimalMarks = ['point', 'comma'] as const;

const whole = z.coerce.number().int();
const flag = z.stringbool();

const mapping = z
  .strictObject({
    schema: z.string(),
    /** Relative to the mapping's own file, as is `attachments`. */
    file: z.string(),
    attachments: z.string(),
    mode: z.enum(['error', 'new-id', 'overwrite', 'update', 'always-new-id']),
    skipRequired: flag,
    skipPatterns: flag,
    skipFilters: flag,
    format: z.enum(dataFormats),
    encoding: z.string(),
    delimiter: z.string().length(1),
    headerLine: whole.min(0),
    widths: z.array(whole.min(1)).min(1),
    sheet: z.string(),
    dateOrder: z.enum(dateOrders),
    decimal: z.enum(decimalMarks),
    zone: z.string(),
    /** Columns that `fields` does not name are left out, and not matched by their names. */
    onlyMapped: flag,
    /** By field: text, in which `$Name$` is a column or a keyword. */
    fields: z.record(z.string(), z.string()),
  })
  .partial();

/** All that an import can be told, as it is saved for the next time. */
export type Mapping = z.output<typeof mapping>;

export function readMapping(name: string, text: string): Mapping {
  const refuse = (problem: string) => refusal('badMapping', `The mapping ${quote(name)} cannot be read: ${problem}`);
  let content: unknown;
  try {
    // Every scalar is text, so that the constant 007 keeps its zeros.
    content = parse(text, { schema: 'failsafe', logLevel: 'error' });
  } catch (thrown) {
    if (!(thrown instanceof YAMLError || thrown instanceof ReferenceError)) throw thrown;
    throw refuse(`${thrown.message.replace(/:?\n.*/s, '')}. A mapping is YAML, as an import saves it.`);
  }
  const result = mapping.safeParse(content);
  if (result.success) return result.data;
  throw refuse(result.error.issues.map(({ path, message }) => `${[...path, message].join(': ')}.`).join(' '));
}

export const writeMapping = (content: Mapping): string => stringify(content, { lineWidth: 0 });
