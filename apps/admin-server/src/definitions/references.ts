import { isDeepStrictEqual } from 'node:util';
import { assertAdministrator } from '@redress/access';
import {
  error,
  nouns,
  quote,
  Schema,
  serverKey,
  warning,
  type Action,
  type Catalog,
  type GuideStep,
  type Field,
  type Message,
  type Named,
  type NamedKind,
} from '@redress/model';
import {
  actionsOf,
  fieldReferences,
  namesIn,
  operandsIn,
  withFieldRenamed,
  ownSchema,
  withNames,
  type ReferenceKind,
} from '@redress/workflow';
import { mapsField, withMatchRenamed } from '../distribution/mapped-fields.js';
import { tablesListing, tablesUsing } from '../schemas/tables.js';
import { usesField } from '../translations/translations.js';
import type { Edit } from './editor.js';
import { describedAfter } from './lifecycle.js';
import { missing } from './rules.js';

const isSame = (kind: ReferenceKind, a: string, b: string) =>
  a === b || (kind === 'peer' && serverKey(a) === serverKey(b));

export const referrers = ({ draft }: Edit, kind: ReferenceKind, name: string): Named[] =>
  draft.allNamed().filter((named) => [...namesIn(named, kind)].some((each) => isSame(kind, each, name)));

const hasMenu = ({ type }: Field, menu: string) => type.kind === 'character' && type.menu === menu;

function replace(edit: Edit, { kind, body }: Named): void {
  edit.draft.put(kind, body.name, { ...body, ...describedAfter(edit, body, {}) });
}

function warnOf(edit: Edit, users: readonly string[], what: string): void {
  if (users.length === 0) return;
  const names = edit.principal.administrator ? `: ${users.join(', ')}` : '';
  edit.warnings.push(warning('stillReferenced', `Other definitions still use the ${what}${names}.`));
}

const mention = ({ kind, body }: Named) => `${nouns[kind]} ${quote(body.name)}`;

export function renameEverywhere(edit: Edit, kind: ReferenceKind, from: string, to: string): void {
  // Workflow that once wrote to a schema of the new name would start writing to this one.
  if (kind === 'schema' && referrers(edit, kind, to).length > 0) {
    assertAdministrator(edit.principal, `use the name ${quote(to)}, which workflow refers to`);
  }
  for (const named of referrers(edit, kind, from)) {
    replace(
      edit,
      withNames(named, (each, name) => (each === kind && isSame(kind, name, from) ? to : name)),
    );
  }
  if (kind === 'menu') changeFieldsWithMenu(edit, from, to);
  if (kind === 'schema') warnOfSql(edit, from);
}

/** Workflow refers to fields by id, except in the text of a command. */
export function renameFieldEverywhere(edit: Edit, schema: Schema, from: string, to: string): void {
  const inAction = (action: Action): Action =>
    action.kind === 'runProcess'
      ? { ...action, command: withFieldRenamed(action.command, schema.name, from, to) }
      : action;
  for (const named of referrers(edit, 'schema', schema.name)) {
    if (named.kind === 'mapping') {
      const body = withMatchRenamed(named.body, schema, from, to);
      if (body.matchQualification !== named.body.matchQualification) replace(edit, { ...named, body });
    }
    if (!('actions' in named.body)) continue;
    const body = {
      ...named.body,
      actions: named.body.actions.map(inAction),
      elseActions: named.body.elseActions.map(inAction),
    };
    if (!isDeepStrictEqual(body, named.body)) replace(edit, { ...named, body } as Named);
  }
  warnOfSql(edit, schema.name, from);
}

/** SQL is the administrator's own text, and is never rewritten. */
function warnOfSql(edit: Edit, ...names: string[]): void {
  const statementsIn = ({ body }: Named): string[] => {
    const parts = 'actions' in body ? actionsOf(body).flatMap((action) => [action, ...operandsIn(action)]) : [];
    return [...parts, ...('refresh' in body ? [body.source] : [])].flatMap((part) => ('sql' in part ? part.sql : []));
  };
  const users = edit.draft
    .allNamed()
    .filter((named) => statementsIn(named).some((sql) => names.every((name) => sql.includes(name))));
  warnOf(edit, users.map(mention), `old name ${quote(names.at(-1) ?? '')} in their SQL`);
}

/** A change to a menu counts as one to the fields that have it, so that clients fetch it again. */
export function changeFieldsWithMenu(edit: Edit, menu: string, newName: string): void {
  for (const { id, definition, fields } of edit.draft.schemas.all()) {
    if (!fields.some((field) => hasMenu(field, menu))) continue;
    const revised = fields.map((field): Field => {
      if (field.type.kind !== 'character' || !hasMenu(field, menu) || menu === newName) return field;
      return { ...field, ...describedAfter(edit, field, {}), type: { ...field.type, menu: newName } };
    });
    edit.draft.putSchema(id, new Schema(id, { ...definition, ...describedAfter(edit, definition, {}) }, revised));
  }
}

/** Deletes a definition and takes it out of guides. Other references stay, with a warning. */
export function remove(edit: Edit, kind: NamedKind, name: string): void {
  edit.draft.put(kind, name, null);
  const isIt = (step: GuideStep) => step.kind === 'member' && step.name === name;
  for (const guide of edit.draft.named('guide').all()) {
    if (guide.type !== kind || !guide.steps.some(isIt)) continue;
    replace(edit, { kind: 'guide', body: { ...guide, steps: guide.steps.filter((step) => !isIt(step)) } });
  }
}

export function warnOfUse(edit: Edit, kind: NamedKind, name: string): void {
  const fields = (kind === 'menu' ? edit.draft.schemas.all() : []).flatMap((schema) =>
    schema.fields.filter((field) => hasMenu(field, name)).map((field) => schema.mention(field)),
  );
  warnOf(edit, [...referrers(edit, kind, name).map(mention), ...fields], `deleted ${nouns[kind]} ${quote(name)}`);
}

/** A definition that runs on schemas, without some of them. */
export function withoutSchemas(named: Named, names: readonly string[]): Named {
  if (named.kind === 'peer') {
    const openSchemas = named.body.openSchemas.filter(({ schema }) => !names.includes(schema));
    return { ...named, body: { ...named.body, openSchemas } };
  }
  if (!('schemas' in named.body)) return named;
  const schemas = [...new Set(named.body.schemas)].filter((name) => !names.includes(name));
  return { ...named, body: { ...named.body, schemas } } as Named;
}

export const schemasOf = ({ body }: Named): readonly string[] => ('schemas' in body ? body.schemas : []);

/**
 * Deletes the workflow, mappings and translations of a deleted schema, apart from what also runs on others. Peers lose
 * their access, which a later schema of that name must not inherit.
 */
export function forgetSchema(edit: Edit, name: string): void {
  for (const named of referrers(edit, 'schema', name)) {
    if (named.kind === 'peer') replace(edit, withoutSchemas(named, [name]));
    if (named.kind === 'mapping' || named.kind === 'translation') remove(edit, named.kind, named.body.name);
  }
  const linked = referrers(edit, 'schema', name).filter((named) => schemasOf(named).includes(name));
  const rest = linked.map((named) => withoutSchemas(named, [name]));
  for (const named of rest) if (schemasOf(named).length > 0) replace(edit, named);
  for (const named of rest) if (schemasOf(named).length === 0) remove(edit, named.kind, named.body.name);
  const users = [...referrers(edit, 'schema', name).map(mention), ...tablesListing(edit.draft, name)];
  warnOf(edit, users, `deleted schema ${quote(name)}`);
}

export function warnOfFieldUse(edit: Edit, schema: Schema, field: Field): void {
  const uses = ({ body }: Named): boolean => {
    if ('refresh' in body)
      return body.source.kind === 'query' && [body.source.valueField, ...body.source.labelFields].includes(field.id);
    if ('fromSchema' in body) return mapsField(body, edit.draft.base.schemas.get(schema.id) ?? schema, field);
    if ('repeatValues' in body) return usesField(body, field);
    if (!('actions' in body)) return false;
    return [...fieldReferences(body)].some(
      (it) => it.fieldId === field.id && (it.schema === ownSchema ? body.schemas : [it.schema]).includes(schema.name),
    );
  };
  const workflow = referrers(edit, 'schema', schema.name).filter(uses).map(mention);
  warnOf(edit, [...workflow, ...tablesUsing(edit.draft, schema, field)], `deleted ${schema.mention(field)}`);
}

/** The definitions other than schemas that one refers to, and that do not exist. */
export function danglingNames(named: Named, catalog: Catalog): Message[] {
  const flaws = new Map<string, Message>();
  withNames(named, (kind, name) => {
    const isSelf = kind === named.kind && name === named.body.name;
    if (kind !== 'schema' && !isSelf && !catalog.named(kind).find(name)) {
      const text = `The ${mention(named)} refers to the ${nouns[kind]} ${quote(name)}, which does not exist.`;
      flaws.set(text, error(missing[kind], text));
    }
    return name;
  });
  return [...flaws.values()];
}
