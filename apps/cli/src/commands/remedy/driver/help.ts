import { ScalarType, type DescEnum, type DescField, type DescMessage, type DescMethod } from '@bufbuild/protobuf';
import { quote, refusal, type Refusal } from '@redress/model';
import { details } from '../../output/tables.js';
import { callNamed, calls, registry } from './described-calls.js';

const commands = [
  ['CALL [JSON]', 'makes a call; without JSON, a terminal asks for each parameter'],
  ['help [CALL | TYPE]', 'describes a call or a type; also h and ?'],
  ['login [USER [HOST:PORT]]', 'logs in; in a script, the next line is the password; also log'],
  ['quit', 'ends; also q, exit and Ctrl-D'],
] as const;

const types = [...registry].filter((it): it is DescMessage | DescEnum => it.kind === 'message' || it.kind === 'enum');

/** A descriptor's place in its file, in the field numbers of descriptor.proto. */
function pathOf(it: DescMethod | DescMessage | DescField): number[] {
  switch (it.kind) {
    case 'rpc':
      return [6, it.parent.file.services.indexOf(it.parent), 2, it.parent.methods.indexOf(it)];
    case 'field':
      return [...pathOf(it.parent), 2, it.parent.proto.field.indexOf(it.proto)];
    case 'message':
      return it.parent
        ? [...pathOf(it.parent), 3, it.parent.proto.nestedType.indexOf(it.proto)]
        : [4, it.file.messages.indexOf(it)];
  }
}

function commentOn(it: DescMethod | DescMessage | DescField): string[] {
  const path = pathOf(it).join();
  const { file } = it.kind === 'message' ? it : it.parent;
  const comment = file.proto.sourceCodeInfo?.location.find((place) => place.path.join() === path)?.leadingComments;
  return (comment ?? '')
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
}

export function typeOf(field: DescField): string {
  const item = (field.message ?? field.enum)?.name ?? ScalarType[field.scalar ?? ScalarType.STRING].toLowerCase();
  if (field.fieldKind === 'list') return `[${item}, …]`;
  return field.fieldKind === 'map' ? `{KEY: ${item}, …}` : item;
}

function typeLines(type: DescMessage | DescEnum): string[] {
  if (type.kind === 'enum') return [type.name, ...type.values.map(({ name }) => `  ${name}`)];
  const fields = type.fields.map((field) => {
    const kind = typeOf(field) + (field.oneof ? ` (one ${field.oneof.name} at most)` : '');
    return [field.jsonName, [kind, ...commentOn(field)].join('\n')] as const;
  });
  return [type.name, ...[...commentOn(type), ...details(fields)].map((line) => `  ${line}`)];
}

function overview(): string[] {
  const services = [...new Set(calls.map(({ rpc }) => rpc.parent))];
  const rows = services.map(({ name, methods }) => {
    const lines =
      methods
        .map((rpc) => rpc.name)
        .join(' ')
        .match(/\S.{0,75}(?= |$)/g) ?? [];
    return [name, lines.join('\n')] as const;
  });
  return [...details(rows), '', ...details(commands)];
}

export function unknownName(word: string): Refusal {
  const part = word.replace(/^(AR|NT)(GetList)?/, '').toLowerCase();
  const like = calls.map(({ rpc }) => rpc.name).filter((name) => part && name.toLowerCase().includes(part));
  const advice = like.length > 0 ? `Is it ${like.slice(0, 8).join(' or ')}?` : '"help" lists them.';
  return refusal('badRequest', `There is no call ${quote(word)}. ${advice}`);
}

export function helpOn(word: string): string[] {
  if (word === '') return overview();
  const call = callNamed(word);
  if (call) {
    const { rpc, method } = call;
    const takes = method.kind === 'clientStream' ? 'Takes an array of' : 'Takes';
    const gives = method.kind === 'serverStream' ? 'Gives a stream of' : 'Gives';
    const headed = (heading: string, [name, ...rest]: string[]) => ['', `${heading} ${name ?? ''}`, ...rest];
    return [
      `${rpc.parent.name}.${rpc.name}`,
      ...commentOn(rpc),
      ...headed(takes, typeLines(rpc.input)),
      ...headed(gives, typeLines(rpc.output)),
    ];
  }
  const named = types.filter(({ name }) => name.toLowerCase() === word.toLowerCase());
  if (named.length === 0) throw unknownName(word);
  return named.flatMap(typeLines);
}

/** For readline: calls and commands, then types after `help`, and a call's parameters after a quotation mark. */
export function completions(line: string): [string[], string] {
  const [, first = '', rest] = /^\s*(\S*)(\s.*)?$/s.exec(line) ?? [];
  const callNames = calls.map(({ rpc }) => rpc.name);
  const among = (names: readonly string[], begun: string): [string[], string] => [
    [...new Set(names)].filter((name) => name.startsWith(begun)),
    begun,
  ];

  if (rest === undefined) return among([...callNames, 'help', 'login', 'quit'], first);
  if (['help', 'h', '?'].includes(first)) return among([...callNames, ...types.map(({ name }) => name)], rest.trim());
  const key = /[{,]\s*"(\w*)$/.exec(rest)?.[1];
  const fields = key === undefined ? [] : (callNamed(first)?.rpc.input.fields ?? []);
  return among(
    fields.map(({ jsonName }) => `${jsonName}": `),
    key ?? '',
  );
}
