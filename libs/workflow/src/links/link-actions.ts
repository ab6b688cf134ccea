import { compileText } from '@redress/language';
import {
  isBlank,
  refusal,
  textIn,
  type Assignment,
  type Field,
  type InputValues,
  type PushFieldsAction,
  type Schema,
  type ServiceAction,
  type Values,
  type WindowAction,
} from '@redress/model';
import { compileAssignment, type Assigned } from '../actions/assignments.js';
import { pushOutcome } from '../actions/matches.js';
import { WorkflowRefusal } from '../blame.js';
import { describeAction } from '../explaining.js';
import { compileGoto } from '../flow.js';
import type { Jump } from '../step.js';
import { fetchValues } from './link-fetching.js';
import { findMatches, pickEntry, withWindowValues } from './link-searches.js';
import { answered, type LinkStep } from './link-step.js';
import { runCommand, runOnServer } from './running-commands.js';
import type { WindowEnvironment } from './window-environment.js';

type ActionOf<Kind> = Extract<WindowAction, { kind: Kind }>;

/** Remedy's display property with which a change-field action refreshes a table. */
const refreshProperty = 225;

export async function perform(step: LinkStep): Promise<Jump | undefined> {
  const { action, environment, window } = step;
  const filled = (text: string) => compileText(text)(environment, environment.scope);

  switch (action.kind) {
    case 'goto':
      await fetchValues(step, [action.order], environment);
      return compileGoto(action, environment.scope)(environment);
    case 'callGuide':
      return step.callGuide(action.guide);
    case 'exitGuide':
    case 'gotoLabel':
      return action;
    case 'message': {
      const message = { type: action.type, number: action.number, text: filled(action.text) };
      if (message.type === 'error') throw new WorkflowRefusal([message]);
      await window.showMessages([message]);
      break;
    }
    case 'setFields':
      await setFields(step, action.assignments, environment);
      break;
    case 'pushFields':
      await pushFields(step, action);
      break;
    case 'service':
      await callService(step, action);
      break;
    case 'changeField':
      await changeField(step, action);
      break;
    case 'macro': {
      const parameters = action.parameters.map(({ name, value }) => ({ name, value: filled(value) }));
      await step.causing(() => window.runMacro({ name: action.name, text: action.text, parameters }));
      break;
    }
    case 'openWindow':
      await openWindow(step, action);
      break;
    case 'closeWindow':
      await step.causing(() => window.close({ all: action.all }));
      break;
    case 'commit':
      await step.commit();
      break;
    case 'runProcess':
      await runCommand(step, action.command);
      break;
    case 'directSql':
      await runOnServer(step, action, environment);
      break;
    case 'notify':
    case 'log':
    case 'webhook':
    case 'unsupported':
      throw refusal('unsupported', `It reached an action that Redress cannot run: ${describeAction(action)}.`);
  }
  return undefined;
}

/** Works out assignments to the fields of `target`. None sees the result of another. */
async function evaluate(
  step: LinkStep,
  assignments: readonly Assignment[],
  target: Schema,
  source: WindowEnvironment,
): Promise<Assigned[]> {
  const expressions = assignments.map(({ value }) => value);
  await fetchValues(step, expressions, source);
  return assignments.map((assignment) => compileAssignment(assignment, target, source.scope)(source));
}

const byId = (assigned: readonly Assigned[]): Values => new Map(assigned.map(({ field, value }) => [field.id, value]));

const isDiary = (field: Field) => field.type.kind === 'diary';

/** An empty note adds nothing to a diary. */
const asInput = (assigned: readonly Assigned[]): InputValues =>
  new Map(assigned.flatMap(({ field, value }) => (isDiary(field) && isBlank(value) ? [] : [[`${field.id}`, value]])));

/** A link on several schemas sets the fields that each one has. */
async function setFields(step: LinkStep, assignments: readonly Assignment[], source: WindowEnvironment) {
  const applicable = assignments.filter(({ field }) => step.schema.find(field));
  step.window.setValues(byId(await evaluate(step, applicable, step.schema, source)));
}

async function changeField(step: LinkStep, action: ActionOf<'changeField'>): Promise<void> {
  const { field, focus, access, hidden, label, menu } = action;
  if (!step.schema.find(field)) return;
  const refreshes = action.properties.some(({ id, value }) => id === refreshProperty && value);
  const properties = action.properties.filter(({ id }) => id !== refreshProperty);
  const table = refreshes ? 'refresh' : undefined;
  await step.changeField({ field, focus, access, hidden, label, menu, properties, table });
}

/** Each entry is a call of its own, so those before a refusal stay changed. */
async function pushFields(step: LinkStep, action: PushFieldsAction): Promise<void> {
  const { environment, server, last } = step;
  const { qualification, matches } = action;
  const schema = await environment.reach(action.schema);
  const most = matches === 'error' ? 2 : matches === 'all' || matches === 'pick' ? matches : 1;
  const found = qualification
    ? await findMatches(step, { schema, qualification, fields: [], most }, environment)
    : { entries: [], more: false };

  const outcome = pushOutcome(action, schema, found.entries.length);
  if (outcome === 'nothing') return;
  const targets = matches === 'pick' ? await pickEntry(step, schema, found) : found.entries;
  const values = asInput(await evaluate(step, action.assignments, schema, environment));
  if (outcome === 'create') {
    last.id = (await answered(step, server.createEntry({ schema: schema.name, values }))).entryId;
  } else if (values.size > 0) {
    for (const { id } of targets) await answered(step, server.setEntry({ schema: schema.name, entryId: id, values }));
  }
}

async function callService(step: LinkStep, action: ServiceAction): Promise<void> {
  const { environment, server } = step;
  const schema = await environment.reach(action.schema);
  const entryId = action.entryIdField === undefined ? undefined : textIn(environment.field(action.entryIdField));
  const values = asInput(await evaluate(step, action.inputs, schema, environment));
  const projection = { fields: 'all', keyById: true } as const;
  const request = { schema: schema.name, entryId: entryId || undefined, values, projection };
  const { entry } = await answered(step, server.callService(request));
  const result = environment.on(schema, (id) => entry.values.get(`${id}`));
  await setFields(step, action.outputs, result);
}

async function openWindow(step: LinkStep, action: ActionOf<'openWindow'>): Promise<void> {
  const { environment, window } = step;
  const { view, mode } = action;
  const schema = await environment.reach(action.schema);
  const values = byId(await evaluate(step, action.inputs, schema, environment));
  const qualification = action.qualification && withWindowValues(action.qualification, environment);
  const committed = await step.causing(() => window.open({ schema: schema.name, view, mode, qualification, values }));
  if (mode !== 'dialog' || !committed) return;
  const result = environment.on(schema, (id) => committed.get(id));
  await setFields(step, action.outputs, result);
}
