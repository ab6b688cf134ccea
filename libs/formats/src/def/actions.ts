import type { Action, UnsupportedAction } from '@redress/model';
import { pushFieldsIn, setFieldsIn } from './assignments.js';
import type { Attributes } from './attributes.js';
import { Fault, ifRepresentable } from './faults.js';
import {
  readCallGuide,
  readComputedGoto,
  readExitGuide,
  readGoto,
  readGotoLabel,
  readService,
} from './flow-actions.js';
import { readDirectSql, readLog, readMessage, readNotify, readRunProcess, readWebhook } from './outward-actions.js';
import type { ActionReader, Site } from './site.js';
import { readChangeField, readCloseWindow, readCommit, readMacro, readOpenWindow } from './window-actions.js';

interface ActionKind {
  readonly description: string;
  /** Actions have no type code: their labels tell what they are. */
  readonly labels: RegExp;
  /** Unset for the kinds that cannot run here. */
  readonly read?: ActionReader<Action>;
}

const actionKinds: readonly ActionKind[] = [
  { description: 'message', labels: /^message-/, read: readMessage },
  {
    description: 'set fields',
    labels: /^set-field$/,
    read: (action, site) => setFieldsIn(action.takeAll('set-field'), site),
  },
  {
    description: 'push fields',
    labels: /^push-field$/,
    read: (action, site) => pushFieldsIn(action.takeAll('push-field'), site),
  },
  { description: 'notify', labels: /^notify-/, read: readNotify },
  { description: 'process', labels: /^command$/, read: readRunProcess },
  { description: 'log', labels: /^log-file$/, read: readLog },
  { description: 'SQL', labels: /^direct-sql$/, read: readDirectSql },
  { description: 'goto', labels: /^goto action$/, read: readGoto },
  { description: 'goto', labels: /^redress-goto$/, read: readComputedGoto },
  { description: 'webhook', labels: /^redress-webhook$/, read: readWebhook },
  { description: 'call guide', labels: /^call[- ]/, read: readCallGuide },
  { description: 'exit guide', labels: /^exit guide$/, read: readExitGuide },
  { description: 'go to guide label', labels: /^goto guide$/, read: readGotoLabel },
  { description: 'service', labels: /^(service|svc)-/, read: readService },
  { description: 'change field', labels: /^(id|focus|access-opt)$/, read: readChangeField },
  { description: 'macro', labels: /^macro-/, read: readMacro },
  { description: 'open window', labels: /^open-/, read: readOpenWindow },
  { description: 'close window', labels: /^close-(wnd|all)$/, read: readCloseWindow },
  { description: 'commit', labels: /^commit_changes$/, read: readCommit },
  { description: 'DDE', labels: /^dde-/ },
  { description: 'OLE', labels: /^auto-/ },
  { description: 'wait', labels: /^wait$/ },
];

/** The kind of action that a label gives away, if any. */
export const kindShownBy = (label: string): string | undefined =>
  label.startsWith('encrypt-') ? 'encrypted' : actionKinds.find(({ labels }) => labels.test(label))?.description;

export interface ReadAction {
  readonly action: Action;
  /** What will not work, as the rest of a sentence that starts with the action's number. */
  readonly omission?: string;
}

export function readAction(attributes: Attributes, site: Site): ReadAction {
  const { labels } = attributes;
  const unsupported = (description: string): ReadAction => {
    const action: UnsupportedAction = { kind: 'unsupported', description, source: attributes.source };
    return { action, omission: `(${description}) cannot run here: reaching it is an error.` };
  };
  if (labels.some((label) => label.startsWith('encrypt-'))) return unsupported('encrypted');

  const [kind, other] = actionKinds.filter((candidate) => labels.some((label) => candidate.labels.test(label)));
  if (!kind) return unsupported('unknown');
  if (other) {
    throw new Fault(attributes.line, `One block holds two actions: ${kind.description} and ${other.description}.`);
  }

  const { read, description } = kind;
  if (!read) return unsupported(description);
  return ifRepresentable(
    (): ReadAction => {
      const unused: string[] = [];
      const action = read(attributes, site, unused);
      return unused.length === 0
        ? { action }
        : { action, omission: `(${description}) runs without ${all.format(unused)}.` };
    },
    (what) => unsupported(`${description} with ${what}`),
  );
}

const all = new Intl.ListFormat('en-GB');
