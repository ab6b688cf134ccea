import { coreFields, fieldIds } from '../well-known-ids.js';
import { refusal } from '../messages.js';
import { quote } from '../text.js';
import type { DistributedMapping } from './distribution.js';
import type { Field, FieldType } from './field.js';
import { Schema, type SystemSource } from './schema.js';
import { newDescribed, newField, newSchemaDefinition, type Stamp } from './stock.js';

// Remedy keeps mappings and pending operations as entries. Here these schemas only show them, under Remedy's field ids.

export const systemSchemaNames: Readonly<Record<SystemSource, string>> = {
  mappings: 'Distributed Mapping',
  pending: 'Distributed Pending',
};

export const isSystemName = (name: string): boolean => Object.values(systemSchemaNames).includes(name);

/** Tells an export of one from a Remedy server's schema of the same name. */
export const systemMark = 'redress-system';

const name: FieldType = { kind: 'character', maxLength: 254 };
const text: FieldType = { kind: 'character' };
const time: FieldType = { kind: 'time' };
const integer: FieldType = { kind: 'integer' };
const choices = (...labels: string[]): FieldType => ({
  kind: 'selection',
  choices: labels.map((label, value) => ({ value, label })),
});
const noOrYes = choices('No', 'Yes');
const mapType = choices('Matching IDs', 'Custom', 'Matching Names');
const entryId: FieldType = { kind: 'character', maxLength: 15 };

const fields = {
  mappings: {
    'Request ID': [coreFields.entryId, entryId],
    Submitter: [coreFields.submitter, name],
    'Create Date': [coreFields.createDate, time],
    'Last Modified By': [coreFields.lastModifiedBy, name],
    'Modified Date': [coreFields.modifiedDate, time],
    Status: [coreFields.status, choices('Enabled', 'Disabled')],
    'Mapping Name': [coreFields.shortDescription, name],
    'From Schema': [200, name],
    'From Server': [201, name],
    'To Schema': [202, name],
    'To Server': [203, name],
    'When to Update': [204, choices('Immediately', 'Hourly', 'Daily', 'On Return', 'No Update')],
    'Transfer Mode': [205, choices('Data Only', 'Data + Ownership', 'Independent Copy', 'Copy + Delete')],
    'Map Type': [206, mapType],
    Mapping: [207, text],
    'Return Map Type': [208, mapType],
    'Return Mapping': [209, text],
    'Default Mapping': [210, noOrYes],
    'Duplicate Entry ID Action': [211, choices('Error', 'Overwrite', 'Create New')],
    'Max Time to Retry': [212, integer],
    'Enforce Pattern Matching': [213, noOrYes],
    'Enforce Required Fields': [214, noOrYes],
    'Matching Qualification': [215, text],
  },
  pending: {
    'Request ID': [coreFields.entryId, entryId],
    Submitter: [coreFields.submitter, name],
    'Create Date': [coreFields.createDate, time],
    Status: [coreFields.status, choices('Waiting', 'Scheduled', 'Retrying', 'Handing Over', 'Failed', 'Timed Out')],
    'Source Schema': [coreFields.shortDescription, name],
    'To Server': [203, name],
    'Source Request ID': [250, entryId],
    'Pending Type': [251, choices('Transfer', 'Update', 'Return', 'Delete')],
    Other: [252, text],
    Pool: [253, name],
    'To Mapping': [300, name],
    'Operation ID': [fieldIds.lastReserved + 2, name],
    Attempts: [fieldIds.lastReserved + 3, integer],
    'Next Try': [fieldIds.lastReserved + 4, time],
  },
} as const satisfies Record<SystemSource, Record<string, readonly [id: number, type: FieldType]>>;

export type SystemField<Source extends SystemSource> = keyof (typeof fields)[Source];

const listed: { readonly [Source in SystemSource]: readonly SystemField<Source>[] } = {
  mappings: ['Mapping Name', 'From Schema', 'To Server', 'To Schema', 'Transfer Mode', 'Status'],
  pending: ['Pending Type', 'Source Schema', 'Source Request ID', 'To Server', 'Status'],
};

const advice: Record<SystemSource, string> = {
  mappings: 'It shows the distributed mappings, which are changed with CreateMapping, SetMapping and DeleteMapping.',
  pending:
    'It shows the operations that wait for peers, for which there are RetryPendingOperations and CancelPendingOperations.',
};

/** It has no permissions, and so is for administrators only. */
export function systemSchema(source: SystemSource, id: number, stamp: Stamp): Schema {
  const own = Object.entries<readonly [number, FieldType]>(fields[source]).map(
    ([fieldName, [fieldId, type]]): Field => ({
      ...newField(fieldId, newDescribed(fieldName, stamp), type),
      option: 'system',
    }),
  );
  const idsOf = (wanted: string) => own.filter((field) => field.name === wanted).map((field) => field.id);
  const definition = {
    ...newSchemaDefinition(newDescribed(systemSchemaNames[source], stamp)),
    helpText: advice[source],
    retained: [{ label: systemMark, value: source }],
    shape: { kind: 'system', source } as const,
    history: false,
    nextFieldId: Math.max(fieldIds.lastReserved + 1, ...own.map((field) => field.id)) + 1,
    listFields: listed[source].flatMap(idsOf).map((field) => ({ field, width: 24, separator: ' ' })),
  };
  return new Schema(id, definition, own);
}

/** The mapping schema as a catalog has it: with the mappings, whose rules SQL could not put into words. */
export class MappingSchema extends Schema {
  constructor(
    { id, definition, fields: own }: Schema,
    readonly mappings: readonly { readonly mapping: DistributedMapping; readonly from: Schema | undefined }[],
  ) {
    super(id, definition, own);
  }
}

export function assertWritable({ name: schema, definition: { shape } }: Schema): void {
  if (shape.kind !== 'system') return;
  throw refusal('readOnlySchema', `Schema ${quote(schema)} can only be read. ${advice[shape.source]}`, { schema });
}
