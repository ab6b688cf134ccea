import { builtInSchemas, coreFields, fieldIds, reservedFields, specialGroups } from '../well-known-ids.js';
import type { Described } from './described.js';
import type { Field, FieldDefault, FieldPermission, FieldType } from './field.js';
import { Schema, type SchemaDefinition } from './schema.js';

/** Who makes a definition, and when. */
export interface Stamp {
  readonly user: string;
  readonly time: number;
}

export const newDescribed = (name: string, { user, time }: Stamp): Described => ({
  name,
  helpText: '',
  owner: user,
  lastChangedBy: user,
  modifiedTime: time,
  changeDiary: [],
  retained: [],
});

export const newSchemaDefinition = (described: Described): SchemaDefinition => ({
  ...described,
  shape: { kind: 'regular' },
  permissions: [],
  subadministratorGroups: [],
  listFields: [],
  sort: [],
  indexes: [],
  views: [],
  history: true,
  nextFieldId: fieldIds.lastReserved + 2,
});

export const newField = (id: number, described: Described, type: FieldType): Field => ({
  ...described,
  id,
  type,
  option: 'optional',
  createMode: 'protected',
  permissions: [],
  displays: [],
});

const text = (maxLength: number): FieldType => ({ kind: 'character', maxLength });
const choices = (...labels: string[]): FieldType => ({
  kind: 'selection',
  choices: labels.map((label, value) => ({ value, label })),
});
const choice = (value: number): FieldDefault => ({ kind: 'value', value: { type: 'selection', value } });
const viewers = (...groups: number[]): FieldPermission[] => groups.map((group) => ({ group, access: 'view' }));

type Row = [id: number, name: string, type: FieldType, rest?: Partial<Field>];
const fieldsFrom = (stamp: Stamp, rows: Row[]): Field[] =>
  rows.map(([id, name, type, rest]) => ({ ...newField(id, newDescribed(name, stamp), type), ...rest }));

/** The fields that every schema starts with, with Remedy's stock permissions. */
export function stockCoreFields(stamp: Stamp): Field[] {
  const { submitter, assignee } = specialGroups;
  const both = viewers(submitter, assignee);
  const open = { option: 'required', createMode: 'open', permissions: both } as const;
  const system = (permissions: FieldPermission[]) => ({ option: 'system', permissions }) as const;

  return fieldsFrom(stamp, [
    [coreFields.entryId, 'Request ID', text(15), system([...viewers(specialGroups.public), ...both])],
    [coreFields.submitter, 'Submitter', text(254), { ...open, default: { kind: 'keyword', keyword: 'USER' } }],
    [coreFields.createDate, 'Create Date', { kind: 'time' }, system(both)],
    [coreFields.assignedTo, 'Assigned To', text(254), { permissions: viewers(assignee) }],
    [coreFields.lastModifiedBy, 'Last Modified By', text(254), system(viewers(assignee))],
    [coreFields.modifiedDate, 'Modified Date', { kind: 'time' }, system(viewers(assignee))],
    [
      coreFields.status,
      'Status',
      choices('New', 'Assigned', 'Fixed', 'Rejected', 'Closed'),
      {
        option: 'required',
        default: choice(0),
        permissions: [...viewers(submitter), { group: assignee, access: 'change' }],
      },
    ],
    [coreFields.shortDescription, 'Short Description', text(254), open],
    [coreFields.statusHistory, 'Status History', { kind: 'character' }, system(both)],
  ]);
}

function builtIn(id: number, name: string, stamp: Stamp, key: number, rows: Row[]): Schema {
  const core = stockCoreFields(stamp).map((field): Field => ({ ...field, createMode: 'protected', permissions: [] }));
  const fields = new Map([...core, ...fieldsFrom(stamp, rows)].map((field) => [field.id, field]));
  const definition: SchemaDefinition = {
    ...newSchemaDefinition(newDescribed(name, stamp)),
    indexes: [{ fields: [key], unique: true }],
    listFields: [key, coreFields.shortDescription].map((field) => ({ field, width: 40, separator: ' ' })),
  };
  return new Schema(id, definition, fields.values());
}

/** The User and Group schemas as an install starts with them, open to administrators only. */
export function stockDirectorySchemas(stamp: Stamp): Schema[] {
  const required = { option: 'required' } as const;
  const preset = (value: number) => ({ ...required, default: choice(value) });
  const licences = choices('Read', 'Fixed', 'Floating');

  return [
    builtIn(builtInSchemas.user, 'User', stamp, reservedFields.loginName, [
      [coreFields.status, 'Status', choices('Current', 'Disabled'), preset(0)],
      [coreFields.shortDescription, 'Full Name', text(254)],
      [reservedFields.loginName, 'Login Name', text(254), required],
      [reservedFields.password, 'Password', text(1024)],
      [reservedFields.emailAddress, 'Email Address', text(255)],
      [reservedFields.groupList, 'Group List', { kind: 'character' }],
      [reservedFields.notifyMechanism, 'Default Notify Mechanism', choices('None', 'Notifier', 'Email'), preset(1)],
      [reservedFields.licence, 'License Type', licences, preset(1)],
      [reservedFields.fullTextLicence, 'Full Text License Type', choices('None', 'Fixed', 'Floating'), preset(1)],
    ]),
    builtIn(builtInSchemas.group, 'Group', stamp, reservedFields.groupName, [
      [coreFields.status, 'Status', choices('Current'), preset(0)],
      [coreFields.shortDescription, 'Long Group Name', text(254)],
      [reservedFields.groupName, 'Group Name', text(254), required],
      [reservedFields.groupId, 'Group ID', { kind: 'integer' }, required],
      [reservedFields.groupType, 'Group Type', choices('None', 'View', 'Change'), preset(2)],
    ]),
  ];
}

export const specialGroupNames: ReadonlyMap<number, string> = new Map([
  [specialGroups.public, 'Public'],
  [specialGroups.administrator, 'Administrator'],
  [specialGroups.customize, 'Customize'],
  [specialGroups.submitter, 'Submitter'],
  [specialGroups.assignee, 'Assignee'],
  [specialGroups.subadministrator, 'Sub Administrator'],
  [specialGroups.assigneeGroup, 'Assignee Group'],
]);

/** They cannot be renamed. */
export const directoryNames: readonly string[] = ['User', 'Group'];

export const isBuiltIn = (schema: Schema): boolean => Object.values<number>(builtInSchemas).includes(schema.id);

/** Stands in where a text belongs to no schema, and so can use keywords but no fields. */
export const noSchema = new Schema(0, newSchemaDefinition(newDescribed('', { user: '', time: 0 })), []);
