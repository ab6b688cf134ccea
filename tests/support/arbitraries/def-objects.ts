import {
  duplicateActions,
  functionNames,
  keywords,
  linkEvents,
  operations,
  ranges,
  transferModes,
  updateTimes,
  weekdays,
} from '@redress/model';
import fc from 'fast-check';
import { among, decimal, flag, int, kind, messageType, on, shape, some } from './basics.js';

// Definitions such as a server holds, each in the one form in which a `.def` file gives it back.

const hazards = [
  '\\',
  '&',
  '\r',
  '\n',
  '\r\n',
  ' ',
  ':',
  'end',
  '}',
  '#',
  '3\\',
  'é',
  '日本',
  '😀',
  '\u2028',
  '\uFEFF',
];
const piece = fc.oneof(
  among(...hazards),
  fc.string({ maxLength: 6 }),
  fc.integer({ min: 130, max: 155 }).map((n) => 'x'.repeat(n)),
);
const text = fc.array(piece, { maxLength: 6 }).map((pieces) => pieces.join(''));
const filled = text.filter(Boolean);
const name = text.map(
  (it) =>
    `N${it
      .replace(/[\r\n]/g, '')
      .slice(0, 30)
      .toWellFormed()}`,
);
const id = fc.integer({ min: 100, max: 2 ** 31 - 2 });
const small = fc.integer({ min: 1, max: 1000 });
const time = fc.integer(ranges.time);
const real = fc.double({ noNaN: true, noDefaultInfinity: true }).map((it) => it || 0);
const distinct = (item, minLength = 0) => fc.uniqueArray(item, { minLength, maxLength: 3 });
const upTo = (first, last) => fc.subarray(Array.from({ length: last - first + 1 }, (_, at) => first + at));

const typed = (type, value) => kind('value', { value: shape({ type: among(type), value }) });
const keyword = kind('keyword', { keyword: among(...keywords) });
const scalars = [
  ...[
    typed('integer', int),
    typed('real', real),
    typed('decimal', decimal),
    typed('character', text),
    typed('selection', int),
  ],
  ...[typed('time', time), typed('date', fc.integer(ranges.date)), typed('timeOfDay', fc.integer(ranges.timeOfDay))],
];
const constant = fc.oneof(...scalars, keyword, kind('value', { value: among(null) }));
const fieldOf = (...sources) => kind('field', { fieldId: id, source: among(...sources) });
const visitOf = (...sources) =>
  kind('statusHistory', { status: int, part: among('user', 'time'), source: among(...sources) });
const shallow = { maxDepth: 2 };

const formulaOf = (leaf, more = () => []) =>
  fc.letrec((tie) => ({
    any: fc.oneof(
      shallow,
      leaf,
      kind('negate', { operand: tie('any') }),
      kind('arithmetic', { operator: among('+', '-', '*', '/', '%'), operands: some(tie('any'), 2) }).filter(
        ({ operator, operands }) => operands[0].operator !== operator,
      ),
      ...more(tie('any')),
    ),
  })).any;

function conditionOf(...operands) {
  const side = formulaOf(fc.oneof(constant, ...operands));
  return fc.letrec((tie) => ({
    any: fc.oneof(
      shallow,
      kind('comparison', { operator: among('=', '!=', '<', '<=', '>', '>=', 'LIKE'), left: side, right: side }),
      kind('not', { term: tie('any') }),
      shape({ kind: among('and', 'or'), terms: some(tie('any'), 2) }).filter((it) =>
        it.terms.every((term) => term.kind !== it.kind),
      ),
    ),
  })).any;
}
const search = conditionOf(fieldOf('entry', 'current'), visitOf('entry', 'current'));
const peer = among('Paris', 'hq.example.com', 'Zürich\\2');
const peerOperand = fc.oneof(fieldOf('entry'), visitOf('entry'), kind('peerName', { name }));
const peerSearch = conditionOf(peerOperand, fieldOf('current'), visitOf('current'));
const peerField = fc.oneof(
  id,
  name.filter((it) => !/^\d+$/.test(it)),
);
const rules = { noMatch: among('error', 'null'), multipleMatches: among('error', 'null', 'first') };
const value = formulaOf(fc.oneof(constant, fieldOf('current'), visitOf('current')), (inner) => [
  kind('function', { name: among(...functionNames), arguments: some(inner) }),
  kind('lookup', { schema: name, qualification: search, take: fc.oneof(fieldOf('entry'), visitOf('entry')), ...rules }),
  kind('peerLookup', { server: peer, schema: name, qualification: peerSearch, take: peerOperand, ...rules }),
  kind('process', { command: text }),
  kind('sql', { sql: text, column: small, ...rules }),
]);

const points = (minLength, maxLength) => fc.array(shape({ x: int, y: int }), { minLength, maxLength });
const property = (dataType, value) => shape({ id: id, dataType: among(dataType), value });
const properties = some(
  fc.oneof(
    property(0, among(null)),
    property(40, fc.nat()),
    property(3, real),
    property(4, text),
    property(41, points(0, 3)),
  ),
);
const displays = some(shape({ viewId: id, properties }, { label: text, hidden: flag, bounds: points(1, 2) }));

const assignment = shape({ field: id, value });
const exchange = { schema: name, inputs: some(assignment), outputs: some(assignment) };
const fields = fc.oneof(among('all', 'changed'), some(id));
const pairs = some(shape({ name: text, value: text }));
const mechanism = among('notifier', 'email', 'default');
const actions = some(
  fc.oneof(
    kind('message', { type: messageType, number: int, text }),
    kind('setFields', { assignments: some(assignment, 1) }),
    kind(
      'pushFields',
      {
        schema: name,
        noMatch: among('error', 'nothing', 'create'),
        matches: among('error', 'first', 'all', 'nothing'),
        assignments: some(assignment, 1),
      },
      { qualification: search },
    ),
    kind('service', exchange, { entryIdField: id }),
    kind('notify', { recipients: text, mechanism, priority: int, subject: text, text, fields }, { mechanismField: id }),
    kind('runProcess', { command: text }),
    kind('log', { file: text }),
    kind('webhook', { url: text, headers: pairs, fields }, { remedyBody: on }),
    kind('directSql', { sql: text }),
    kind('goto', { order: value }),
    kind('callGuide', { guide: name }),
    kind('exitGuide', { all: flag }),
    kind('gotoLabel', { label: text }),
    kind(
      'changeField',
      { field: id, focus: flag, properties },
      { access: among('readOnly', 'readWrite', 'disabled'), hidden: flag, label: text, menu: name },
    ),
    kind('macro', { name: text, text, parameters: pairs }),
    kind(
      'openWindow',
      { ...exchange, mode: among('dialog', 'search', 'submit', 'modify', 'display', 'report') },
      { view: name, qualification: search },
    ),
    kind('closeWindow', { all: flag }),
    kind('commit'),
  ),
);

const described = {
  ...{ name, helpText: text, owner: name, lastChangedBy: name, modifiedTime: time, retained: among([]) },
  changeDiary: some(shape({ user: name, time, text })),
};
const workflow = { ...described, schemas: distinct(name, 1), enabled: flag, actions, elseActions: actions };
const groups = distinct(int);

const code = among('EUR', 'USD', 'JPY');
const currencies = some(shape({ code, precision: fc.nat(4) }), 1);
const money = shape(
  { type: among('currency'), amount: decimal, code, functional: some(shape({ code, amount: decimal })) },
  { conversionTime: small },
);
const limits = (bound) => ({ min: bound, max: bound });
const storedType = fc.oneof(
  kind('integer', {}, limits(int)),
  kind('real', {}, { ...limits(real), precision: fc.nat(9) }),
  kind('decimal', {}, { ...limits(decimal), precision: fc.nat(9) }),
  kind('currency', {}, { ...limits(decimal), precision: fc.nat(9), allowed: currencies, functional: currencies }),
  kind(
    'character',
    { maxLength: small },
    { lengthUnit: among('bytes'), fullText: on, menu: name, menuStyle: among('append', 'overwrite') },
  ),
  kind(
    'character',
    {},
    { pattern: fc.oneof(filled, among('$ALPHA$', '$MENU$')), queryMatch: among('anywhere', 'leading', 'equal') },
  ),
  kind('diary', {}, { fullText: on }),
  kind('selection', { choices: some(shape({ value: fc.nat(1), label: name }), 1) }),
  shape({ kind: among('time', 'date', 'timeOfDay') }),
  kind('attachment', {}, { maxBytes: small }),
);
const layoutType = fc.oneof(
  kind('layout', { layout: among('trim', 'control', 'page', 'pageHolder', 'attachmentPool', 'view', 'display') }),
  kind(
    'layout',
    { layout: among('table') },
    { table: shape({ schema: name }, { qualification: search, maxRows: small }) },
  ),
  kind('layout', { layout: among('column') }, { column: shape({ table: id, field: id }, { length: small }) }),
);
const fieldWith = (parts, sometimes = {}) =>
  shape(
    {
      ...{
        ...described,
        id,
        displays,
        createMode: among('open', 'protected'),
        option: among('required', 'optional', 'system'),
      },
      permissions: some(shape({ group: int, access: among('view', 'change') })),
      ...parts,
    },
    sometimes,
  );
const coreField = (number) => fieldWith({ id: among(number), type: kind('character') });
const ownFields = (parts) =>
  fc
    .uniqueArray(
      fc.oneof(
        fieldWith({ type: storedType, ...parts }, { default: fc.oneof(...scalars, keyword) }),
        fieldWith({ type: kind('currency'), default: kind('value', { value: money }), ...parts }),
        fieldWith({ type: layoutType, option: among('displayOnly') }),
      ),
      { selector: (field) => field.id, maxLength: 4 },
    )
    .map((all) => all.sort((a, b) => a.id - b.id));

const schemaOf = (form, coreIds, fieldParts = {}) =>
  kind('schema', {
    schema: shape({
      ...{
        ...described,
        shape: form,
        history: flag,
        nextFieldId: among(2 ** 31 - 1),
        subadministratorGroups: some(int),
      },
      permissions: some(shape({ group: int, hidden: flag })),
      listFields: some(shape({ field: id, width: small, separator: text })),
      sort: some(shape({ field: id, descending: flag })),
      indexes: some(shape({ fields: some(id, 1), unique: flag })),
      views: fc.uniqueArray(shape({ id, name, label: text, properties, retained: among([]) }), {
        selector: (it) => it.id,
        maxLength: 2,
      }),
    }),
    fields: fc.tuple(...coreIds.map(coreField), ownFields(fieldParts)).map((all) => all.flat()),
  });

const leaf = kind('value', { label: text, value: text });
const itemsDown = (depth) =>
  some(depth === 0 ? leaf : fc.oneof(leaf, kind('submenu', { label: text, items: itemsDown(depth - 1) })));
const menuSource = fc.oneof(
  kind('list', { items: itemsDown(2) }),
  kind(
    'query',
    { schema: name, labelFields: some(id, 1), valueField: id, sortOnLabel: flag },
    { qualification: search },
  ),
  kind(
    'peerQuery',
    { server: peer, schema: name, labelFields: some(peerField, 1), valueField: peerField, sortOnLabel: flag },
    { qualification: peerSearch },
  ),
  kind('file', { location: among('server', 'client'), file: text }),
  kind('sql', { sql: text, labelColumns: some(small, 1), valueColumn: small }),
);
const days = fc.subarray([...weekdays]);
const periods = some(shape({ days, from: fc.nat(86_400), to: fc.nat(86_400) }));
const schedule = fc.oneof(
  kind('interval', { seconds: small }),
  kind('calendar', { monthDays: upTo(1, 31), weekdays: days, hours: upTo(0, 23), minute: fc.nat(59) }),
);
const day = fc.integer(ranges.date);
const ownCondition = (...sources) => conditionOf(fieldOf(...sources), visitOf('entry'));
const named = (word, always, sometimes) => kind(word, { body: shape(always, sometimes) });

const ruleValue = formulaOf(fc.oneof(constant, fieldOf('current'), visitOf('current')));
const fieldMap = (target) =>
  fc.oneof(kind('sameIds'), kind('sameNames'), kind('custom', { rules: some(shape({ target, value: ruleValue }), 1) }));

export const defObjects = {
  schema: schemaOf(kind('regular'), [1, 2, 3, 4, 5, 6, 7, 8, 15]),
  'display-only schema': schemaOf(kind('displayOnly'), []),
  join: schemaOf(kind('join', { primary: name, secondary: name, outer: flag }, { qualification: search }), [1], {
    origin: shape({ member: among('primary', 'secondary'), fieldId: id }),
  }),
  filter: named(
    'filter',
    { ...workflow, order: small, operations: fc.subarray([...operations]) },
    { qualification: ownCondition('entry', 'transaction', 'stored'), errorHandler: name },
  ),
  escalation: named('escalation', { ...workflow, schedule }, { qualification: ownCondition('entry') }),
  'active link': named(
    'activeLink',
    { ...workflow, order: small, groups, executeOn: fc.subarray([...linkEvents]), displays },
    { qualification: ownCondition('entry'), focusField: id, buttonField: id },
  ),
  guide: named('guide', {
    ...{ ...described, type: among('filter', 'activeLink'), schemas: distinct(name), groups },
    steps: some(shape({ kind: among('member', 'label'), name })),
  }),
  menu: named('menu', { ...described, refresh: among('connect', 'open', 'interval'), source: menuSource }),
  calendar: named('calendar', {
    ...{ ...described, zone: name, hours: periods, breaks: periods },
    holidays: some(shape({ name: text, first: day, last: day, yearly: flag })),
  }),
  peer: named('peer', {
    ...{ ...described, enabled: flag, address: name, knownAs: name, user: name },
    tls: shape({ enabled: flag, authorities: text, serverName: name, clientCertificate: text }),
    openSchemas: some(shape({ schema: name, access: among('read', 'write') })),
  }),
  'distributed mapping': named(
    'mapping',
    {
      ...{ ...described, enabled: flag, fromSchema: name, toServer: name, toSchema: name, isDefault: flag },
      ...{
        transferMode: among(...transferModes),
        update: among(...updateTimes),
        duplicateAction: among(...duplicateActions),
      },
      ...{ retrySeconds: fc.nat(), enforcePatterns: flag, enforceRequired: flag },
      ...{ map: fieldMap(fc.oneof(id, name)), returnMap: fieldMap(id) },
    },
    { matchQualification: fc.oneof(filled, among(`'179' = $179$ AND '7' < 4`)) },
  ),
  'admin extension': named('adminExtension', { ...described, groups, command: filled }),
};
