import {
  limits,
  quote,
  refusal,
  type Field,
  type Filter,
  type FilterDraft,
  type Operation,
  type WebhookAction,
} from '@redress/model';
import { z } from 'zod';
import { flag } from './json-body.js';

// A registered webhook is a filter, named by the webhook's id, whose one action posts Remedy's body.

const events = ['create', 'update', 'delete', 'merge'] as const;
const operationOf = (event: (typeof events)[number]): Operation => (event === 'update' ? 'set' : event);

/** Stands for a secret when a webhook is read. Sent back, it keeps that secret. */
const hidden = '********';

const callback = z.object({
  url: z.string(),
  headers: z.record(z.string(), z.string()).nullish(),
  authentication: z
    .object({
      type: z.literal(['basic', 'Basic', 'BASIC']).optional(),
      username: z.string().regex(/^[^:]*$/, 'must hold no colon'),
      password: z.string(),
    })
    .nullish(),
});

export const registration = z.object({
  description: z.string().nullish(),
  form_name: z.string().min(1),
  enabled: flag,
  entry_events: z.array(z.enum(events)).min(1),
  condition: z.string().nullish().describe('A qualification, as in a filter.'),
  payload_fields: z
    .array(z.union([z.string(), z.int()]))
    .nullish()
    .describe('Names or ids. Empty means all.'),
  callback,
});

export type Registration = z.output<typeof registration>;
type Callback = Registration['callback'];

export function webhookActionOf({ actions, elseActions }: Filter): WebhookAction | undefined {
  const [action] = actions;
  const isAlone = actions.length === 1 && elseActions.length === 0;
  return isAlone && action?.kind === 'webhook' && action.remedyBody ? action : undefined;
}

function headersOf({ headers, authentication }: Callback): WebhookAction['headers'] {
  const given = Object.entries(headers ?? {}).map(([name, value]) => ({ name, value }));
  if (!authentication) return given;
  if (given.some(({ name }) => name.toLowerCase() === 'authorization')) {
    throw refusal('badRequest', 'A callback can have an Authorization header or authentication, but not both.');
  }
  const credentials = Buffer.from(`${authentication.username}:${authentication.password}`).toString('base64');
  return [...given, { name: 'Authorization', value: `Basic ${credentials}` }];
}

export const filterFor = (given: Registration): FilterDraft => ({
  helpText: given.description ?? '',
  schemas: [given.form_name],
  enabled: given.enabled ?? true,
  operations: given.entry_events.map(operationOf),
  // Last, so that its condition sees what the other filters have set.
  order: limits.filterOrder,
  qualification: given.condition?.trim() ? given.condition : null,
  actions: [
    {
      kind: 'webhook',
      url: given.callback.url,
      headers: headersOf(given.callback),
      fields: given.payload_fields?.length ? given.payload_fields : 'all',
      remedyBody: true,
    },
  ],
});

function callbackOf({ url, headers }: WebhookAction): Callback {
  const basic = headers.find(({ name, value }) => name === 'Authorization' && value.startsWith('Basic '));
  const [, username, password = ''] =
    /^([^:]*):(.*)$/s.exec(Buffer.from(basic?.value.slice('Basic '.length) ?? '', 'base64').toString()) ?? [];
  const others = headers.filter((header) => username === undefined || header !== basic);
  return {
    url,
    headers: Object.fromEntries(others.map(({ name, value }) => [name, value])),
    authentication: username === undefined ? null : { type: 'basic', username, password },
  };
}

/** With its secrets. */
export function registrationOf(
  filter: Filter,
  action: WebhookAction,
  condition: string,
  fields: readonly Field[],
): Registration {
  const chosen = typeof action.fields === 'string' ? [] : action.fields;
  return {
    description: filter.helpText,
    form_name: filter.schemas[0] ?? '',
    enabled: filter.enabled,
    entry_events: events.filter((event) => filter.operations.includes(operationOf(event))),
    condition: condition === '' ? null : condition,
    payload_fields: chosen.map((id) => fields.find((field) => field.id === id)?.name ?? id),
    callback: callbackOf(action),
  };
}

function mapSecrets(given: Callback, replace: (secret: string, header?: string) => string): Callback {
  const { url, headers, authentication } = given;
  return {
    url,
    headers: Object.fromEntries(Object.entries(headers ?? {}).map(([name, value]) => [name, replace(value, name)])),
    authentication: authentication ? { ...authentication, password: replace(authentication.password) } : null,
  };
}

export const withoutSecrets = (given: Registration): Registration => ({
  ...given,
  callback: mapSecrets(given.callback, () => hidden),
});

/** Puts back the secrets that a client was not shown. */
export const withSecrets = (given: Registration, before?: Registration): Registration => ({
  ...given,
  callback: mapSecrets(given.callback, (secret, header) => {
    if (secret !== hidden) return secret;
    const { headers, authentication } = before?.callback ?? {};
    const kept = header === undefined ? authentication?.password : new Map(Object.entries(headers ?? {})).get(header);
    if (kept !== undefined) return kept;
    const what = header === undefined ? 'password' : `header ${quote(header)}`;
    throw refusal('badRequest', `The callback's ${what} is ${hidden}, but there is no earlier value to keep.`);
  }),
});
