import { compileText, formatValue, isoText, jsonObjectOf, labelled, restJson } from '@redress/language';
import {
  coreFields,
  homeOf,
  isCore,
  isPassword,
  numberIn,
  reservedFields,
  textIn,
  valueTypeOf,
  type Field,
  type FieldChoice,
  type FieldText,
  type LogAction,
  type NotifyAction,
  type NotifyMechanism,
  type Schema,
  type TaskWork,
  type Value,
  type WebhookAction,
} from '@redress/model';
import type { Change } from '../change.js';
import { splitAtPlaceholders } from '../commands/placeholders.js';
import { urlEscaped } from '../commands/url-escapes.js';
import type { ChangeEnvironment } from '../environment.js';
import type { Site, Step } from '../step.js';

export const task =
  (make: (environment: ChangeEnvironment, taskId: string) => TaskWork | undefined): Step =>
  (context) => {
    context.afterCommit((taskId) => make(context.environment, taskId));
    return undefined;
  };

/** A diary gives the notes that the change added. If it added none, only a diary that is named gives its old items. */
function chosenFields(choice: FieldChoice, change: Change): Field[] {
  const { schema } = change;
  let fields: readonly Field[];
  if (choice === 'changed')
    fields = change.changedFields().filter((field) => field.option !== 'system' || !isCore(field));
  else if (choice === 'all')
    fields = schema.storedFields.filter(({ id, type }) => type.kind !== 'diary' || change.sent.has(id));
  else fields = choice.flatMap((id) => schema.find(id) ?? []);
  return fields.filter((field) => valueTypeOf(field) && !isPassword(field));
}

const fieldTexts = (choice: FieldChoice, { change, locale }: ChangeEnvironment): FieldText[] =>
  chosenFields(choice, change).map((field) => ({
    id: field.id,
    name: field.name,
    text: formatValue(change.value(field.id), field, locale),
  }));

const mechanisms: readonly (NotifyMechanism | 'none')[] = ['none', 'notifier', 'email', 'default'];
const roleFields: readonly number[] = [coreFields.submitter, coreFields.assignedTo, reservedFields.assigneeGroup];

/** In a join, also the fields that stand for those of its members. */
function roleFieldsOf(schema: Schema): number[] {
  const standIns = schema.members
    ? schema.storedFields.filter((it) => roleFields.includes(homeOf(schema, it).field.id))
    : [];
  return [...new Set([...roleFields, ...standIns.map(({ id }) => id)])];
}

function mechanismOf({ mechanism, mechanismField }: NotifyAction, change: Change): NotifyMechanism | 'none' {
  const value = mechanismField === undefined ? null : change.value(mechanismField);
  const text = textIn(value)?.trim().toLowerCase();
  return (
    mechanisms.find((name, code) => code === numberIn(value) || text === name || text === String(code)) ?? mechanism
  );
}

export function compileNotify(action: NotifyAction, { scope }: Site): Step {
  const recipientsFor = compileText(action.recipients);
  const subjectFor = compileText(action.subject);
  const textFor = compileText(action.text);

  return task((environment) => {
    const { change } = environment;
    const recipients = recipientsFor(environment, scope).trim();
    const mechanism = mechanismOf(action, change);
    if (recipients === '' || mechanism === 'none') return undefined;
    return {
      kind: 'notify',
      recipients,
      mechanism,
      priority: action.priority,
      subject: subjectFor(environment, scope),
      text: textFor(environment, scope),
      schemaId: change.schema.id,
      fields: fieldTexts(action.fields, environment),
      roles: roleFieldsOf(change.schema).map((id) => ({ id, text: textIn(change.value(id)) ?? '' })),
    };
  });
}

export const compileLog = ({ file }: LogAction): Step =>
  task((environment) => ({ kind: 'log', file, fields: fieldTexts('changed', environment) }));

function jsonValue(value: Value, field: Field, { locale }: ChangeEnvironment): string | number | null {
  if (!value) return null;
  if (value.type === 'integer' || value.type === 'real') return value.value;
  return 'value' in value && value.type !== 'selection' ? isoText(value) : formatValue(value, field, locale);
}

function ownBody(id: string, workflow: string, fields: readonly Field[], environment: ChangeEnvironment): string {
  const { change } = environment;
  const values = fields.map((field) => [field.name, jsonValue(change.value(field.id), field, environment)] as const);
  return JSON.stringify({
    id,
    workflow,
    schema: change.schema.name,
    entryId: change.entryId ?? null,
    operation: change.operation,
    user: change.user,
    time: isoText({ type: 'time', value: change.time }),
    values: Object.fromEntries(values),
  });
}

function remedyBody(workflow: string, fields: readonly Field[], change: Change): string {
  const { schema, operation, entryId = null } = change;
  const action = operation === 'set' ? 'update' : operation;
  const about = Object.entries({
    webhook_id: workflow,
    form_name: schema.name,
    entry_id: entryId,
    record_id: entryId,
    action,
    entry_event: action.charAt(0).toUpperCase() + action.slice(1),
  });
  const details = fields.map((it) => [it.name, restJson(labelled(schema, it, change.value(it.id)))] as const);
  return jsonObjectOf([
    ...about.map(([key, value]) => [key, JSON.stringify(value)] as const),
    ['entry_details', jsonObjectOf(details)],
  ]);
}

export function compileWebhook(action: WebhookAction, { origin, scope }: Site): Step {
  const urlParts = splitAtPlaceholders(action.url).map((part, at) => (at % 2 ? compileText(part) : part));

  return task((environment, id) => {
    const { change } = environment;
    const fields = chosenFields(action.fields, change);
    const body = action.remedyBody
      ? remedyBody(origin.name, fields, change)
      : ownBody(id, origin.name, fields, environment);
    const url = urlParts
      .map((part) => (typeof part === 'string' ? part : urlEscaped(part(environment, scope))))
      .join('');
    return { kind: 'webhook', url, headers: action.headers, body };
  });
}
