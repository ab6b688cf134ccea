import { functionNames, keywords, layoutKinds, operations, ranges } from '@redress/model';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { allServices } from './index.js';

/** Every key of `always` is there, and any of `sometimes`. */
const shape = (always, sometimes = {}) =>
  fc.record({ ...always, ...sometimes }, { requiredKeys: Object.keys(always), noNullPrototype: true });
const some = (item, minLength = 0) => fc.array(item, { minLength, maxLength: 3 });
const among = (...words) => fc.constantFrom(...words);
const kind = (name, always = {}, sometimes = {}) => shape({ kind: among(name), ...always }, sometimes);

const anyText = fc.oneof(fc.string({ unit: 'binary', maxLength: 40 }), among('__proto__', '\uFEFFa', '\uFFFD', ''));
const text = anyText.filter((given) => !given.includes('\0'));
const name = text.filter(Boolean);
const flag = fc.boolean();
const on = among(true);
const int = fc.integer();
const size = fc.nat();
const time = fc.integer(ranges.time);
const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
const decimal = fc.stringMatching(/^-?\d{1,30}(\.\d{1,8})?$/);

const typed = (type, value, sometimes = {}) => shape({ type: among(type), value }, sometimes);
const scalar = (characters, real) =>
  fc.oneof(
    typed('integer', fc.maxSafeInteger()),
    typed('real', real),
    typed('decimal', decimal),
    typed('character', characters),
    typed('selection', int, { label: text }),
    typed('time', fc.maxSafeInteger()),
    typed('date', fc.integer(ranges.date)),
    typed('timeOfDay', fc.integer(ranges.timeOfDay)),
    among(null),
  );
const diary = some(shape({ user: text, time, text }));
const value = fc.oneof(
  { arbitrary: scalar(anyText, fc.double()), weight: 6 },
  { arbitrary: shape({ type: among('diary'), items: diary }), weight: 1 },
  {
    arbitrary: shape({
      type: among('statusHistory'),
      visits: some(shape({ status: int, user: text, time }, { label: text })),
    }),
    weight: 1,
  },
);
const keyword = among(...keywords);
const mapOf = (item) => some(fc.tuple(text, item)).map((pairs) => new Map(pairs));
const inputValues = mapOf(fc.oneof(value, shape({ type: among('keyword'), keyword })));
const entry = shape({ id: text, version: size, values: mapOf(value) }, { description: text });

const literal = fc.oneof(kind('value', { value: scalar(text, finite) }), kind('keyword', { keyword }));
const operand = fc.oneof(
  kind('field', { fieldId: size, source: among('entry', 'transaction', 'stored', 'current') }),
  kind('statusHistory', { status: int, part: among('user', 'time'), source: among('entry', 'current') }),
);
const shallow = { maxDepth: 3, depthIdentifier: 'tree' };
const { expression, condition } = fc.letrec((tie) => ({
  expression: fc.oneof(
    shallow,
    fc.oneof(literal, operand),
    kind('arithmetic', { operator: among('+', '-', '*', '/', '%'), operands: some(tie('expression'), 2) }),
    kind('negate', { operand: tie('expression') }),
    kind('function', { name: among(...functionNames), arguments: some(tie('expression')) }),
    kind(
      'lookup',
      {
        schema: text,
        take: operand,
        noMatch: among('error', 'null'),
        multipleMatches: among('error', 'null', 'first'),
      },
      { qualification: tie('condition') },
    ),
  ),
  condition: fc.oneof(
    shallow,
    kind('comparison', {
      operator: among('=', '!=', '<', '<=', '>', '>=', 'LIKE'),
      left: tie('expression'),
      right: tie('expression'),
    }),
    shape({ kind: among('and', 'or'), terms: some(tie('condition'), 1) }),
    kind('not', { term: tie('condition') }),
  ),
}));
const qualification = fc.oneof(text, condition);
const formula = fc.oneof(text, expression);

const retained = some(shape({ label: text, value: text }));
const points = some(shape({ x: int, y: int }));
const properties = some(shape({ id: int, dataType: int, value: fc.oneof(among(null), finite, text, points) }));
const described = {
  ...{ name: text, helpText: text, owner: text, lastChangedBy: text },
  ...{ modifiedTime: time, changeDiary: diary, retained },
};
const drafted = { name: text, helpText: text, owner: text, changeNote: text };

const sort = (field) => some(shape({ field, descending: flag }));
const schemaParts = (field) => ({
  permissions: some(shape({ group: int, hidden: flag })),
  subadministratorGroups: some(int),
  listFields: some(shape({ field, width: size, separator: text })),
  sort: sort(field),
  indexes: some(shape({ fields: some(field), unique: flag })),
  views: some(shape({ id: int, name: text, label: text, properties, retained })),
  history: flag,
});
const schema = shape({ ...described, ...schemaParts(size), nextFieldId: size }, { fileTime: time });
const schemaDraft = shape({}, { ...drafted, ...schemaParts(text) });

const fieldParts = {
  type: fc.oneof(
    kind('integer', {}, { min: int, max: int }),
    kind('real', {}, { min: finite, max: finite, precision: size }),
    kind('decimal', {}, { min: decimal, max: decimal, precision: size }),
    kind(
      'character',
      {},
      {
        ...{ maxLength: size, lengthUnit: among('characters', 'bytes'), pattern: text, menu: text, fullText: flag },
        ...{ menuStyle: among('append', 'overwrite'), queryMatch: among('anywhere', 'leading', 'equal') },
      },
    ),
    kind('diary', {}, { fullText: flag }),
    kind('selection', { choices: some(shape({ value: int, label: text })) }),
    shape({ kind: among('time', 'date', 'timeOfDay', 'currency') }),
    kind('attachment', {}, { maxBytes: fc.maxSafeNat() }),
    kind('layout', { layout: among(...layoutKinds) }),
  ),
  option: among('required', 'optional', 'system', 'displayOnly'),
  createMode: among('open', 'protected'),
  permissions: some(shape({ group: int, access: among('view', 'change') })),
  displays: some(shape({ viewId: int, properties }, { label: text, hidden: flag, bounds: points })),
};
const field = shape({ ...described, ...fieldParts, id: size }, { default: literal });
const fieldDraft = { ...drafted, ...fieldParts, default: fc.option(literal) };
const newField = shape({}, { ...fieldDraft, id: size });

const messageType = among('note', 'warning', 'error');
function filterParts(test, assigned, target) {
  const assignments = some(shape({ field: target, value: assigned }));
  const noMatch = among('error', 'nothing', 'create');
  const matches = among('error', 'first', 'all', 'nothing');
  const actions = some(
    fc.oneof(
      kind('message', { type: messageType, number: int, text }),
      kind('setFields', { assignments }),
      kind('pushFields', { schema: text, noMatch, matches, assignments }, { qualification: test }),
      kind('unsupported', { description: text, afterCommit: flag, source: text }),
    ),
  );
  const trigger = { schemas: some(text), operations: some(among(...operations)), order: int, enabled: flag };
  return { ...trigger, actions, elseActions: actions };
}
const filter = shape({ ...described, ...filterParts(condition, expression, size) }, { qualification: condition });
const filterDraft = shape(
  {},
  { ...drafted, ...filterParts(qualification, formula, text), qualification: fc.option(qualification) },
);

const settings = {
  ...{ serverName: text, timeZone: text, allowGuests: flag, submitterMode: among('changeable', 'locked') },
  ...{ caseSensitive: flag, allowUnqualifiedSearches: flag, maxEntriesPerList: size },
};
const user = shape(
  {
    login: text,
    fullName: text,
    email: text,
    licence: among('read', 'fixed', 'floating'),
    groups: some(int),
    guest: flag,
  },
  { lastAccessTime: time },
);
const identity = { user, administrator: flag, subadministrator: flag, customize: flag };

const messages = some(shape({ type: messageType, number: int, text }, { schema: text, field: text, value: text }));
const answer = (always = {}, sometimes = {}) => shape({ ...always, messages }, sometimes);
const paging = { pageSize: size, pageToken: name };
const page = (always, sometimes = {}) => answer(always, { ...sometimes, nextPageToken: name });
const listing = { ...paging, changedSince: time };
const projection = shape({ fields: fc.oneof(among('all'), some(text)) }, { keyById: on });
const address = { schema: text, entryId: text };
const written = (more = {}) => answer({ entryId: text, version: size, ...more }, { entry });
const creating = { idempotencyKey: name, returning: projection };
const search = { schema: text, sort: sort(text), projection };
const change = shape({ fieldId: size, field: text, before: value, after: value }, { filter: text });
const revision = shape({
  version: size,
  time,
  user: text,
  operation: among('create', 'set', 'merge'),
  changes: some(change),
});
const statistic = among('count', 'sum', 'average', 'minimum', 'maximum');
const result = among('created', 'changed', 'unchanged', 'notImported');
const mode = among('error', 'newId', 'overwrite', 'update', 'alwaysNewId');

/** A request and a response for each call. */
const calls = {
  createEntry: [shape({ schema: text, values: inputValues }, creating), written()],
  getEntry: [shape({ ...address, projection }), answer({ entry })],
  setEntry: [
    shape({ ...address, values: inputValues }, { getTime: time, version: size, returning: projection }),
    written(),
  ],
  deleteEntry: [shape(address), answer()],
  mergeEntry: [
    shape({ schema: text, values: inputValues, mode }, { ...creating, skipRequired: on, skipPatterns: on }),
    written({ created: flag }),
  ],
  getEntryHistory: [shape({ ...address, fields: some(text) }, paging), page({ revisions: some(revision) })],
  listEntries: [
    shape(search, { ...paging, qualification, runFilters: on, offset: size, count: on }),
    page({ entries: some(entry) }, { total: fc.maxSafeNat() }),
  ],
  streamEntries: [shape(search, { qualification, runFilters: on }), answer({ entries: some(entry) })],
  getStatistics: [
    shape({ schema: text, statistic, groupBy: some(text) }, { qualification, target: formula }),
    answer({ rows: some(shape({ group: some(value), result: value })) }),
  ],
  parseQualification: [shape({ schema: text, qualification }, { view: name }), answer({ text }, { tree: condition })],
  login: [shape({ login: text, password: text }), answer({ ...identity, token: text, expireTime: time })],
  logout: [shape({}), answer()],
  verifyUser: [shape({}), answer(identity)],
  changePassword: [shape({ currentPassword: text, newPassword: text }), answer()],
  listUsers: [shape({ scope: among('myself', 'registered', 'current') }, paging), page({ users: some(user) })],
  listGroups: [
    shape({}, { login: name }),
    answer({ groups: some(shape({ id: int, names: some(text), type: among('none', 'view', 'change') })) }),
  ],
  createSchema: [shape({ schema: schemaDraft, fields: some(newField) }, { allowReservedIds: on }), answer({ schema })],
  getSchema: [shape({ name: text }), answer({ schema })],
  setSchema: [shape({ name: text, changes: schemaDraft }), answer({ schema })],
  deleteSchema: [shape({ name: text }, { deleteEntries: on }), answer()],
  listSchemas: [shape({}, { ...listing, includeHidden: on }), page({ schemas: some(schema) })],
  createField: [shape({ schema: text, field: newField }, { allowReservedId: on }), answer({ field })],
  getField: [shape({ schema: text, field: text }), answer({ field })],
  setField: [shape({ schema: text, field: text, changes: shape({}, fieldDraft) }), answer({ field })],
  deleteField: [shape({ schema: text, field: text }, { deleteData: on }), answer()],
  listFields: [shape({ schema: text }, listing), page({ fields: some(field) })],
  createFilter: [shape({ filter: filterDraft }), answer({ filter })],
  getFilter: [shape({ name: text }), answer({ filter, qualificationText: text })],
  setFilter: [shape({ name: text, changes: filterDraft }), answer({ filter })],
  deleteFilter: [shape({ name: text }), answer()],
  listFilters: [shape({}, { ...listing, schema: name }), page({ filters: some(filter) })],
  getSettings: [shape({}), answer({ settings: shape(settings) })],
  setSettings: [shape({ changes: shape({}, settings) }), answer({ settings: shape(settings) })],
  importDefinitions: [
    shape(
      { content: fc.uint8Array() },
      { fileName: text, options: shape({}, { dryRun: on, overwrite: on, skipUnresolved: on }) },
    ),
    answer({ objects: some(shape({ kind: text, name: text, result, remarks: some(text) })) }),
  ],
};

const runs = { seed: 8009, numRuns: 40 };

describe.each(allServices.flatMap((service) => Object.values(service.methods)))('$rpcName', (method) => {
  it.each([
    ['request', 0],
    ['response', 1],
  ])('reads back the %s that it wrote', (side, position) => {
    const codec = method[side];
    fc.assert(
      fc.property(calls[method.name][position], (model) => {
        expect(codec.decode(new Uint8Array(codec.encode(model)))).toStrictEqual(model);
      }),
      runs,
    );
  });

  it('reads a damaged request or refuses it, and never fails in another way', () => {
    const damage = fc.array(fc.tuple(size, fc.nat(255)), { minLength: 1, maxLength: 4 });
    fc.assert(
      fc.property(calls[method.name][0], damage, (model, changes) => {
        const bytes = Buffer.concat([method.request.encode(model), Buffer.alloc(changes.length % 2)]);
        for (const [position, byte] of changes) bytes[position % Math.max(1, bytes.length)] = byte;
        try {
          method.request.decode(bytes);
        } catch (thrown) {
          expect(thrown).toMatchObject({ name: 'Refusal', number: expect.toBeOneOf([310, 9001]) });
        }
      }),
      runs,
    );
  });
});
