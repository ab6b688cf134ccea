import { once } from 'node:events';
import { createServer } from 'node:http';
import { json as jsonOf } from 'node:stream/consumers';
import { allServices } from '@redress/api';
import { passwordOf, startInstall } from '@redress/testing';
import { Validator } from '@seriousme/openapi-schema-validator';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { change, choices, field, groups, keyword, message, text, usableBy } from './support/definitions.js';
import { pathOf, rawUser, sendRaw, verdict } from './support/raw-http.js';

// Fields, menus and webhooks over REST, byte for byte, and the OpenAPI documents.

let install, admin, send, bob, sub, receiver, hook;
const received = [];
const documents = {};
const ajv = new Ajv2020({ strict: false, validateFormats: false });

const timestamp = expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.000\+0000$/);

function faultsOf(document, name, json) {
  const validate = ajv.getSchema(`${document}#/components/schemas/${name}`);
  return validate(json) ? [] : validate.errors;
}

/** A successful answer, which must be as the OpenAPI document says. */
async function answer(name, ...request) {
  const { status, json } = await send(...request);
  expect({ status, json }).toMatchObject({ status: 200 });
  expect([json].flat().flatMap((item) => faultsOf('rest', name, item))).toEqual([]);
  return json;
}

beforeAll(async () => {
  receiver = createServer(async (request, response) => {
    received.push({ url: request.url, headers: request.headers, body: await jsonOf(request) });
    response.end();
  });
  await once(receiver.listen(0, '127.0.0.1'), 'listening');
  const host = `127.0.0.1:${receiver.address().port}`;
  hook = `http://${host}`;
  install = await startInstall({
    env: { REDRESS_WEBHOOK_HOSTS: host, REDRESS_WEBHOOK_SECRET: 'sixteen bytes or more' },
  });
  admin = install.admin;

  await install.addGroup('Desk', 20);
  await install.addUser('bob');
  await install.addUser('sub', { groups: [groups.sub, 20] });
  send = await rawUser(install.http, 'admin', install.adminPassword);
  [bob, sub] = await Promise.all(['bob', 'sub'].map((name) => rawUser(install.http, name, passwordOf(name))));
  for (const name of ['rest', 'bridge']) {
    documents[name] = (await sendRaw(install.http, `GET /api/openapi/${name}.json`)).json;
    ajv.addSchema({ components: documents[name].components }, name);
  }

  const open = { permissions: change(groups.public) };
  await admin.schemas.create({
    name: 'Place',
    permissions: usableBy(groups.public),
    fields: [{ id: 8, ...open }, text('Country', open), text('Keeper', open)],
  });
  for (const [place, Country, Keeper] of [
    ['Lyon', 'FR', 'admin'],
    ['Nice', 'FR', 'bob'],
    ['Bonn', 'DE', 'bob'],
  ]) {
    await admin.entries.create('Place', { 8: place, Country, Keeper });
  }
  const qualification = `'Country' = $536870999$ AND 'Keeper' = $USER$`;
  const source = { kind: 'query', schema: 'Place', qualification, labelFields: ['Country', 8], valueField: 8 };
  await admin.menus.create({ name: 'My:Places', refresh: 'open', helpText: 'Where', source });
  await admin.schemas.create({
    name: 'HPD:Ticket',
    permissions: usableBy(groups.public),
    subadministratorGroups: [20],
    views: [{ id: 1, name: 'Default View', label: 'Default', properties: [], retained: [] }],
    fields: [
      text('Country', {
        id: 536870999,
        helpText: 'ISO code',
        type: { maxLength: 2, menu: 'My:Places' },
        displays: [{ viewId: 1, label: 'Land', properties: [] }],
      }),
      field('Impact', 'selection', { type: choices('Low', 'High') }),
      field('Cost', 'decimal'),
      field('Due', 'time', { default: keyword('TIMESTAMP') }),
      field('Places', 'layout', { option: 'displayOnly', type: { layout: 'table', table: { schema: 'Place' } } }),
    ],
  });
});

afterAll(async () => {
  await install?.stop();
  receiver?.close();
});

describe('field metadata', () => {
  it.each(['v1', 'v1.0'])('is a bare array under %s', async (version) => {
    const fields = await answer('Field', `GET /api/arsys/${version}/fields/HPD:Ticket/`);
    const byName = Object.fromEntries(fields.map((it) => [it.name, it]));

    expect(byName.Country).toEqual({
      id: 536870999,
      name: 'Country',
      datatype: 'CHAR',
      field_option: 'OPTIONAL',
      create_mode: 'PROTECTED_AT_CREATE',
      audit: 'NONE',
      default_value: null,
      help_text: 'ISO code',
      owner: 'admin',
      last_changed_by: 'admin',
      last_update_time: timestamp,
      field_mapping: { mapping_type: 'REGULAR' },
      limit: {
        max_length: 2,
        length_unit: 'CHAR',
        char_menu: 'My:Places',
        menu_style: 'APPEND',
        qbe_match: 'ANYWHERE',
        pattern: '',
        full_text_options: 'NONE',
      },
      display_properties: { 'Default View': { LABEL: 'Land', VISIBLE: true, BBOX: null } },
    });
    expect(byName).toMatchObject({
      Submitter: { field_option: 'REQUIRED', create_mode: 'OPEN_AT_CREATE', limit: { char_menu: '' } },
      Status: { datatype: 'ENUM', default_value: 'New' },
      Impact: {
        limit: {
          selection_values: [
            { id: 0, name: 'Low' },
            { id: 1, name: 'High' },
          ],
        },
      },
      Due: { datatype: 'TIME', default_value: '$TIMESTAMP$' },
      Places: { datatype: 'TABLE', limit: { source_form: 'Place' } },
    });
  });

  it('is narrowed to some fields and some properties', async () => {
    const one = await answer('Field', 'GET /fields/HPD%3ATicket/536870999?field_criteria=DATATYPE,%20HELP_TEXT');
    const two = await answer('Field', 'GET /fields/HPD:Ticket?field_ids=1,8&field_criteria=OPTIONS');

    expect(one).toEqual({ id: 536870999, name: 'Country', datatype: 'CHAR', help_text: 'ISO code' });
    expect(two).toEqual([
      { id: 1, name: 'Request ID', field_option: 'SYSTEM' },
      { id: 8, name: 'Short Description', field_option: 'REQUIRED' },
    ]);
    expect(verdict(await send('GET /fields/HPD:Ticket/99'))).toEqual([400, 314]);
  });

  it('and the list of forms show only what the user may use', async () => {
    const forms = await answer('Form', 'GET /form');
    const ticket = forms.find(({ name }) => name === 'HPD:Ticket');

    expect(forms.map(({ name }) => name)).toContain('User');
    expect(await answer('Form', `OPTIONS ${pathOf(ticket._links.self[0].href)}`)).toEqual(ticket);
    expect((await bob(`GET ${pathOf(ticket._links.fields[0].href)}`)).status).toBe(200);
    expect((await bob('GET /form')).json.map(({ name }) => name)).toEqual(['HPD:Ticket', 'Place']);
    expect(verdict(await bob('GET /fields/User'))).toEqual([403, 353]);
  });
});

describe('a menu', () => {
  const expansion = (keyword_values) => ({
    name: 'My:Places',
    qualification_substitute_info: { form_name: 'HPD:Ticket', field_values: { 536870999: 'FR' }, keyword_values },
  });
  const inFrance = (place) => [
    { type: 'SubMenu', label: 'FR', content: [{ type: 'Value', label: place, value: place }] },
  ];

  it('tells what its search takes', async () => {
    expect(await answer('Menu', 'GET /api/arsys/v1.0/menu/My%3APlaces')).toMatchObject({
      menu_type: 'Search',
      refresh_code: 2,
      qualification_string: `'Country' = $536870999$ AND 'Keeper' = $USER$`,
      menu_information: { qualification_current_fields: [536870999], qualification_keywords: ['USER'] },
      help_text: 'Where',
      owner: 'admin',
      last_changed_by: 'admin',
    });
    expect(await answer('Menu', 'GET /menu/My:Places?menu_criteria=OWNER')).toEqual({
      name: 'My:Places',
      owner: 'admin',
    });
    expect(verdict(await send('GET /menu/None'))).toEqual([404, 320]);
  });

  it.each([
    ['List', 1, 'connect', { kind: 'list', items: [{ kind: 'value', label: 'A', value: 'a' }] }],
    ['Sql', 2, 'open', { kind: 'sql', sql: 'SELECT 1', labelColumns: [1], valueColumn: 1 }],
    ['File', 3, 'interval', { kind: 'file', location: 'client', file: 'a.menu' }],
  ])('can be of type %s', async (menu_type, refresh_code, refresh, source) => {
    await admin.menus.create({ name: menu_type, refresh, source });

    expect(await answer('Menu', `GET /menu/${menu_type}`)).toMatchObject({
      menu_type,
      refresh_code,
      menu_information: { qualification_current_fields: null },
    });
  });

  it('is expanded with the values of fields and keywords', async () => {
    const expand = async (body) => (await answer('MenuItems', 'POST /api/arsys/v1.0/menu/expand', body)).items;

    expect(await expand(expansion())).toEqual(inFrance('Lyon'));
    expect(await expand(expansion({ USER: 'bob' }))).toEqual(inFrance('Nice'));
    expect(await expand({ name: 'My:Places' })).toEqual([]);
    expect(verdict(await send('POST /menu/expand', {}))).toEqual([400, 9001]);
  });

  it("keeps an ordinary user's own name in SQL", async () => {
    const source = { kind: 'sql', sql: `SELECT '$USER$'::text`, labelColumns: [1], valueColumn: 1 };
    await admin.menus.create({ name: 'Me', source });
    const body = { name: 'Me', qualification_substitute_info: { keyword_values: { USER: 'ann' } } };

    const own = await bob('POST /menu/expand', body);

    expect(own.json.items).toMatchObject([{ value: 'bob' }]);
    expect(JSON.parse(own.headers['x-ar-messages'])).toMatchObject([{ messageNumber: 9132 }]);
    expect((await send('POST /menu/expand', body)).json.items).toMatchObject([{ value: 'ann' }]);
  });
});

describe('a webhook', () => {
  const hidden = '********';
  const registration = (path, rest) => ({
    description: 'Tell chat',
    form_name: 'HPD:Ticket',
    entry_events: ['create', 'update', 'delete'],
    callback: { url: hook + path },
    ...rest,
  });
  const withSecrets = (path) =>
    registration(path, {
      condition: `'Impact' = "High"`,
      payload_fields: ['Impact', 'Cost', 'Due'],
      callback: {
        url: hook + path,
        headers: { 'X-Key': 'key-secret' },
        authentication: { type: 'basic', username: 'zoë', password: 'pass:secret' },
      },
    });
  const secretHeaders = {
    'x-key': 'key-secret',
    authorization: `Basic ${Buffer.from('zoë:pass:secret').toString('base64')}`,
  };

  async function register(body) {
    const { status, headers, json } = await send('POST /api/arsys/v1.0/webhook', body);
    expect([status, json]).toEqual([201, undefined]);
    return pathOf(headers.location);
  }

  async function callsTo(path) {
    await install.queuesDrained();
    return received.filter(({ url }) => url === path);
  }
  const newTicket = (values) => admin.entries.create('HPD:Ticket', { 8: 'Printer', ...values });

  it('is called for each event that meets its condition, until it is deleted', async () => {
    const path = await register(withSecrets('/events'));
    const { id } = await newTicket({ Impact: 'High', Cost: '1.50' });
    await newTicket({ Impact: 'Low' });
    await admin.entries.set('HPD:Ticket', id, { Cost: '2.50' });
    await admin.entries.delete('HPD:Ticket', id);
    expect((await send(`DELETE ${path}`, undefined, 'Content-Type: application/json')).status).toBe(204);
    await newTicket({ Impact: 'High' });

    const calls = await callsTo('/events');

    const about = { webhook_id: path.split('/').at(-1), form_name: 'HPD:Ticket', entry_id: id, record_id: id };
    const call = (action, entry_event, Cost) => ({
      ...about,
      action,
      entry_event,
      entry_details: { Impact: 'High', Cost, Due: timestamp },
    });
    expect(calls.map(({ body }) => body).toSorted((a, b) => a.action.localeCompare(b.action))).toEqual([
      call('create', 'Create', 1.5),
      call('delete', 'Delete', 2.5),
      call('update', 'Update', 2.5),
    ]);
    expect(calls[0].headers).toMatchObject({ ...secretHeaders, 'webhook-signature': expect.any(String) });
    expect(faultsOf('rest', 'WebhookCallback', calls[0].body)).toEqual([]);
    expect(verdict(await send(`GET ${path}`))).toEqual([404, 9130]);
  });

  it('reads back whole but for its secrets, which survive being sent back', async () => {
    const given = withSecrets('/kept');
    const path = await register(given);
    const { url, authentication } = given.callback;

    const shown = await answer('Webhook', `GET ${path}`);
    expect(shown).toEqual({
      ...given,
      webhook_id: path.split('/').at(-1),
      enabled: true,
      callback: { url, headers: { 'X-Key': hidden }, authentication: { ...authentication, password: hidden } },
    });

    expect((await send(`PUT ${path}`, shown)).status).toBe(204);
    expect((await send(`PUT ${path}`, { description: 'Changed', condition: null })).status).toBe(204);
    expect(await answer('Webhook', `GET ${path}`)).toEqual({ ...shown, description: 'Changed', condition: null });
    await newTicket();
    await send(`PUT ${path}`, { enabled: false });
    await newTicket();
    expect(await callsTo('/kept')).toMatchObject([{ headers: secretHeaders }]);
  });

  it('is for administrators alone', async () => {
    const path = await register(registration('/private', { entry_events: ['merge'] }));

    for (const user of [bob, sub]) {
      const attempts = [
        ['POST /webhook', registration('/own')],
        [`GET ${path}`],
        [`PUT ${path}`, {}],
        [`DELETE ${path}`],
      ];
      for (const attempt of attempts) expect((await user(...attempt)).status).toBe(403);
    }
  });

  it('is no way to an ordinary filter', async () => {
    await admin.filters.create({ name: 'Plain', schemas: ['Place'], actions: [message('note', 'Hello')] });

    expect(verdict(await send('DELETE /webhook/Plain'))).toEqual([404, 9130]);
  });

  it.each([
    [{ entry_events: ['read'] }, 400, 9001],
    [{ callback: undefined }, 400, 9001],
    [{ callback: { url: '/no-host' } }, 400, 9004],
    [{ callback: { url: '/no-host', headers: { A: hidden } } }, 400, 9001],
    [{ condition: '(' }, 400, 9002],
    [{ payload_fields: ['Colour'] }, 400, 314],
    [{ form_name: 'Nowhere' }, 404, 303],
  ])('is refused with %j', async (fault, status, number) => {
    expect(verdict(await send('POST /webhook', registration('/bad', fault)))).toEqual([status, number]);
  });
});

describe('OpenAPI', () => {
  it.each(['rest', 'bridge'])('for %s is valid 3.1, and every reference in it resolves', async (name) => {
    const validator = new Validator();

    expect(await validator.validate(structuredClone(documents[name]))).toEqual({ valid: true });
    expect(validator.version).toBe('3.1');
    for (const schema of Object.values(documents[name].components.schemas))
      expect(ajv.validateSchema(schema)).toBe(true);
  });

  it('describes only routes that are served, under both prefixes', async () => {
    const lines = Object.entries(documents.rest.paths).flatMap(([path, item]) =>
      Object.keys(item)
        .filter((key) => key !== 'parameters')
        .map((method) => `${method.toUpperCase()} ${path.replace(/\{\w+\}/g, 'x')}`),
    );
    const guarded = lines.filter((line) => !line.endsWith('/login'));

    expect(guarded).toHaveLength(lines.length - 1);
    for (const line of guarded.flatMap((it) => [it, it.replace('/v1/', '/v1.0/')])) {
      expect([line, ...verdict(await sendRaw(install.http, line))]).toEqual([line, 401, 623]);
    }
  });

  it('describes entries and errors as they are sent', async () => {
    expect((await answer('EntryList', 'GET /entry/Place?limit=2')).entries).toHaveLength(2);
    expect(faultsOf('rest', 'Errors', (await send('GET /entry/Nowhere')).json)).toEqual([]);
    expect(faultsOf('rest', 'MergeInput', { values: {}, mergeOptions: { mergeType: 'UPSERT' } })).not.toEqual([]);
  });

  it('has every RPC of the bridge, with the comments and the JSON of the protos', async () => {
    const { paths, components } = documents.bridge;
    const rpcs = allServices.flatMap(({ name, methods }) =>
      Object.values(methods).map((it) => `/api/v1/${name}/${it.rpcName}`),
    );
    const request = { schema: 'Place', count: true, projection: { all: true } };
    const page = (await send('POST /api/v1/SearchService/ListEntries', request)).json;

    expect(Object.keys(paths)).toEqual(rpcs);
    expect(paths['/api/v1/SearchService/StreamEntries'].post.responses[200].content).toHaveProperty([
      'application/x-ndjson',
    ]);
    expect(components.schemas['redress.v1.MergeEntryRequest'].properties.skipFilters.description).toMatch(
      /^Run no filter/,
    );
    expect(page.entries).toHaveLength(3);
    expect(faultsOf('bridge', 'redress.v1.ListEntriesRequest', request)).toEqual([]);
    expect(faultsOf('bridge', 'redress.v1.ListEntriesResponse', page)).toEqual([]);
    expect(faultsOf('bridge', 'redress.v1.Value', { text: 'a', integer: 1 })).not.toEqual([]);
  });
});
