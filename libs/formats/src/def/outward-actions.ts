import type {
  DirectSqlAction,
  FieldChoice,
  LogAction,
  MessageAction,
  NotifyAction,
  RunProcessAction,
  WebhookAction,
} from '@redress/model';
import type { Attributes } from './attributes.js';
import { messageTypes, notifyMechanisms } from './codes.js';
import { flags, ids, integerIn, integersIn } from './numbers.js';
import { setAmong, type ActionReader } from './site.js';
import { known, unpack } from './tokens.js';

// The actions that tell a user or another system of something.

export const readMessage: ActionReader<MessageAction> = (action) => ({
  kind: 'message',
  type: known(messageTypes, integerIn(action.required('message-type')), 'type'),
  number: integerIn(action.required('message-num')),
  text: action.text('message-text'),
});

export const readRunProcess: ActionReader<RunProcessAction> = (action) => ({
  kind: 'runProcess',
  command: action.text('command'),
});

export const readLog: ActionReader<LogAction> = (action) => ({ kind: 'log', file: action.text('log-file') });

export const readDirectSql: ActionReader<DirectSqlAction> = (action, { servers }) =>
  unpack(action.required('direct-sql'), (tokens) => {
    servers.assertHere(tokens.string());
    return { kind: 'directSql', sql: tokens.string() };
  });

export const readWebhook: ActionReader<WebhookAction> = (action) => ({
  kind: 'webhook',
  url: action.text('redress-webhook'),
  headers: action
    .takeAll('redress-header')
    .map((line) => unpack(line, (tokens) => ({ name: tokens.string(), value: tokens.string() }))),
  fields: readFieldChoice(action, 'redress-fields'),
  ...(action.integer('redress-remedy-body', flags) === 1 && { remedyBody: true }),
});

const mailSettings = {
  'notify-from': 'its sender',
  'notify-reply': 'its reply address',
  'notify-cc': 'its Cc recipients',
  'notify-bcc': 'its Bcc recipients',
  'notify-org': 'its organisation',
  'notify-mlbox': 'its mailbox',
  'notify-hdrtm': 'its header template',
  'notify-cnttm': 'its content template',
  'notify-ftrtm': 'its footer template',
  'notify-behvr': 'its choice of how many messages to send',
  'notify-perm': 'its choice of whose permissions count',
};

export const readNotify: ActionReader<NotifyAction> = (action, _site, unused) => {
  const code = action.peek('notify-mech');
  if (!code) throw action.lacks('notify-mech');
  const mechanism = known(notifyMechanisms, integerIn(code), 'mechanism');
  // The model has no such mechanism, but a notification without recipients is not sent either.
  const isMute = mechanism === 'none';
  if (isMute) unused.push('sending anything, since its mechanism is none');
  else action.markTaken(code);
  unused.push(...setAmong(action, mailSettings));

  const fallback = action.knownCode('redress-mech', notifyMechanisms);
  const chosen = mechanism === 'fromField' ? fallback : mechanism;
  return {
    kind: 'notify',
    recipients: isMute ? '' : action.text('notify-user'),
    mechanism: chosen === 'notifier' || chosen === 'email' ? chosen : 'default',
    ...(mechanism === 'fromField' && { mechanismField: integerIn(action.required('notify-xref'), ids) }),
    priority: action.integer('notify-pri') ?? 0,
    subject: action.text('notify-subj'),
    text: action.text('notify-text'),
    fields: readFieldChoice(action, 'notify-field'),
  };
};

function readFieldChoice(action: Attributes, label: string): FieldChoice {
  const lines = action.takeAll(label);
  const mark = lines[0]?.value.trim();
  if (mark === '*') return 'all';
  return mark === '@' ? 'changed' : lines.flatMap((line) => integersIn(line, ids));
}
