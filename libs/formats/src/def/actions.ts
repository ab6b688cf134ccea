import type { Action, MessageAction, UnsupportedAction } from '@redress/model';
import { pushFieldsIn, setFieldsIn } from './assignments.js';
import type { Attributes } from './attributes.js';
import { messageTypes } from './codes.js';
import { Fault, ifRepresentable } from './faults.js';
import { integerIn } from './numbers.js';
import { known } from './tokens.js';

interface ActionKind {
  readonly description: string;
  /** Actions have no type code: their labels tell what they are. */
  readonly labels: RegExp;
  readonly afterCommit?: true;
  /** Unset for the kinds that cannot run here. */
  readonly read?: (action: Attributes, schemas: ReadonlySet<string>) => Action;
}

const actionKinds: readonly ActionKind[] = [
  { description: 'message', labels: /^message-/, read: readMessage },
  {
    description: 'set fields',
    labels: /^set-field$/,
    read: (action, schemas) => setFieldsIn(action.takeAll('set-field'), schemas),
  },
  {
    description: 'push fields',
    labels: /^push-field$/,
    read: (action, schemas) => pushFieldsIn(action.takeAll('push-field'), schemas),
  },
  { description: 'notify', labels: /^notify-/, afterCommit: true },
  { description: 'process', labels: /^command$/, afterCommit: true },
  { description: 'log', labels: /^log-file$/, afterCommit: true },
  { description: 'SQL', labels: /^direct-sql$/ },
  { description: 'goto', labels: /^goto action$/ },
  { description: 'call guide', labels: /^call[- ]/ },
  { description: 'exit guide', labels: /^exit guide$/ },
  { description: 'go to guide label', labels: /^goto guide$/ },
  { description: 'service', labels: /^(service|svc)-/ },
];

/** `schemas` are those that the workflow runs on. */
export function readAction(action: Attributes, schemas: ReadonlySet<string>): Action {
  const { labels } = action;
  const unsupported = (description: string, afterCommit = false): UnsupportedAction => ({
    kind: 'unsupported',
    description,
    afterCommit,
    source: action.source,
  });
  if (labels.some((label) => label.startsWith('encrypt-'))) return unsupported('encrypted');

  const [kind, other] = actionKinds.filter((candidate) => labels.some((label) => candidate.labels.test(label)));
  if (!kind) return unsupported('unknown');
  if (other) throw new Fault(action.line, `One block holds two actions: ${kind.description} and ${other.description}.`);

  const { read, description, afterCommit } = kind;
  if (!read) return unsupported(description, afterCommit);
  return ifRepresentable(
    () => read(action, schemas),
    (what) => unsupported(`${description} with ${what}`),
  );
}

function readMessage(action: Attributes): MessageAction {
  return {
    kind: 'message',
    type: known(messageTypes, integerIn(action.required('message-type')), 'type'),
    number: integerIn(action.required('message-num')),
    text: action.text('message-text'),
  };
}
