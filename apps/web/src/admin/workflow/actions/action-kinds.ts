import { firstWorkflowMessage, type Action, type AsWritten, type Schema, type WorkflowKind } from '@redress/model';
import { isAllowedIn } from '@redress/workflow';
import { blankAssignment } from '../inputs/assignment-list.js';

export type WrittenAction = Action<AsWritten>;
export type ActionOf<Kind> = Extract<WrittenAction, { kind: Kind }>;

/** The workflow that an action is in, and its first schema. */
export interface Place {
  readonly kind: WorkflowKind;
  readonly schema: Schema;
}

export interface ActionProps<Kind extends WrittenAction['kind']> {
  readonly action: ActionOf<Kind>;
  readonly onChange: (action: WrittenAction) => void;
  readonly place: Place;
}

/** Each action as it is when it has just been added. */
const offers: readonly { readonly group: string; readonly blanks: readonly WrittenAction[] }[] = [
  {
    group: 'This entry',
    blanks: [
      { kind: 'setFields', assignments: [blankAssignment] },
      { kind: 'message', type: 'note', number: firstWorkflowMessage, text: '' },
      { kind: 'changeField', field: '', focus: false, properties: [] },
    ],
  },
  {
    group: 'Other entries',
    blanks: [
      { kind: 'pushFields', schema: '', noMatch: 'create', matches: 'first', assignments: [blankAssignment] },
      { kind: 'service', schema: '', inputs: [], outputs: [] },
    ],
  },
  {
    group: 'Windows',
    blanks: [
      { kind: 'openWindow', schema: '', mode: 'dialog', inputs: [], outputs: [] },
      { kind: 'commit' },
      { kind: 'closeWindow', all: false },
      { kind: 'macro', name: '', text: '', parameters: [] },
    ],
  },
  {
    group: 'Outside',
    blanks: [
      { kind: 'notify', recipients: '', mechanism: 'default', priority: 0, subject: '', text: '', fields: [] },
      { kind: 'webhook', url: '', headers: [], fields: 'changed' },
      { kind: 'runProcess', command: '' },
      { kind: 'directSql', sql: '' },
      { kind: 'log', file: '' },
    ],
  },
  {
    group: 'Flow',
    blanks: [
      { kind: 'callGuide', guide: '' },
      { kind: 'exitGuide', all: false },
      { kind: 'gotoLabel', label: '' },
      { kind: 'goto', order: '' },
    ],
  },
];

const forAdministrators: readonly WrittenAction['kind'][] = ['webhook', 'directSql'];

export const offersFor = (kind: WorkflowKind, administrator: boolean) =>
  offers
    .map(({ group, blanks }) => ({
      group,
      blanks: blanks.filter(
        (blank) => isAllowedIn(kind, blank.kind) && (administrator || !forAdministrators.includes(blank.kind)),
      ),
    }))
    .filter(({ blanks }) => blanks.length > 0);
