import { excerpt } from '@redress/model';
import { decodeText, oneLine } from './character-sets.js';
import type { Header } from './headers.js';
import type { Part } from './parts.js';
import type { Automatic } from './plain-message.js';

const listHeaders = ['List-Id', 'List-Unsubscribe', 'List-Post', 'List-Help'];
const responderHeaders = [
  'X-Autoreply',
  'X-Autorespond',
  'X-Autoresponder',
  'X-Autoreply-From',
  'X-MS-Exchange-Inbox-Rules-Loop',
];
const absenceSubject =
  /^(auto(matic|mated)?[ -]?(reply|response)|out of (the )?office( auto-?reply)?|automatische antwort|abwesenheitsnotiz|réponse automatique|respuesta automática|risposta automatica|resposta automática|automatisch antwoord|autosvar|automatiskt svar|odpowiedź automatyczna|автоматический ответ|自动回复|自動応答) ?[:：]/iu;

/** `sender` is that of the envelope. `root` is undefined if the body could not be read. */
export function automaticOf(header: Header, sender: string | undefined, root: Part | undefined): Automatic | undefined {
  const keyword = (name: string) => /^[\w-]*/.exec(header.text(name))?.[0].toLowerCase() ?? '';
  const present = (names: readonly string[]) => names.find((name) => header.has(name.toLowerCase()));
  const marked = (kind: Automatic['kind'], sign: string): Automatic => ({
    kind,
    reason: `It has the header ${excerpt(sign)}.`,
  });
  const [from = ''] = header.people('from').map(({ address }) => address.toLowerCase());
  const submitted = keyword('auto-submitted');
  const precedence = keyword('precedence') || keyword('x-precedence');

  const report =
    keyword('content-type') === 'multipart' ? header.parameter('content-type', 'report-type').toLowerCase() : '';
  if (report.endsWith('delivery-status'))
    return { kind: 'bounce', reason: `It is a delivery report${failureIn(root)}.` };
  if (report !== '') return { kind: 'reply', reason: `It is a report of the kind ${excerpt(report)}.` };
  if (header.has('x-failed-recipients')) {
    return { kind: 'bounce', reason: `It says that mail to ${excerpt(header.text('x-failed-recipients'))} failed.` };
  }
  if (header.has('x-ms-exchange-message-is-ndr')) return marked('bounce', 'X-MS-Exchange-Message-Is-Ndr');
  if (/^mailer-daemon(@|$)/.test(from)) return { kind: 'bounce', reason: 'It is from a mail server (MAILER-DAEMON).' };

  if (submitted === 'auto-replied') return marked('reply', 'Auto-Submitted: auto-replied');
  if (precedence === 'auto_reply') return marked('reply', 'Precedence: auto_reply');
  const responder = present(responderHeaders);
  if (responder) return marked('reply', responder);
  if (absenceSubject.test(header.text('subject')))
    return { kind: 'reply', reason: 'Its subject is that of an automatic reply.' };
  if (header.has('x-ms-exchange-generated-message-source'))
    return marked('reply', 'X-MS-Exchange-Generated-Message-Source');

  if (sender === '' || /^<\s*>$/.test(header.text('return-path'))) {
    return { kind: 'bounce', reason: 'It has the null sender, as bounces do.' };
  }
  if (submitted !== '' && submitted !== 'no') return marked('generated', `Auto-Submitted: ${submitted}`);
  if (['bulk', 'junk', 'list'].includes(precedence)) return marked('generated', `Precedence: ${precedence}`);
  const list = present(listHeaders);
  if (list) return marked('generated', list);
  // Its other values only turn off receipts, and people's own mail has them.
  const suppressed = /\b(All|AutoReply|OOF)\b/i.exec(header.text('x-auto-response-suppress'))?.[0];
  if (suppressed) return marked('generated', `X-Auto-Response-Suppress: ${suppressed}`);
  if (/^(no[-_.]?reply|do[-_.]?not[-_.]?reply|owner-[^@]+|[^@]+-bounces)([+@]|$)/.test(from)) {
    return { kind: 'generated', reason: `It is from ${excerpt(from)}, which takes no answers.` };
  }
  return undefined;
}

function failureIn(root: Part | undefined): string {
  const status = root?.children.find(({ type }) => type.endsWith('delivery-status'));
  const text = decodeText(status?.content.subarray(0, 16_384) ?? Buffer.alloc(0)).replace(/\r?\n[ \t]+/g, ' ');
  const [recipient, action, code, diagnosis] = ['Final-Recipient', 'Action', 'Status', 'Diagnostic-Code'].map((name) =>
    oneLine(new RegExp(String.raw`^${name}:(?: ?[\w-]+;)?(.*)`, 'im').exec(text)?.[1] ?? ''),
  );
  if (!recipient) return '';
  return `: ${excerpt([recipient, action, diagnosis || code].filter(Boolean).join(', '))}`;
}
