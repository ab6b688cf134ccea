import { quote, refusal, type Field, type Values } from '@redress/model';
import { details, table, valueText } from '../../../output/layout.js';
import type { Desk } from './desk.js';
import { askField, giveField, promptHint } from './field-prompts.js';
import { formLines, itemsOf, type FormItem } from './form-lines.js';
import { FormWindow, type Opening } from './form-window.js';
import { chosenFrom } from './terminal.js';

const help = [
  ['NUMBER or NAME', 'change a field, press a button, or list a table'],
  ['NAME=VALUE', 'give a field its value at once'],
  ['fill', 'be asked for each field in turn'],
  ['show', 'show the form again. * marks a required field, and (brackets) one that you cannot change'],
  ['save', 'submit, modify or search, as the form is meant to'],
  ['cancel', 'leave the form'],
] as const;

const verbs = { submit: 'submit', modify: 'modify', display: 'view', search: 'example', dialog: 'dialog' };
const mostTableRows = 100;

/** The commands of one open form. */
class FormDialogue {
  /** As they were last shown, so that a number means what the user has seen. */
  #shown: readonly FormItem[] = [];

  constructor(
    private readonly window: FormWindow,
    private readonly prompt: string,
  ) {}

  get #items(): FormItem[] {
    return itemsOf(this.window.state, this.window.links.buttons);
  }

  async show(): Promise<void> {
    const { state, links, desk } = this.window;
    this.#shown = this.#items;
    await desk.terminal.print(formLines(state, links.buttons));
  }

  /** Links can show and hide fields on the way, so the next one is found anew each time. */
  async fill(): Promise<void> {
    const { window } = this;
    const asked = new Set<Field>();
    const fields = () => this.#items.flatMap((item) => (item.kind === 'field' ? [item.field] : []));
    window.desk.terminal.hint(promptHint);
    while (!window.isOver) {
      const field = fields().find((it) => !asked.has(it) && window.state.canEdit(it));
      if (!field || !(await askField(window, field))) return this.show();
      asked.add(field);
    }
  }

  async converse(): Promise<void> {
    const { window } = this;
    const { terminal } = window.desk;
    if (!window.isOver) terminal.hint('Choose a number, or type NAME=VALUE, fill, show, save, cancel or help.');
    while (!window.isOver) {
      const line = (await terminal.ask(`${this.prompt}> `)).trim();
      await terminal.trying(() => this.#obey(line));
      await this.#followFocus();
    }
  }

  /** A script could not know that it is about to be asked. */
  async #followFocus(): Promise<void> {
    const { window } = this;
    const item = this.#items.find((it) => it.kind === 'field' && it.field.id === window.focus);
    window.focus = undefined;
    if (item?.kind !== 'field' || window.isOver || window.desk.terminal.isScript) return;
    if (window.state.canEdit(item.field)) await askField(window, item.field);
  }

  async #obey(line: string): Promise<void> {
    const { window } = this;
    switch (line.toLowerCase()) {
      case '':
        return;
      case 'help':
      case '?':
        return window.desk.terminal.print(details(help));
      case 'show':
        return this.show();
      case 'fill':
        return this.fill();
      case 'save':
        if (await window.commit()) window.isOver = true;
        return;
      case 'cancel':
        window.isOver = !window.isChanged() || (await this.#mayDiscard());
        return;
    }
    const sign = line.indexOf('=');
    const item = this.#find(sign < 0 ? line : line.slice(0, sign).trim());
    if (item.kind !== 'field' && sign < 0) return this.#press(item);
    if (item.kind !== 'field' || !window.state.canEdit(item.field))
      throw refusal('badRequest', `You cannot change ${quote(item.label)} here.`);
    await (sign < 0 ? askField(window, item.field) : giveField(window, item.field, line.slice(sign + 1).trim()));
  }

  async #mayDiscard(): Promise<boolean> {
    const { terminal } = this.window.desk;
    return terminal.isScript || /^y/i.test(await terminal.ask('Discard the changes? (y/N) '));
  }

  #find(name: string): FormItem {
    const namesOf = (item: FormItem) => [item.label, item.kind === 'link' ? item.name : item.field.name];
    const keyOf = (item?: FormItem) => (item?.kind === 'link' ? item.name : item?.field.id);
    const items = this.#items;
    const key = keyOf(chosenFrom(/^\d+$/.test(name) ? this.#shown : items, name, namesOf));
    const item = items.find((it) => keyOf(it) === key);
    if (!item) throw refusal('badRequest', `The form shows no ${quote(name)}. Type "show" or "help".`);
    return item;
  }

  async #press(item: FormItem): Promise<void> {
    const { window } = this;
    if (item.kind === 'table') return this.#list(item.field, item.columns);
    if (item.kind !== 'link' && !window.state.isEnabled(item.field))
      throw refusal('badRequest', `${quote(item.label)} is turned off.`);
    const form = () => formLines(window.state, window.links.buttons).join('\n');
    const before = form();
    await window.links.fire('button', item.kind === 'link' ? { link: item.name } : { field: item.field.id });
    if (!window.isOver && form() !== before) await this.show();
  }

  async #list({ type }: Field, columns: readonly Field[]): Promise<void> {
    const { state, links, desk } = this.window;
    const source = type.kind === 'layout' ? type.table : undefined;
    if (!source) return desk.terminal.say('The table lists no schema.');
    const fields = columns.map((column) => (column.type.kind === 'layout' ? (column.type.column?.field ?? 0) : 0));
    const { entries, messages, nextPageToken } = await desk.client.calls.listEntries({
      schema: source.schema,
      qualification: source.qualification && links.withWindowValues(source.qualification),
      sort: [],
      projection: { fields, keyById: true },
      pageSize: Math.min(source.maxRows || mostTableRows, mostTableRows),
    });
    desk.terminal.tell(messages);
    const rows = entries.map(({ id, values }) => [
      id,
      ...fields.map((it) => valueText(values.get(String(it)) ?? null)),
    ]);
    await desk.terminal.print(table(['Id', ...columns.map((column) => state.label(column))], rows));
    if (rows.length === 0 || nextPageToken)
      await desk.terminal.say(nextPageToken ? 'There are more.' : 'No entry matches.');
  }
}

/** Opens a form, and returns once it is left: for a dialog, with its values if it was committed. */
export async function workOn(desk: Desk, opening: Opening): Promise<Values | undefined> {
  const { schema, mode } = opening;
  const window = await FormWindow.open(desk, opening);
  const entryId = window.state.stored?.entry.id;
  const dialogue = new FormDialogue(window, [schema.name, verbs[mode], entryId].filter(Boolean).join(' '));
  window.focus = undefined;

  if (!window.isOver) await (mode === 'submit' ? dialogue.fill() : dialogue.show());
  if (mode !== 'display') await dialogue.converse();
  if (entryId !== undefined) await window.links.fire('undisplay');
  await window.links.fire('windowClose');
  return window.committed;
}
