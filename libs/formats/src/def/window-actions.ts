import type { WindowAction } from '@redress/model';
import { readMapping } from './assignments.js';
import type { Attributes } from './attributes.js';
import { accessOptions, windowModes } from './codes.js';
import { readFieldChanges } from './displays.js';
import { Unrepresentable } from './faults.js';
import { counts, flags, ids, integerIn } from './numbers.js';
import { qualificationIn } from './qualifications.js';
import { fixedName, isSet, setAmong, type ActionReader } from './site.js';
import { known, unpack } from './tokens.js';

// The actions that only active links have.

export const readChangeField: ActionReader<WindowAction> = (action, _site, unused) => {
  if (action.integer('option', counts)) throw new Unrepresentable('a field that is chosen at run time');
  const access = known(accessOptions, action.integer('access-opt', counts) ?? 0, 'access option');
  const menu = action.text('char-menu');
  const changes = action.take('display-prop');
  if (isSet(action, 'display')) unused.push('its changes to the display, which are in the format of release 2');
  return {
    kind: 'changeField',
    field: integerIn(action.required('id'), ids),
    focus: action.integer('focus', flags) === 1,
    ...(access !== 'unchanged' && { access }),
    ...(menu !== '' && { menu: fixedName(menu, 'a menu') }),
    ...(changes ? unpack(changes, readFieldChanges) : { properties: [] }),
  };
};

export const readMacro: ActionReader<WindowAction> = (action) => ({
  kind: 'macro',
  name: action.text('macro-name'),
  text: action.text('macro-text'),
  parameters: action
    .takeAll('macro-parms')
    .map((line) => unpack(line, (tokens) => ({ name: tokens.string(), value: tokens.rest() }))),
});

const windowSettings = {
  'open-msgtext': 'its message for when nothing matches',
  'open-sortord': 'its sort order',
  'open-pollint': 'its polling',
  'open-rptstr': 'its report settings',
};

export const readOpenWindow: ActionReader<WindowAction> = (action, site, unused) => {
  site.servers.assertHere(action.text('open-server'));
  const schema = fixedName(action.text('open-schema'), 'a schema');
  const view = action.text('open-vui');
  const qualification = qualificationIn(action.take('open-query'), 'search');
  unused.push(...setAmong(action, windowSettings));
  return {
    kind: 'openWindow',
    schema,
    ...(view !== '' && { view: fixedName(view, 'a view') }),
    mode: readWindowMode(action),
    ...(qualification && { qualification }),
    inputs: readMapping(action, 'open-input', site, unused),
    outputs: readMapping(action, 'open-output', site, unused),
  };
};

/** The first releases with this action opened only dialogs. A mode that also chooses the panes is retained. */
function readWindowMode(action: Attributes) {
  const attribute = action.peek('open-winmod');
  if (!attribute?.value) return 'dialog';
  const exact = known(windowModes, integerIn(attribute, counts), 'window mode');
  const mode = withoutPanes(exact);
  if (mode === exact) action.markTaken(attribute);
  return mode;
}

export function withoutPanes(mode: keyof typeof windowModes.of) {
  switch (mode) {
    case 'modifyList':
    case 'modifyDetails':
    case 'modifySplit':
      return 'modify';
    case 'displayList':
    case 'displayDetails':
    case 'displaySplit':
      return 'display';
    default:
      return mode;
  }
}

/** A label that only tells the kind of action is retained if it has a value after all. */
function takeMark(action: Attributes, label: string): void {
  const mark = action.peek(label);
  if (mark?.value.trim() === '') action.markTaken(mark);
}

export const readCloseWindow: ActionReader<WindowAction> = (action) => {
  takeMark(action, 'close-wnd');
  return { kind: 'closeWindow', all: action.integer('close-all', flags) === 1 };
};

export const readCommit: ActionReader<WindowAction> = (action) => {
  takeMark(action, 'commit_changes');
  return { kind: 'commit' };
};
