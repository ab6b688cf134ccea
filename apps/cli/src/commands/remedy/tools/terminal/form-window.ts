import { FormRights } from '@redress/access';
import { defaultViewOf, qualificationFromExample, viewNamed } from '@redress/forms';
import {
  character,
  coreFields,
  error,
  isStored,
  quote,
  type Message,
  type Schema,
  type Value,
  type Values,
} from '@redress/model';
import {
  ActiveLinks,
  loadLinks,
  type FieldAdjustment,
  type LinkDefinitions,
  type LinkWindow,
  type MacroRequest,
  type PickList,
  type WindowMode,
  type WindowRequest,
} from '@redress/workflow';
import { isConflict, settleConflict } from './conflicts.js';
import type { Desk } from './desk.js';
import { FormState, type StoredEntry } from './form-state.js';
import { Leaving } from './terminal.js';

export interface Opening {
  readonly schema: Schema;
  readonly mode: Exclude<WindowMode, 'modifyAll'>;
  readonly entryId?: string;
  readonly view?: string;
  readonly values?: Values;
}

/** One form, as its active links see it. */
export class FormWindow implements LinkWindow {
  readonly links: ActiveLinks;
  readonly mode: WindowMode;
  /** It has done its job, or a link has closed it. */
  isOver = false;
  /** A dialog's values as of its last commit. */
  committed: Values | undefined;
  /** The field that a link has last given the focus. */
  focus: number | undefined;
  #hasSubmitted = false;

  private constructor(
    readonly desk: Desk,
    readonly state: FormState,
    readonly view: string | undefined,
    definitions: LinkDefinitions,
  ) {
    const { client, locale, last } = desk;
    const platform = { hardware: process.arch, os: process.platform };
    this.mode = state.mode;
    this.links = new ActiveLinks({
      schema: state.schema,
      definitions,
      window: this,
      server: client.calls,
      locale,
      last,
      platform,
    });
  }

  static async open(desk: Desk, { schema, mode, entryId, view: viewName, values }: Opening): Promise<FormWindow> {
    const { client, locale } = desk;
    const [access, definitions] = await Promise.all([
      client.schemas.access(schema.name),
      loadLinks(client.calls, schema.name),
    ]);
    const view = (viewName === undefined ? undefined : viewNamed(schema, viewName)) ?? defaultViewOf(schema);
    const state = new FormState(new FormRights(access, schema), mode, view?.id, locale);
    const window = new FormWindow(desk, state, view?.name, definitions);

    if (entryId !== undefined) state.stored = await window.#fetch(entryId);
    else if (mode !== 'search') state.takeDefaults((field) => window.links.defaultOf(field));
    if (values) window.setValues(values);
    await window.links.fire('windowOpen');
    if (mode !== 'search') await window.links.fire(entryId === undefined ? 'setDefault' : 'display');
    await window.links.fire('loaded');
    state.isChanged = false;
    return window;
  }

  getValue(fieldId: number): Value {
    return this.state.value(fieldId);
  }

  setValues(values: Values): void {
    for (const [id, value] of values) {
      const field = this.state.schema.find(id);
      if (field) this.state.set(field, value);
    }
  }

  isChanged(): boolean {
    return this.state.isChanged;
  }

  setChanged(changed: boolean): void {
    this.state.isChanged = changed;
  }

  changeField(adjustment: FieldAdjustment): void {
    const { adjustments } = this.state;
    const given = Object.fromEntries(Object.entries(adjustment).filter(([, value]) => value !== undefined));
    adjustments.set(adjustment.field, { ...adjustments.get(adjustment.field), ...given, field: adjustment.field });
    if (adjustment.focus) this.focus = adjustment.field;
  }

  showMessages(messages: readonly Message[]): void {
    this.desk.terminal.tell(messages);
  }

  pick({ choices, more }: PickList): Promise<number | undefined> {
    const question = more ? `Which of these first ${choices.length}?` : 'Which one?';
    return this.desk.terminal.choose(question, choices);
  }

  open(request: WindowRequest): Promise<Values | undefined> {
    return this.desk.open(request);
  }

  close({ all }: { all: boolean }): void {
    if (all) throw new Leaving();
    this.isOver = true;
  }

  openUrl(url: string): Promise<void> {
    return this.desk.terminal.say(`Open this address: ${url}`);
  }

  runMacro(request: MacroRequest): Promise<void> {
    return this.desk.runMacro(request);
  }

  async commit(): Promise<boolean> {
    return (await this.desk.terminal.trying(() => this.#commit())) ?? false;
  }

  async #commit(): Promise<boolean> {
    const { state, links, desk } = this;
    switch (this.mode) {
      case 'dialog':
        this.committed = state.values;
        return true;
      case 'search':
        if (!(await links.fire('query'))) return false;
        await desk.list(state.schema, qualificationFromExample(state.schema, state.examples, desk.locale));
        return (this.isOver = true);
      case 'submit':
        // A link can commit after the submit. Only new values make another entry.
        if (this.#hasSubmitted && !state.isChanged && state.schema.storedFields.length > 0) return true;
        return (await links.fire('submit')) && this.#submit();
      case 'modify':
        return (await links.fire('modify')) && this.#modify();
      default:
        this.showMessages([error('badRequest', 'The entry is only shown. Use "modify" to change it.')]);
        return false;
    }
  }

  async #fetch(entryId: string): Promise<StoredEntry> {
    const request = { schema: this.state.schema.name, entryId, projection: { fields: 'all', keyById: true } } as const;
    const { entry, roles, messages } = await this.desk.client.calls.getEntry(request);
    this.showMessages(messages);
    return { entry, roles };
  }

  async #submit(): Promise<boolean> {
    const { state, desk } = this;
    const schema = state.schema.name;
    const { entryId, messages } = await desk.client.calls.createEntry({ schema, values: state.changes });
    this.isOver = true;
    this.#hasSubmitted = true;
    state.isChanged = false;
    state.edits.set(coreFields.entryId, character(entryId));
    desk.last.id = entryId;
    this.showMessages(messages);
    await desk.terminal.say(entryId ? `Submitted entry ${entryId}.` : `Submitted to ${quote(schema)}.`);
    await this.links.fire('afterSubmit');
    return true;
  }

  async #modify(): Promise<boolean> {
    const { state, desk } = this;
    const { id: entryId = '', version } = state.stored?.entry ?? {};
    if (state.changes.size === 0) {
      await desk.terminal.say('There is nothing to save.');
      return true;
    }
    try {
      const request = { schema: state.schema.name, entryId, version, values: state.changes };
      this.showMessages((await desk.client.calls.setEntry(request)).messages);
    } catch (thrown) {
      if (!isConflict(thrown)) throw thrown;
      return (await settleConflict(state, await this.#fetch(entryId), desk.terminal)) && this.#modify();
    }
    await desk.terminal.say(`Modified entry ${entryId}.`);
    for (const field of state.schema.fields.filter(isStored)) state.edits.delete(field.id);
    state.isChanged = false;
    // The change can have taken the entry out of the user's sight.
    const stored = await this.#fetch(entryId).catch(() => undefined);
    if (stored) state.stored = stored;
    else this.isOver = true;
    await this.links.fire('afterModify');
    return true;
  }
}
