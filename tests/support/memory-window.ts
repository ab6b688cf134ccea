import { convertForField, formatValue } from '@redress/language';
import { character, Schema } from '@redress/model';
import { ActiveLinks, loadLinks } from '@redress/workflow';

const locale = { zone: 'UTC' };

/** A form without a screen. It notes what links ask of it in `did`, and fires events as a form does. */
export class MemoryWindow {
  mode = 'submit';
  view = 'Main';
  values = new Map();
  messages = [];
  did = [];
  changed = false;
  /** What the user picks, and what they do in a dialog. */
  choose = () => undefined;
  inDialog = async () => {};
  /** Tell of a move of the focus only after the link has ended, as a page that renders later does. */
  focusesLate = false;
  lateEvents = [];

  static async open(client, name, { typed = {}, ...settings } = {}) {
    const window = Object.assign(new MemoryWindow(), { client }, settings);
    const server = client.calls;
    const [{ schema }, { fields }] = await Promise.all([
      server.getSchema({ name }),
      server.listFields({ schema: name }),
    ]);
    window.schema = new Schema(0, schema, fields);
    const definitions = await loadLinks(server, name);
    window.links = new ActiveLinks({ schema: window.schema, definitions, window, server, locale });
    window.type(typed);
    return window;
  }

  type(typed) {
    for (const [name, text] of Object.entries(typed)) {
      const field = this.schema.field(name);
      this.values.set(field.id, convertForField(character(text), this.schema, field, locale));
    }
  }

  shows(name) {
    const field = this.schema.field(name);
    return formatValue(this.getValue(field.id), field, locale);
  }

  get texts() {
    return this.messages.map(({ text }) => text);
  }

  fire = (event, field) => this.links.fire(event, { field: field && this.schema.field(field).id });
  getValue = (id) => this.values.get(id) ?? null;
  setValues = (values) => values.forEach((value, id) => this.values.set(id, value));
  isChanged = () => this.changed;
  setChanged = (changed) => void (this.changed = changed);
  showMessages = (messages) => void this.messages.push(...messages);
  openUrl = (url, target) => void this.did.push({ url, target });
  runMacro = (macro) => void this.did.push({ macro });

  pick(list) {
    this.did.push({ pick: list });
    return this.choose(list);
  }

  async changeField(adjustment) {
    this.did.push(adjustment);
    if (!adjustment.focus || adjustment.field === this.focus) return;
    const [from, to] = [this.focus, adjustment.field];
    this.focus = to;
    const tell = () => Promise.all([this.fire('loseFocus', from), this.fire('gainFocus', to)]);
    if (this.focusesLate) this.lateEvents.push(tell);
    else await tell();
  }

  async open(request) {
    this.did.push({ open: request });
    if (request.mode !== 'dialog') return undefined;
    const dialog = await MemoryWindow.open(this.client, request.schema, { mode: 'dialog' });
    dialog.setValues(request.values);
    await dialog.fire('windowOpen');
    await this.inDialog(dialog);
    return dialog.committed;
  }

  async close(options) {
    await this.fire('windowClose');
    this.did.push({ close: options });
  }

  async commit() {
    if (this.mode === 'dialog') return Boolean((this.committed = new Map(this.values)));
    if (!(await this.fire('submit'))) return false;
    const values = new Map([...this.values].map(([id, value]) => [`${id}`, value]));
    this.links.last.id = (await this.client.calls.createEntry({ schema: this.schema.name, values })).entryId;
    await this.fire('afterSubmit');
    return true;
  }
}
