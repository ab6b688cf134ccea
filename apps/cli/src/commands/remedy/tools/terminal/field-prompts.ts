import { basename } from 'node:path';
import { choiceLabelsOf } from '@redress/forms';
import { choicesOf, textIn, type Field, type MenuItem } from '@redress/model';
import { bytesOf } from '../../../input/files.js';
import { safeLines } from '../../../output/safe-text.js';
import { isMasked, isRequired, shownText } from './form-lines.js';
import type { FormWindow } from './form-window.js';
import { numbered } from './terminal.js';

interface Offer {
  readonly label: string;
  readonly text: string;
}

/** A longer menu is listed only when asked for. */
const longestOffered = 25;

export const promptHint =
  'Enter keeps a value, - empties it, ? explains the field, and . stops asking. \\ at the end goes on to the next line.';

const menuOf = ({ state }: FormWindow, { id, type }: Field) =>
  state.adjustments.get(id)?.menu ?? (type.kind === 'character' ? type.menu : undefined);

const flattened = (items: readonly MenuItem[], above = ''): Offer[] =>
  items.flatMap((item) =>
    item.kind === 'value'
      ? [{ label: above + item.label, text: item.value }]
      : flattened(item.items, `${above}${item.label} > `),
  );

async function offersFor(window: FormWindow, field: Field): Promise<Offer[]> {
  const { state, desk } = window;
  const name = menuOf(window, field);
  if (!name) {
    const shown = choiceLabelsOf(field, state.viewId);
    return choicesOf(field).map(({ label }, at) => ({ label: shown[at]?.label ?? label, text: label }));
  }
  await window.links.fire('menuOpen', { field: field.id });
  const filled = [...state.values].filter(
    ([id, value]) => value && 'value' in value && !isMasked(state, state.schema.field(id)),
  );
  const request = {
    name,
    schema: state.schema.name,
    values: new Map(filled.map(([id, value]) => [String(id), value])),
  };
  const menu = await desk.terminal.trying(() => desk.client.calls.expandMenu(request));
  return flattened(menu?.items ?? []);
}

async function put(window: FormWindow, field: Field, text: string, isChosen: boolean): Promise<void> {
  const { state, desk, links } = window;
  if (field.type.kind === 'attachment' && state.mode !== 'search' && text !== '')
    state.set(
      field,
      await desk.client.attachments.upload({ name: basename(text), content: bytesOf(text === '-' ? './-' : text) }),
    );
  else state.type(field, text);
  if (isChosen) await links.fire('menuChoice', { field: field.id });
  await links.fire('return', { field: field.id });
}

async function focusedOn<Result>({ links }: FormWindow, { id }: Field, work: () => Promise<Result>): Promise<Result> {
  await links.fire('gainFocus', { field: id });
  const result = await work();
  await links.fire('loseFocus', { field: id });
  return result;
}

/** As `NAME=VALUE` does: the text is the value, and never the number of a choice. */
export const giveField = (window: FormWindow, field: Field, text: string): Promise<void> =>
  focusedOn(window, field, () =>
    put(window, field, text, field.type.kind === 'selection' || Boolean(menuOf(window, field))),
  );

function appended({ state }: FormWindow, field: Field, text: string): string {
  const appends = field.type.kind === 'character' && field.type.menuStyle === 'append';
  const before = appends ? textIn(state.value(field.id)) : undefined;
  return before ? `${before} ${text}` : text;
}

function promptFor({ state }: FormWindow, field: Field): string {
  const [first = '', ...more] = shownText(state, field).split('\n');
  const now = first.length > 40 || more.length > 0 ? `${first.slice(0, 40)}...` : first;
  const kinds: Partial<Record<string, string>> = { diary: ' (new note)', attachment: ' (path of a file)' };
  const kind = state.mode === 'search' ? '' : (kinds[field.type.kind] ?? '');
  return `${state.label(field)}${isRequired(state, field) ? ' *' : ''}${kind}${now && ` [${now}]`}: `;
}

/** Asks until the field has taken an answer. False means that the user wants no further questions. */
export const askField = (window: FormWindow, field: Field): Promise<boolean> =>
  focusedOn(window, field, async () => {
    const { terminal } = window.desk;
    const offers = await offersFor(window, field);
    const list = numbered(offers.map(({ label }) => label));
    if (offers.length > longestOffered) terminal.hint(`It has ${offers.length} choices, which ? lists.`);
    else await terminal.print(list);

    for (;;) {
      const prompt = promptFor(window, field);
      const typed = await (isMasked(window.state, field) ? terminal.askHidden(prompt) : terminal.ask(prompt));
      const answer = typed.trim();
      if (answer === '' || answer === '.') return answer === '';
      if (answer === '?') {
        await terminal.print([...safeLines(field.helpText || 'It has no help text.'), ...list]);
        continue;
      }
      const offer = /^\d+$/.test(answer)
        ? offers[Number(answer) - 1]
        : offers.find(({ label, text }) => [label, text].some((it) => it.toLowerCase() === answer.toLowerCase()));
      const text = offer ? appended(window, field, offer.text) : answer === '-' ? '' : typed.replace(/^\\/, '');
      const isChosen = offer !== undefined || field.type.kind === 'selection';
      if (await terminal.trying(() => put(window, field, text, isChosen).then(() => true))) return true;
    }
  });
