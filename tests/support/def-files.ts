// Small `.def` files.

const lines = (attributes) =>
  Object.entries(attributes)
    .flatMap(([label, values]) => [values].flat().map((value) => `   ${label}: ${value}\n`))
    .join('');

export const block = (kind, attributes) => `${kind} {\n${lines(attributes)}}\n`;

export const object = (kind, attributes, ...blocks) =>
  `begin ${kind}\n${lines({ 'export-version': 12, ...attributes })}${blocks.join('')}end\n`;

export const field = (id, datatype, rest) => block('field', { id, name: `F${id}`, datatype, option: 2, ...rest });

const entryId = field(1, 4, { option: 3, maxlength: 15 });
const core = [
  entryId,
  ...[2, 4, 8].map((id) => field(id, 4, { maxlength: 30 })),
  field(5, 4, { option: 3, maxlength: 30 }),
  ...[3, 6].map((id) => field(id, 7, { option: 3 })),
  field(7, 6, { option: 1, 'enum-value': ['Open', 'Done'], default: 0 }),
  field(15, 4, { option: 3 }),
];

export const schema = (name, attributes = {}, ...fields) =>
  object('schema', { name, ...attributes }, ...core, ...fields);

/** The primary's field 8 matches the secondary's field 4. The join has field 8 of the secondary. */
export const join = (name, primary, secondary) =>
  object(
    'schema',
    { name, 'schema-type': 2, primary, secondary, 'join-query': '4\\1\\99\\8\\1\\4\\' },
    entryId,
    field(8, 4, { maxlength: 30, mapschema: 1, mapfield: 8 }),
  );

const note = block('   action', { 'message-type': 0, 'message-num': 10000, 'message-text': 'hello $8$' });

export const filter = (name, schemas, action = note) =>
  object('filter', { name, 'schema-name': schemas, 'filter-op': 4, enable: 1 }, action);

export const filesOf = (contents) =>
  [contents].flat().map((content, at) => ({ name: `${at}.def`, content: Buffer.from(content) }));

export const results = ({ objects }) => objects.map(({ result }) => result);
