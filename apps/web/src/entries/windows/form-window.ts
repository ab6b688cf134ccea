import { lookOf, type FieldAccess, type Look } from '@redress/forms';
import {
  collecting,
  isPassword,
  isStored,
  valueTypeOf,
  type Field,
  type InputValues,
  type LinkEvent,
  type Message,
  type Schema,
  type Value,
  type Values,
} from '@redress/model';
import {
  ActiveLinks,
  type EventDetails,
  type FieldAdjustment,
  type LastResults,
  type LinkDefinitions,
  type LinkWindow,
  type MacroRequest,
  type PickList,
  type WindowMode,
  type WindowRequest,
} from '@redress/workflow';
import { fittedTo } from '../../fields/typed-text.js';
import { calls } from '../../server/calls.js';
import { locale } from '../../server/locale.js';
import { messagesOf, showMessages } from '../../ui/messages.js';
import { createStore } from '../../ui/store.js';
import { noEdits, valueIn, withEdit, type Edits } from './edits.js';
import { Tables } from './tables.js';

/** What links have made of a field. */
export interface Adjustment {
  readonly access?: FieldAccess;
  readonly hidden?: boolean;
  readonly label?: string;
  readonly menu?: string;
  readonly look?: Look;
}

export interface WindowState extends Edits {
  readonly adjustments: ReadonlyMap<number, Adjustment>;
  /** Why the last thing that the user tried has failed. */
  readonly errors: readonly Message[];
  /** A field that is to get the focus, until it has. */
  readonly focus?: number;
  /** A link has marked the window as changed. */
  readonly marked?: boolean;
  readonly committing?: boolean;
  readonly uploading?: boolean;
}

/** All that links do outside their window. */
export type Desktop = Pick<LinkWindow, 'pick' | 'open' | 'openUrl' | 'runMacro'>;

export interface WindowOptions {
  readonly schema: Schema;
  readonly definitions: LinkDefinitions;
  readonly desktop: Desktop;
  /** Takes the window off the screen. */
  readonly leave: (options: { readonly all: boolean }) => void;
}

/** `$LASTID$` and `$LASTCOUNT$`, for all windows of this tab. */
export const lastResults: LastResults = {};

const intervalSeconds = 60;

/** The state of one form, and its active links. It knows nothing of React. */
export abstract class FormWindow implements LinkWindow {
  abstract readonly mode: WindowMode;
  view: string | undefined;
  readonly schema: Schema;
  readonly links: ActiveLinks;
  readonly tables: Tables;
  readonly state = createStore<WindowState>({ ...noEdits, adjustments: new Map(), errors: [] });
  /** Unless something draws `state.errors`, they are shown in a corner of the page. */
  drawsErrors = false;

  protected readonly ending = new AbortController();
  readonly #uploads = new Set<Promise<boolean>>();
  readonly #firings = new Set<Promise<boolean>>();
  #restored: Values = new Map();
  #isOpening = false;
  #dialogs = 0;
  #focused: number | undefined;
  #blurring: ReturnType<typeof setTimeout> | undefined;
  /** The field that was typed in, until its links on losing the focus have been fired. */
  #unfinished: number | undefined;

  constructor(private readonly options: WindowOptions) {
    const { schema, definitions } = options;
    this.schema = schema;
    this.links = new ActiveLinks({
      schema,
      definitions,
      window: this,
      server: calls,
      locale: locale(),
      last: lastResults,
    });
    this.tables = new Tables(schema, this.links);
  }

  /** What the main button does. False if it has failed, and the user has been told. */
  protected abstract perform(): Promise<boolean>;

  /** Fires the events between `windowOpen` and `loaded`. */
  protected async load(): Promise<void> {}

  protected async unload(): Promise<void> {}

  get isClosed(): boolean {
    return this.ending.signal.aborted;
  }

  /** Call it once the window is on the screen. */
  async start(): Promise<void> {
    const ticks = setInterval(() => void this.fire('interval'), intervalSeconds * 1000);
    this.ending.signal.addEventListener('abort', () => clearInterval(ticks));
    this.#isOpening = true;
    await this.fire('windowOpen');
    await this.load();
    await this.fire('loaded');
    this.#isOpening = false;
  }

  /** Call it once the window has left the screen. */
  async stop(): Promise<void> {
    if (this.isClosed) return;
    this.ending.abort();
    clearTimeout(this.#blurring);
    await this.unload();
    await this.fire('windowClose');
  }

  /** False means that the links were stopped, and the user has been told why. */
  async fire(event: LinkEvent, details?: EventDetails): Promise<boolean> {
    if (event === 'loseFocus' && details?.field === this.#unfinished) this.#unfinished = undefined;
    if (!this.links.listensTo(event, details)) return true;
    if (event === 'button') this.update({ errors: [] });
    const firing = this.attempt(() => this.links.fire(event, details));
    this.#firings.add(firing);
    return firing.finally(() => this.#firings.delete(firing));
  }

  /** The user has changed a field. */
  type(field: Field, value: Value): void {
    const state = this.state.get();
    const errors = state.errors.filter((error) => this.fieldOf(error) !== field);
    if (field.id === this.#focused) this.#unfinished = field.id;
    this.update({ ...withEdit(state, field, value, true), errors });
  }

  /** A commit waits for it, and stops if it fails. */
  awaitUpload(done: Promise<boolean>): void {
    this.#uploads.add(done);
    this.update({ uploading: true });
    void done.then(() => {
      this.#uploads.delete(done);
      this.update({ uploading: this.#uploads.size > 0 });
    });
  }

  /** Tell it which field has the focus, if any. A moment outside, as between an input and its menu, does not count. */
  noteFocus(id: number | undefined): void {
    clearTimeout(this.#blurring);
    this.#blurring = undefined;
    if (this.#dialogs > 0 || id === this.#focused) return;
    if (id === undefined) this.#blurring = setTimeout(() => this.#moveFocus(undefined));
    else this.#moveFocus(id);
  }

  #moveFocus(id: number | undefined): void {
    const from = this.#focused;
    clearTimeout(this.#blurring);
    this.#blurring = undefined;
    this.#focused = id;
    if (from !== undefined) void this.fire('loseFocus', { field: from });
    if (id !== undefined) void this.fire('gainFocus', { field: id });
  }

  focusOn(id: number | undefined): void {
    this.update({ focus: id });
  }

  /** Runs the links on opening a field's menu, and gives the values to expand it with. */
  async openMenu({ id }: Field): Promise<InputValues | undefined> {
    if (!(await this.fire('menuOpen', { field: id }))) return undefined;
    const fields = this.schema.fields.filter((field) => valueTypeOf(field) && !isPassword(field));
    const values = fields.map((field) => [`${field.id}`, this.getValue(field.id)] as const);
    return new Map(values.filter(([, value]) => value && ('value' in value || value.type === 'currency')));
  }

  /** The field of this window that a message is about. */
  fieldOf({ schema = this.schema.name, field }: Message): Field | undefined {
    return field !== undefined && schema === this.schema.name ? this.schema.find(field) : undefined;
  }

  /** Text that does not read as its field's type is null here. */
  getValue(id: number): Value {
    const field = this.schema.find(id);
    if (field?.type.kind === 'layout') return field.type.column ? this.tables.valueOf(field.type.column) : null;
    const value = valueIn(this.state.get(), id);
    return field && value?.type === 'character' ? (fittedTo(value, this.schema, field) ?? null) : value;
  }

  setValues(values: Values): void {
    const settable = [...values].filter(([id]) => !(this.#isOpening && this.#restored.has(id)));
    this.put(new Map(settable), (field) => !this.#isOpening && isStored(field) && field.option !== 'system');
  }

  isChanged(): boolean {
    const { marked = false, uploading = false, typed } = this.state.get();
    return marked || uploading || typed.size > 0;
  }

  setChanged(changed: boolean): void {
    this.update(changed ? { marked: true } : { marked: false, typed: new Set() });
  }

  async changeField({ field: id, focus, table, properties = [], ...given }: FieldAdjustment): Promise<void> {
    const { adjustments } = this.state.get();
    const was = adjustments.get(id);
    const look = lookOf({ properties });
    const adjustment: Adjustment = {
      access: given.access ?? look.access ?? was?.access,
      hidden: given.hidden ?? was?.hidden,
      label: given.label ?? look.buttonText ?? look.trimText ?? look.menuText ?? was?.label,
      menu: given.menu ?? was?.menu,
      look: { ...was?.look, ...look },
    };
    this.update({ adjustments: new Map([...adjustments, [id, adjustment]]), ...(focus && { focus: id }) });
    if (table === 'clear') this.tables.clear(id);
    if (table === 'refresh') await this.tables.refresh(id);
  }

  showMessages(messages: readonly Message[]): void {
    const errors = this.drawsErrors && !this.isClosed ? messages.filter(({ type }) => type === 'error') : [];
    showMessages(messages.filter((message) => !errors.includes(message)));
    if (errors.length > 0) this.update({ errors });
  }

  pick(list: PickList) {
    return this.behindDialog(() => this.options.desktop.pick(list));
  }

  open(request: WindowRequest) {
    return this.behindDialog(() => this.options.desktop.open(request));
  }

  runMacro(macro: MacroRequest) {
    return this.behindDialog(() => this.options.desktop.runMacro(macro));
  }

  openUrl(url: string, target: 'new' | 'current') {
    return this.options.desktop.openUrl(url, target);
  }

  close(options: { readonly all: boolean }): void {
    if (!this.isClosed) this.options.leave(options);
  }

  /**
   * The user has pressed the main button. A second press while the first is under way does nothing. The links that are
   * still at work on what was typed end first, and stop it if they fail.
   */
  async press(): Promise<boolean> {
    if (this.state.get().committing) return false;
    this.update({ committing: true });
    if (this.#blurring !== undefined) this.#moveFocus(undefined);
    // A key saves without taking the focus from its field.
    if (this.#unfinished !== undefined) void this.fire('loseFocus', { field: this.#unfinished });
    if (await this.#allSucceed(this.#firings)) return this.commit();
    this.update({ committing: false });
    return false;
  }

  async commit(): Promise<boolean> {
    this.update({ committing: true, errors: [] });
    try {
      return (await this.#allSucceed(this.#uploads)) && (await this.attempt(() => this.perform()));
    } finally {
      this.update({ committing: false });
    }
  }

  /** Waits also for work that begins meanwhile. Whoever leaves before it ends has given up the commit. */
  async #allSucceed(work: ReadonlySet<Promise<boolean>>): Promise<boolean> {
    const wasClosed = this.isClosed;
    while (work.size > 0) if (!(await Promise.all(work)).every(Boolean)) return false;
    return this.isClosed === wasClosed;
  }

  protected update(changes: Partial<WindowState>): void {
    this.state.set({ ...this.state.get(), ...changes });
  }

  protected put(values: Values, isTyped: (field: Field) => boolean): void {
    let edits: Edits = this.state.get();
    for (const [id, value] of values) {
      const field = this.schema.find(id);
      if (field && valueTypeOf(field)) edits = withEdit(edits, field, value, isTyped(field));
    }
    this.update(edits);
  }

  /** Puts back what was typed before a reload. The links that run as the window opens leave it alone. */
  protected restore(typed: Values): void {
    this.#restored = typed;
    this.put(typed, () => true);
  }

  protected async attempt(work: () => Promise<boolean>): Promise<boolean> {
    try {
      return await work();
    } catch (thrown) {
      this.showMessages(messagesOf(thrown));
      return false;
    }
  }

  /** A dialog takes the focus and gives it back, which must not set off the links that opened it. */
  protected async behindDialog<Answer>(show: () => Answer | Promise<Answer>): Promise<Answer> {
    this.#dialogs++;
    try {
      return await show();
    } finally {
      this.#dialogs--;
    }
  }

  /** The schema's defaults. One that does not fit its field is left for the server to refuse. */
  protected defaults(): Values {
    const fields = this.schema.fields.filter((field) => field.default);
    return new Map(fields.map((field) => [field.id, collecting([], () => this.links.defaultOf(field)) ?? null]));
  }
}
