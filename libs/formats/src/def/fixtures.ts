import { Refusal, type BundledObject } from '@redress/model';
import { readDefinitionFile } from './definition-file.js';

// Small definition files for tests. They write "|" for the backslash, and "¦" for a real bar.

type Lines = string | readonly Lines[];

const textOf = (lines: Lines): string => (typeof lines === 'string' ? `${lines}\n` : lines.map(textOf).join(''));

export const fileText = (...lines: Lines[]): string => textOf(lines).replaceAll('|', '\\').replaceAll('¦', '|');

export const attribute = (label: string, value: string | number): string => `   ${label.padEnd(15)}: ${value}`;

/** An array repeats the label; undefined leaves it out. */
type Settings = Record<string, string | number | readonly string[] | undefined>;

const attributes = (settings: Settings): Lines =>
  Object.entries(settings).map(([label, values]) => [values ?? []].flat().map((value) => attribute(label, value)));

export const object = (kind: string, settings: Settings, ...parts: Lines[]): Lines => [
  `begin ${kind}`,
  attributes(settings),
  parts,
  'end',
];

export const part = (kind: string, settings: Settings): Lines => [`${kind} {`, attributes(settings), '}'];

export const field = (id: number, datatype: number, settings: Settings = {}): Lines =>
  part('field', { id, name: `F${id}`, datatype, option: 2, ...settings });

export const coreFields = (changes: Record<number, Settings> = {}): Lines[] => [
  ...[1, 2, 4, 5, 8, 15].map((id) => field(id, 4, changes[id])),
  ...[3, 6].map((id) => field(id, 7, changes[id])),
  field(7, 6, { 'enum-value': ['Open', 'Done'], ...changes[7] }),
];

export const schema = (settings: Settings = {}, ...parts: Lines[]): Lines =>
  object('schema', { name: 'Ticket', 'export-version': 12, ...settings }, parts, coreFields());

export const filter = (settings: Settings = {}, ...parts: Lines[]): Lines =>
  object('filter', { name: 'Rule', 'schema-name': 'Ticket', 'filter-op': 6, 'export-version': 12, ...settings }, parts);

const workflow = { 'schema-name': 'Ticket', 'export-version': 12 };

export const escalation = (settings: Settings = {}, ...parts: Lines[]): Lines =>
  object('escalation', { name: 'Nag', ...workflow, 'escl-tmType': 1, 'escl-interval': 300, ...settings }, parts);

export const link = (settings: Settings = {}, ...parts: Lines[]): Lines =>
  object('active link', { name: 'Click', ...workflow, 'actlink-mask': 4, ...settings }, parts);

export const menu = (...lines: string[]): Lines =>
  object('char menu', { name: 'Towns', 'refresh-code': 2, 'char-menu': lines });

/** A string with its length in UTF-8. */
export const counted = (text: string): string => `${Buffer.byteLength(text.replaceAll('¦', '|'))}|${text}|`;

export const readBytes = (content: Uint8Array): BundledObject[] => readDefinitionFile(content, 'test.def');

export const read = (...lines: Lines[]): BundledObject[] => readBytes(Buffer.from(fileText(lines)));

function first<Kind extends BundledObject['kind']>(kind: Kind, lines: Lines): Extract<BundledObject, { kind: Kind }> {
  const objects = read(lines);
  const found = objects.find((one): one is Extract<BundledObject, { kind: Kind }> => one.kind === kind);
  if (!found) throw new Error(`There is no ${kind} in ${JSON.stringify(objects)}.`);
  return found;
}

export const readSchema = (...lines: Lines[]) => first('schema', lines);
export const readFilter = (...lines: Lines[]) => first('filter', lines);
export const readEscalation = (...lines: Lines[]) => first('escalation', lines);
export const readLink = (...lines: Lines[]) => first('activeLink', lines);
export const readGuide = (...lines: Lines[]) => first('guide', lines);
export const readMenu = (...lines: Lines[]) => first('menu', lines);

export function refusalOf(attempt: () => unknown): Refusal {
  try {
    attempt();
  } catch (thrown) {
    if (thrown instanceof Refusal) return thrown;
    throw thrown;
  }
  throw new Error('The file was not refused.');
}

/** A file with a part of every kind, and `word` in text of every kind. */
export function sampler(word: string, length = Buffer.byteLength(word)): Lines {
  const string = `${length}|${word}|`;
  return [
    ['#', '#  File exported today', '#'],
    schema(
      { 'num-fields': 12, 'num-vuis': 1, index: '2|2 7|1', 'get-list-flds': '1|8|20|2|, |', 'sort-list': '1|3|2' },
      part('vui', { id: 9, name: word, 'display-prop': `2|20|4|${string}161|6|1|` }),
      field(600, 4, {
        name: word,
        maxlength: 20,
        permission: ['0|1', '4|2'],
        'display-instance': ['9|2|3|41|1|10|2&', `0|20|4|${string}`],
        'help-text': [`${word}\r\x01second\r`, '\x01third'],
      }),
      field(601, 10, { 'range-low': '-1.50', default: '2.25', 'change-diary': `60\x04ann\x04${word}\x03` }),
      field(602, 6, { 'enum-value-num': ['10|Low', `20|${word}`] }),
    ),
    filter(
      { 'filter-query': [`1|4|1|99|600|2|4|${string}3|4|8|5`, '1|7|5|2|6|0|6|1|'] },
      part('action', { 'message-type': 1, 'message-num': 10001, 'message-text': word }),
      part('action', { 'set-field': ['0|8|104|1|101|4|4|a\r', '0|\x01b|105|14|1|102|1|@|1|@|1|2|0|1|4|'] }),
      part('action', { 'push-field': `0|1|@|4|Note|1|8|4|1|1|2|99|2|4|3|101|4|${string}` }),
      part('else', { 'dde-service': 'ann', 'dde-item': `${word}\r\x01and` }),
      part('else', { 'notify-user': 'ann', 'notify-mech': 2, 'notify-text': [`${word}\r\x01and\r`, '\x01more'] }),
    ),
    object(
      'application',
      { name: 'Desk' },
      object('char menu', { name: word, 'char-menu': [`0|1|${string}`, '1|1|4|a\r', `|\x01b|${length}|${word}`] }),
    ),
    menu(`0|2|${string}1|@|8 2 0|1|1|4|1|1|4|99|600|`),
    menu(`0|4|1|@|1 2|3|${string}`),
    escalation(
      { 'escl-tmType': 2, 'escl-weekday': 62, 'escl-hourmask': 4096, 'escl-query': `4|1|1|8|2|4|${string}` },
      part('action', { 'direct-sql': `1|@|${string}` }),
      part('action', { 'set-field': [`0|8|103|${string}`, `1|2|107|1|@|${string}1|2|3|`] }),
      part('action', { 'service-schema': word, 'svc-InFld-map': `1|8|101|4|${string}`, 'svc-rqstId-map': 1 }),
    ),
    link(
      { permission: '0 4 ', 'actlink-focus': 8 },
      part('action', { id: 8, focus: 1, 'access-opt': 1, 'display-prop': `1|20|4|${string}` }),
      part('action', { 'macro-name': word, 'macro-parms': `${string}$8$` }),
      part('action', { 'open-schema': word, 'open-winmod': 4, 'open-query': '4|1|1|1|99|8|' }),
      part('else', { 'goto action': '3|10|' }),
    ),
    object(
      'container',
      { name: word, type: 4, 'num-references': 2, 'owning-obj': `1|2|${string}` },
      part('reference', { type: 32774, label: word, value: '0|' }),
      part('reference', { type: 3, object: 'Rule' }),
    ),
    object('admin ext', { name: 'Tidy', command: word, permission: 0 }),
  ];
}
