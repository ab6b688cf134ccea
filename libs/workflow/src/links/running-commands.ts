import { compileText, formatValue } from '@redress/language';
import {
  character,
  integer,
  isPassword,
  linkEvents,
  quote,
  Refusal,
  refusal,
  valueTypeOf,
  windowKeywords,
  type Field,
  type LinkCommandResult,
  type ProcessValue,
  type Value,
} from '@redress/model';
import { WorkflowRefusal } from '../blame.js';
import { compileComputed } from '../commands/computed-commands.js';
import { givesValue, linkCommandOf, type LinkCommand, type WindowCommand } from './link-commands.js';
import { answered, type LinkStep } from './link-step.js';
import { commandsIn, fieldsOfCommand, type CommandNode } from './server-commands.js';
import { assertUrlIsFixed, filledUrl } from './urls.js';
import type { WindowEnvironment } from './window-environment.js';

/** Refuses a command that a window cannot carry out where it stands. */
export function assertRunnable(command: LinkCommand, use: 'action' | 'value'): void {
  if (command.kind === 'server') return;
  if (command.kind === 'unsupported')
    throw refusal('unsupported', `Redress does not have the command ${quote(command.name)}.`);
  if (givesValue(command) !== (use === 'value')) {
    const name = command.kind === 'url' ? 'A URL' : command.kind === 'window' ? command.name : command.special.name;
    const fault = use === 'value' ? 'gives no value' : 'only gives a value, for an assignment';
    throw refusal('badDefinition', `${name} ${fault}.`);
  }
  if (command.kind === 'url') assertUrlIsFixed(command.url);
}

/** Has the server run a command or a statement of the action at hand. It is sent where that stands, never its text. */
export async function runOnServer(
  step: LinkStep,
  node: CommandNode,
  environment: WindowEnvironment,
): Promise<LinkCommandResult> {
  const asText = (value: Value, field?: Field) => formatValue(value, field, environment.locale);
  const values = fieldsOfCommand(node)
    .flatMap((id) => environment.schema.find(id) ?? [])
    .filter((field) => valueTypeOf(field) && !isPassword(field))
    .map((field) => {
      const value = environment.field(field.id);
      return [`${field.id}`, value?.type === 'diary' ? character(asText(value, field)) : value] as const;
    });
  const request = {
    link: step.link.name,
    schema: step.schema.name,
    ...step.position,
    value: commandsIn(step.action).findIndex((it) => it.node === node),
    values: new Map(values),
    keywords: Object.fromEntries(windowKeywords.map((keyword) => [keyword, asText(environment.keyword(keyword))])),
  };
  try {
    return await answered(step, step.server.runLinkCommand(request));
  } catch (thrown) {
    // The server has named the link.
    throw thrown instanceof Refusal ? new WorkflowRefusal(thrown.messages) : thrown;
  }
}

/** A run-process action. */
export async function runCommand(step: LinkStep, text: string): Promise<void> {
  const { action, environment, window } = step;
  const command = linkCommandOf(text);
  assertRunnable(command, 'action');
  if (command.kind === 'url')
    await window.openUrl(filledUrl(command.url, environment.scope, environment), command.target);
  else if (command.kind === 'window') await inWindow(step, command, environment);
  else if (action.kind === 'runProcess') await runOnServer(step, action, environment);
}

/** A process value in an assignment. */
export async function commandValue(step: LinkStep, node: ProcessValue, environment: WindowEnvironment): Promise<Value> {
  const command = linkCommandOf(node.command);
  assertRunnable(command, 'value');
  if (command.kind === 'window') return inWindow(step, command, environment);
  if (command.kind !== 'computed') return (await runOnServer(step, node, environment)).rows[0]?.values[0] ?? null;
  if (command.special.kind !== 'guid') await step.reached.loadCalendars();
  return compileComputed(command.special, environment.scope)(environment);
}

async function inWindow(step: LinkStep, command: WindowCommand, environment: WindowEnvironment): Promise<Value> {
  const { window, schema } = step;
  const [first = '', second] = command.words.map((word) => compileText(word)(environment, environment.scope));
  const needs = (what: string) => refusal('badDefinition', `${command.name} needs ${what}, not ${quote(first)}.`);

  switch (command.does) {
    case 'isChanged':
      return integer(Number(window.isChanged()));
    case 'label':
      return character(labelOf(step, schema.field(first)));
    case 'setChanged':
      if (first !== '0' && first !== '1') throw needs('0 or 1');
      window.setChanged(first === '1');
      break;
    case 'apply':
      await step.commit();
      break;
    case 'exit':
      await step.causing(() => window.close({ all: true }));
      break;
    case 'refreshTable':
    case 'clearTable':
      await step.changeField({
        field: schema.field(first).id,
        table: command.does === 'clearTable' ? 'clear' : 'refresh',
      });
      break;
    case 'fire': {
      const event = linkEvents.find((name, bit) => first === name || first === String(2 ** bit));
      if (!event) throw needs('the name or the number of one event');
      await step.fire(event, second === undefined ? undefined : schema.field(second).id);
    }
  }
  return null;
}

function labelOf({ schema, window, labels }: LinkStep, { id, name, displays }: Field): string {
  const view = schema.definition.views.find((it) => it.name === window.view);
  const display = displays.find(({ viewId }) => viewId === view?.id) ?? displays[0];
  return labels.get(id) ?? display?.label ?? name;
}
