import { z } from 'zod';
import { expandRequest } from '../rest/menu-input.js';
import { mergeRequest } from '../rest/merge-input.js';
import { registration } from '../rest/webhooks.js';
import { arrayOf, mapOf, objectOf, ref, text, textOrNull, whole, type JsonSchema } from './document.js';

/** The same shapes check the requests. */
function accepted(shape: z.ZodType): JsonSchema {
  const { $schema, ...schema } = z.toJSONSchema(shape, { io: 'input' });
  return schema;
}

const timestamp = { type: 'string', examples: ['2025-12-15T13:00:42.000+0000'] };
const amount = { type: ['number', 'string'] };
const link = arrayOf(objectOf({ href: text }));
const described = { help_text: text, owner: text, last_changed_by: text, last_update_time: timestamp };
const orNull = (schema: JsonSchema) => ({ anyOf: [schema, { type: 'null' }] });
const menuKind = { menu_type: { enum: ['List', 'Search', 'File', 'Sql'] }, refresh_code: { enum: [1, 2, 3] } };

export const restSchemas = (): Record<string, JsonSchema> => ({
  Value: {
    anyOf: [{ type: ['string', 'number', 'null'] }, ...['Diary', 'StatusHistory', 'Currency', 'Attachment'].map(ref)],
  },
  Diary: arrayOf(objectOf({ user: text, timestamp, text })),
  StatusHistory: mapOf(objectOf({ user: text, timestamp })),
  Currency: objectOf(
    { decimal: amount },
    { currency: textOrNull, conversionDate: orNull(timestamp), functionalValues: mapOf(amount) },
  ),
  Attachment: objectOf({ name: text, sizeBytes: whole }, { href: text }),
  EntryInput: objectOf({ values: { ...mapOf(ref('Value')), description: 'By field name or id.' } }),
  MergeInput: { allOf: [ref('EntryInput'), accepted(mergeRequest)] },
  Entry: objectOf({ values: mapOf(ref('Value')), _links: objectOf({ self: link }) }, { _embedded: { type: 'object' } }),
  EntryList: objectOf({
    entries: arrayOf(ref('Entry')),
    _links: objectOf({ self: link }, { next: link }),
    numMatches: orNull(whole),
  }),
  Form: objectOf({
    name: text,
    form_type: { enum: ['REGULAR', 'JOIN', 'DISPLAY_ONLY'] },
    ...described,
    _links: objectOf({ self: link, fields: link }),
  }),
  Field: objectOf(
    { id: whole, name: text },
    {
      datatype: { type: 'string', examples: ['CHAR', 'ENUM', 'TIME_OF_DAY', 'TABLE'] },
      field_option: { enum: ['REQUIRED', 'OPTIONAL', 'SYSTEM', 'DISPLAY'] },
      create_mode: { enum: ['OPEN_AT_CREATE', 'PROTECTED_AT_CREATE'] },
      audit: { const: 'NONE' },
      default_value: textOrNull,
      ...described,
      field_mapping: objectOf({ mapping_type: { enum: ['REGULAR', 'JOIN'] } }),
      limit: { type: ['object', 'null'], description: 'Its members depend on the data type.' },
      display_properties: { ...mapOf({ type: 'object' }), description: 'By view name.' },
    },
  ),
  Menu: objectOf(
    { name: text },
    {
      ...menuKind,
      qualification_string: textOrNull,
      menu_information: objectOf({
        ...menuKind,
        qualification_current_fields: orNull(arrayOf(whole)),
        qualification_keywords: orNull(arrayOf(text)),
      }),
      ...described,
    },
  ),
  MenuExpansion: accepted(expandRequest),
  MenuItem: {
    oneOf: [
      objectOf({ type: { const: 'Value' }, label: text, value: text }),
      objectOf({ type: { const: 'SubMenu' }, label: text, content: arrayOf(ref('MenuItem')) }),
    ],
  },
  MenuItems: objectOf({ items: arrayOf(ref('MenuItem')) }),
  WebhookInput: accepted(registration),
  WebhookChanges: accepted(registration.partial()),
  Webhook: { allOf: [objectOf({ webhook_id: text }), ref('WebhookInput')] },
  WebhookCallback: objectOf({
    webhook_id: text,
    form_name: text,
    entry_id: textOrNull,
    record_id: textOrNull,
    action: text,
    entry_event: text,
    entry_details: mapOf(ref('Value')),
  }),
});
