import { limits } from '@redress/model';
import { arrayOf, asJson, documentOf, failure, objectOf, ref, text, type JsonSchema } from './document.js';
import { restSchemas } from './rest-schemas.js';

const prefix = '/api/arsys/v1';
const about = `Remedy's REST API. Every route under ${prefix} is also under ${prefix}.0. The notes and warnings of a \
success are in the header X-AR-Messages, shaped like the errors.`;

const parameter =
  (where: string) =>
  (name: string, description: string, schema = text) => ({ name, in: where, description, schema });
const [query, header] = [parameter('query'), parameter('header')];

const fields = query('fields', 'The values to return, as in values(Status,Assigned To).');
const expand = query('expand', 'Adds an empty _embedded, as no form has associations.');
const creating = [fields, header('Idempotency-Key', 'A repeat gets the first answer, and does nothing.')];
const conditional = [
  header('If-Match', "Refuse with 412 unless this is the entry's ETag."),
  header('If-Unmodified-Since', 'Refuse with 412 if the entry has changed since.'),
];
const searching = [
  query('q', `A qualification, such as 'Status' = "Assigned".`),
  fields,
  query('sort', 'Such as Status.asc,Create Date.desc.'),
  query('offset', 'Entries to skip.', { type: 'integer', minimum: 0 }),
  query('limit', 'The size of a page. 0 is the largest.', { type: 'integer', minimum: 0, maximum: limits.pageSize }),
  query('countOnly', 'Return only numMatches.', { type: 'boolean' }),
  query('runfilters', 'Run the filters on get for each entry.', { type: 'boolean' }),
  expand,
];
const fieldCriteria = query('field_criteria', 'A comma list of the properties to return.');

const location = { Location: { schema: text } };
const etag = { ETag: { schema: text } };
const found = (schema: JsonSchema, headers = {}) => ({
  200: { description: 'Success.', headers, content: asJson(schema) },
});
const done = (headers = {}) => ({ 204: { description: 'Done.', headers } });
const written = (otherwise: string) => ({
  201: {
    description: 'Created. It has a body only if the request has `fields`.',
    headers: { ...location, ...etag },
    content: asJson(ref('Entry')),
  },
  200: { description: `${otherwise}, and the request has \`fields\`.`, content: asJson(ref('Entry')) },
  204: { description: `${otherwise}.` },
});

const body = (name: string) => ({ requestBody: { required: true, content: asJson(ref(name)) } });
const bodyWithFiles = (name: string) => ({
  requestBody: {
    required: true,
    content: {
      ...asJson(ref(name)),
      'multipart/form-data': {
        schema: {
          ...objectOf({}, { entry: ref(name) }),
          patternProperties: { '^attach-': { contentMediaType: 'application/octet-stream' } },
          description: 'The part attach-FIELD holds the file for that field.',
        },
      },
    },
  },
});

const operation = (operationId: string, summary: string, responses: object, rest: object = {}) => ({
  operationId,
  summary,
  ...rest,
  responses: { ...responses, default: failure },
});

const loginRoutes = () => ({
  '/api/jwt/login': {
    post: operation(
      'login',
      'Log in',
      { 200: { description: 'The bare token.', content: { 'text/plain': { schema: text } } } },
      {
        security: [],
        requestBody: {
          required: true,
          content: {
            'application/x-www-form-urlencoded': { schema: objectOf({ username: text }, { password: text }) },
          },
        },
      },
    ),
  },
  '/api/jwt/logout': { post: operation('logout', 'End the token', done()) },
});

const entryRoutes = () => ({
  '/entry/{form}': {
    get: operation('listEntries', 'Search', found(ref('EntryList')), { parameters: searching }),
    post: operation('createEntry', 'Create an entry', written('The form stores nothing'), {
      parameters: creating,
      ...bodyWithFiles('EntryInput'),
    }),
    options: operation('getForm', 'Describe the form', found(ref('Form'))),
  },
  '/entry/{form}/{entryId}': {
    get: operation('getEntry', 'Read an entry', found(ref('Entry'), etag), { parameters: [fields, expand] }),
    put: operation('setEntry', 'Change the fields that are named', done(etag), {
      parameters: conditional,
      ...bodyWithFiles('EntryInput'),
    }),
    delete: operation('deleteEntry', 'Delete an entry', done(), {
      parameters: [...conditional, query('options', 'NONE, FORCE or NOCASCADE. None changes anything.')],
    }),
  },
  '/entry/{form}/{entryId}/attach/{field}': {
    get: operation('getAttachment', 'Download a file', {
      200: { description: 'The file.', content: { 'application/octet-stream': {} } },
    }),
  },
  '/entry/{form}/{entryId}/assoc/{name}': {
    get: operation('listAssociated', 'Always refused, as no form has associations', { 404: failure }),
  },
  '/mergeEntry/{form}': {
    post: operation('mergeEntry', 'Merge an entry', written('No entry was created'), {
      parameters: creating,
      ...bodyWithFiles('MergeInput'),
    }),
  },
});

const definitionRoutes = () => ({
  '/form': { get: operation('listForms', 'List the forms', found(arrayOf(ref('Form')))) },
  '/fields/{form}': {
    get: operation('listFields', 'List the fields', found(arrayOf(ref('Field'))), {
      parameters: [fieldCriteria, query('field_ids', 'A comma list of the fields to return.')],
    }),
  },
  '/fields/{form}/{field}': {
    get: operation('getField', 'Describe a field', found(ref('Field')), { parameters: [fieldCriteria] }),
  },
  '/menu/{name}': {
    get: operation('getMenu', 'Describe a menu', found(ref('Menu')), {
      parameters: [query('menu_criteria', 'A comma list of the properties to return.')],
    }),
  },
  '/menu/expand': {
    post: operation('expandMenu', 'List the items of a menu', found(ref('MenuItems')), body('MenuExpansion')),
  },
  '/webhook': {
    post: operation(
      'createWebhook',
      'Register a webhook',
      { 201: { description: 'Registered.', headers: location } },
      {
        ...body('WebhookInput'),
        callbacks: {
          entryEvent: {
            '{$request.body#/callback/url}': {
              post: { ...body('WebhookCallback'), security: [], responses: { '2XX': { description: 'Received.' } } },
            },
          },
        },
      },
    ),
  },
  '/webhook/{id}': {
    get: operation('getWebhook', 'Read a webhook, without its secrets', found(ref('Webhook'))),
    put: operation('setWebhook', 'Change the members that are given', done(), body('WebhookChanges')),
    delete: operation('deleteWebhook', 'Delete a webhook', done()),
  },
});

export function restDocument(): object {
  const prefixed = Object.entries({ ...entryRoutes(), ...definitionRoutes() }).map(([path, item]) => {
    const names = Array.from(path.matchAll(/\{(\w+)\}/g), ([, name]) => name);
    const parameters = names.map((name) => ({ name, in: 'path', required: true, schema: text }));
    return [prefix + path, { parameters, ...item }] as const;
  });
  return documentOf('Redress REST API', about, { ...loginRoutes(), ...Object.fromEntries(prefixed) }, restSchemas());
}
