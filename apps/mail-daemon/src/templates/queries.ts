import type { Client } from '@redress/client';
import type { TemplateBlock } from '@redress/formats';
import { formatValue } from '@redress/language';
import { coreFields, quote, refusal, type Locale, type Message, type Schema } from '@redress/model';
import { callPatience } from '../intake/verdict.js';
import { typedValue } from '../tickets/typed-values.js';

const mostEntries = { short: 1000, full: 100 };

/** What the queries of one message may still use. Other mail waits for them. */
export class QueryAllowance {
  /** Of the entries in the answer. */
  characters = 2_000_000;
  readonly #end = Date.now() + callPatience;

  isSpent(): boolean {
    return this.characters <= 0 || Date.now() > this.#end;
  }
}

const literal = (value: string) => (typeof typedValue(value) === 'string' ? `"${value.replaceAll('"', '""')}"` : value);

/** An exported template has defaults in its fields, so these count only without an entry id or a qualification. */
function qualificationOf({ fields, qualification }: TemplateBlock): string | undefined {
  const id = fields.filter((field) => field.id === coreFields.entryId);
  const compared = id.length > 0 || qualification !== undefined ? id : fields;
  const terms = compared.map((field) => `'${field.id}' = ${literal(field.value)}`);
  if (qualification !== undefined) terms.push(terms.length > 0 ? `(${qualification})` : qualification);
  return terms.join(' AND ') || undefined;
}

async function inFull(client: Client, schema: Schema, entryId: string, locale: Locale): Promise<string> {
  const projection = { fields: 'all', keyById: true } as const;
  const { entry } = await client.calls.getEntry({ schema: schema.name, entryId, projection });
  const lines = [...entry.values].flatMap(([id, value]) => {
    const field = schema.find(id);
    const text = formatValue(value, field, locale).replaceAll('\n', '\n    ');
    return field && value !== null ? `${field.name}: ${text}` : [];
  });
  return `${lines.join('\n')}\n`;
}

/** The matches as text, with what the user may read of them. */
export async function runQuery(
  client: Client,
  schema: Schema,
  block: TemplateBlock,
  locale: Locale,
  allowance: QueryAllowance,
): Promise<{ text: string; messages: readonly Message[] }> {
  if (allowance.isSpent()) {
    throw refusal(
      'pastLimit',
      'Earlier requests have used up the room or the time of one answer. Send this one alone.',
    );
  }
  const options = { where: qualificationOf(block), pageSize: mostEntries[block.format], count: true };
  const { entries, total = entries.length, messages } = await client.entries.list(schema.name, options);

  const shown: string[] = [];
  for (const { id, description = '' } of entries) {
    if (allowance.isSpent()) break;
    const text = block.format === 'full' ? await inFull(client, schema, id, locale) : `${id}  ${description}`.trimEnd();
    allowance.characters -= text.length;
    shown.push(text);
  }
  const matches = total === 1 ? '1 entry matches' : `${total || 'No'} entries match`;
  const part = shown.length < total ? ` These are the first ${shown.length}.` : '';
  return { text: [`${matches} in ${quote(schema.name)}.${part}`, '', ...shown].join('\n').trimEnd(), messages };
}
