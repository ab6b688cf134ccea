import { choicesOf, numberIn, type Field, type FieldType } from '@redress/model';
import type { Command } from 'commander';
import { clientCommand, commandGroup, loadLayout, withClient, type AccessOptions } from './client-command.js';
import { spaced } from './output/wording.js';

const withoutMessages = <Definition extends { messages: unknown }>({ messages, ...definition }: Definition) =>
  definition;

const list = (options: AccessOptions & { hidden?: boolean }) =>
  withClient(options, async (client) => {
    const schemas = await client.schemas.list({ includeHidden: options.hidden });
    return {
      data: { schemas, messages: schemas.messages },
      async lines() {
        const { table, timeText } = await loadLayout();
        const rows = schemas.map(({ name, owner, modifiedTime }) => [name, owner, timeText(modifiedTime)]);
        return table(['Name', 'Owner', 'Modified'], rows);
      },
    };
  });

function limitsOf(type: FieldType): (string | false)[] {
  switch (type.kind) {
    case 'integer':
    case 'real':
    case 'decimal':
      return [type.min !== undefined && `from ${type.min}`, type.max !== undefined && `up to ${type.max}`];
    case 'character':
      return [
        !!type.maxLength && `up to ${type.maxLength} ${type.lengthUnit ?? 'characters'}`,
        !!type.pattern && `like ${type.pattern}`,
      ];
    case 'currency':
      return [...limitsOf({ ...type, kind: 'decimal' }), ...(type.allowed ?? []).map(({ code }) => code)];
    case 'attachment':
      return [!!type.maxBytes && `up to ${type.maxBytes} bytes`];
    case 'layout':
      return [!!type.table && `lists ${type.table.schema}`, !!type.column && `shows field ${type.column.field}`];
    case 'selection':
      return type.choices.map(({ label }) => label);
    default:
      return [];
  }
}

async function fieldRows(fields: readonly Field[]): Promise<string[][]> {
  const { valueText } = await loadLayout();
  const defaultOf = (field: Field) => {
    if (!field.default) return '';
    if (field.default.kind === 'keyword') return `$${field.default.keyword}$`;
    const { value } = field.default;
    return choicesOf(field).find((choice) => choice.value === numberIn(value))?.label ?? valueText(value);
  };
  return fields.map((field) => [
    String(field.id),
    field.name,
    spaced(field.type.kind === 'layout' ? field.type.layout : field.type.kind),
    spaced(field.option),
    defaultOf(field),
    limitsOf(field.type).filter(Boolean).join(', '),
  ]);
}

const show = (name: string, options: AccessOptions) =>
  withClient(options, async (client) => {
    const schema = await client.schemas.get(name);
    const fields = await client.fields.list(name);
    const namesOf = (ids: readonly number[]) =>
      ids.map((id) => fields.find((field) => field.id === id)?.name ?? id).join(', ');

    return {
      data: { schema: withoutMessages(schema), fields, messages: [...schema.messages, ...fields.messages] },
      async lines() {
        const { details, table, timeText } = await loadLayout();
        const facts = [
          ['Name', schema.name],
          ['Help', schema.helpText],
          ['Owner', schema.owner],
          ['Modified', `${timeText(schema.modifiedTime)} by ${schema.lastChangedBy}`],
          ['Groups', schema.permissions.map(({ group, hidden }) => `${group}${hidden ? ' (hidden)' : ''}`).join(', ')],
          ['List fields', namesOf(schema.listFields.map(({ field }) => field))],
          [
            'Indexes',
            schema.indexes.map((index) => namesOf(index.fields) + (index.unique ? ' (unique)' : '')).join('\n'),
          ],
        ] as const;
        return [
          ...details(facts.filter(([, value]) => value !== '')),
          '',
          ...table(['Id', 'Field', 'Type', 'Option', 'Default', 'Values'], await fieldRows(fields)),
        ];
      },
    };
  });

export function addSchemaCommands(program: Command): void {
  const schema = commandGroup(program, 'schema').description('look at schemas');
  clientCommand(schema, 'list')
    .description('list the schemas that you may use')
    .option('--hidden', 'include those that are hidden from you')
    .action(list);
  clientCommand(schema, 'show <name>').description('show a schema and its fields').action(show);
}
