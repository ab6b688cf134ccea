import type { Install } from '@redress/testing';

const largeMegabytes = Number(process.env.REDRESS_BENCH_DEFINITION_MB ?? 50);
const allowedRatio = 12;
const [fieldsPerSchema, filtersPerSchema] = [200, 40];
const firstField = 536_870_913;
const views = [536_870_912, 536_880_912];

type Attributes = Record<string, string | number | readonly string[]>;

const lines = (attributes: Attributes) =>
  Object.entries(attributes)
    .flatMap(([label, values]) => [values].flat().map((value) => `   ${label.padEnd(15)}: ${value}\n`))
    .join('');
const part = (kind: string, attributes: Attributes) => `${kind} {\n${lines(attributes)}}\n`;
const object = (kind: string, attributes: Attributes, parts: readonly string[]) =>
  `begin ${kind}\n${lines({ ...attributes, ...stamp, 'export-version': 12 })}${parts.join('')}end\n`;
const packed = (text: string) => text.replaceAll('|', '\\');
const counted = (text: string) => `${text.length}|${text}|`;
const stamp = {
  timestamp: 1_473_847_135,
  owner: 'Demo',
  'last-changed': 'Demo',
  'object-prop': packed('2|90016|4|1|1|90015|2|4|'),
};

function field(id: number, datatype: number, rest: Attributes = {}): string {
  const name = `Field ${id}`;
  const top = (id % 1000) * 2500;
  const displays = views.flatMap((view) => [
    packed(
      `${view}|12|3|41|2|5399|${top}|28233|${top + 2100}|4|6|1|7|40|2147483640|20|4|${counted(name)}21|41|2|0|400|7086|2100|&`,
    ),
    packed('27|8|16|28|6|4|60|40|1|65|41|2|0|0|0|0|143|40|4294967295|151|41|2|7649|0|22834|2100|170|40|0|'),
  ]);
  const permission = [packed('0|1'), packed('4|2')];
  return part('field', {
    id,
    name,
    datatype,
    fieldtype: 1,
    option: 2,
    ...stamp,
    ...rest,
    permission,
    'display-instance': displays,
  });
}

/** A large form with two views, and its filters, of which each also pushes to the form before. */
function application(prefix: string, number: number): string {
  const [name, before] = [`${prefix} ${number}`, `${prefix} ${Math.max(0, number - 1)}`];
  const system = { option: 3, maxlength: 15 };
  const choices = { 'enum-value': ['New', 'Assigned', 'Fixed', 'Closed'], default: 0 };
  const schema = object('schema', { name, permission: packed('0|1'), index: packed('2|4 7|0') }, [
    ...views.map((id) => part('vui ', { id, name: `View ${id}` })),
    ...[1, 5, 15].map((id) => field(id, 4, system)),
    ...[2, 4, 8].map((id) => field(id, 4, { maxlength: 254 })),
    ...[3, 6].map((id) => field(id, 7, { option: 3 })),
    field(7, 6, { ...choices, option: 1 }),
    ...Array.from({ length: fieldsPerSchema }, (_, at) =>
      at % 4 === 3 ? field(firstField + at, 6, choices) : field(firstField + at, 4, { maxlength: 255 }),
    ),
  ]);
  const filters = Array.from({ length: filtersPerSchema }, (_, at) => {
    const id = firstField + at * 4;
    const query = packed(`1|4|1|99|7|2|6|1|4|6|50|${id}|51|${id}|`);
    return object(
      'filter',
      { name: `${name}: rule ${at}`, 'schema-name': name, 'filter-op': 6, 'filter-query': query },
      [
        part('   action', {
          'set-field': packed(`0|${id + 1}|104|1|101|4|${counted('Was ')}102|1|@|1|@|1|${id}|0|1|4|`),
        }),
        part('   action', {
          'push-field': packed(`0|1|@|${counted(before)}1|8|4|1|1|1|99|${id}|3|3|102|1|@|1|@|1|8|0|1|4|`),
        }),
      ],
    );
  });
  return schema + filters.join('');
}

async function timeImport({ admin }: Install, prefix: string, megabytes: number) {
  const parts = [Buffer.from('char-set: UTF-8\n')];
  for (let size = 0; size < megabytes * 1e6; size += parts.at(-1)?.length ?? 0) {
    parts.push(Buffer.from(application(prefix, parts.length - 1)));
  }
  const content = Buffer.concat(parts);
  const start = performance.now();
  const { objects } = await admin.importDefinitions([{ name: `${prefix}.def`, content }]);
  const seconds = (performance.now() - start) / 1000;

  const odd = objects.find(({ result, remarks }) => result !== 'created' || remarks.length > 0);
  if (odd) throw new Error(`The import was not clean: ${JSON.stringify(odd)}`);
  return { seconds, megabytes: content.length / 1e6, objects: objects.length };
}

/** Imports a file and one of ten times its size, after a round to warm up. */
export async function benchDefinitions(install: Install): Promise<void> {
  await timeImport(install, 'Warm', largeMegabytes / 10);
  const small = await timeImport(install, 'Small', largeMegabytes / 10);
  const large = await timeImport(install, 'Large', largeMegabytes);
  for (const { megabytes, objects, seconds } of [small, large]) {
    console.log(
      `import  ${megabytes.toFixed(1).padStart(5)} MB  ${String(objects).padStart(6)} objects  ${seconds.toFixed(2).padStart(6)} s`,
    );
  }
  console.log(`ratio   ${(large.seconds / small.seconds).toFixed(1)} (the aim is at most ${allowedRatio})`);
}
