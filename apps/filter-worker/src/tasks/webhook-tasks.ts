import { createHmac } from 'node:crypto';
import http, { type OutgoingHttpHeaders } from 'node:http';
import https from 'node:https';
import { productVersion, quote, refusal, secondsNow } from '@redress/model';
import { isAllowed, type WebhookSettings } from './webhook-settings.js';
import type { TaskOf, TaskRunner } from './task-runners.js';

type WebhookTask = TaskOf<'webhook'>;

/** These decide where a request goes and where it ends. */
const framing = /^(host|connection|transfer-encoding|content-encoding|upgrade|expect|te|trailer)$/;

/** Signed as the Standard Webhooks convention has it. The time is that of this attempt. */
function headersFor({ id, headers, body }: WebhookTask, key: Buffer): OutgoingHttpHeaders {
  const timestamp = secondsNow();
  const given = headers.map(({ name, value }) => [name.toLowerCase(), value] as const);
  return {
    ...Object.fromEntries(given.filter(([name]) => !framing.test(name))),
    'user-agent': `Redress/${productVersion}`,
    'content-type': 'application/json',
    'content-length': Buffer.byteLength(body),
    'webhook-id': id,
    'webhook-timestamp': timestamp,
    'webhook-signature': `v1,${createHmac('sha256', key).update(`${id}.${timestamp}.${body}`).digest('base64')}`,
  };
}

/** Resolves with the status. The answer's body is never read, and a redirect is an answer like any other. */
const post = (url: URL, headers: OutgoingHttpHeaders, body: string, signal: AbortSignal) =>
  new Promise<number>((resolve, reject) => {
    (url.protocol === 'https:' ? https : http)
      .request(url, { method: 'POST', headers, signal, agent: false }, (response) => {
        resolve(response.statusCode ?? 0);
        response.destroy();
      })
      .on('error', reject)
      .on('close', () => reject(new Error('the connection was closed')))
      .end(body);
  });

export class WebhookTasks implements TaskRunner<'webhook'> {
  constructor(private readonly settings: WebhookSettings) {}

  async run(task: WebhookTask): Promise<void> {
    const {
      REDRESS_WEBHOOK_HOSTS: hosts,
      REDRESS_WEBHOOK_SECRET: key,
      REDRESS_WEBHOOK_SECONDS: seconds,
    } = this.settings;
    const url = URL.canParse(task.url) ? new URL(task.url) : undefined;
    if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password) {
      throw refusal('badDefinition', 'The URL of a webhook must start with http:// or https://, and hold no login.');
    }
    // The rest of a URL often holds a secret.
    const about = `The webhook to ${quote(url.host)}`;
    if (!isAllowed(url, hosts)) {
      throw refusal('notAllowedByOperator', `${about} goes to a host that is not in REDRESS_WEBHOOK_HOSTS.`);
    }
    if (!key) throw refusal('notAllowedByOperator', `${about} cannot be signed: REDRESS_WEBHOOK_SECRET is not set.`);

    const timeOut = AbortSignal.timeout(Math.ceil(seconds * 1000));
    const status = await post(url, headersFor(task, key), task.body, timeOut).catch((thrown: unknown) => {
      const reason = thrown instanceof Error ? thrown.message || ('code' in thrown && thrown.code) : thrown;
      const fault = timeOut.aborted ? `no answer in ${seconds} s (REDRESS_WEBHOOK_SECONDS)` : String(reason);
      throw refusal('webhookFailed', `${about} failed: ${fault}.`);
    });
    if (status < 200 || status > 299) {
      const hint = status >= 300 && status < 400 ? ' Redirects are not followed.' : '';
      throw refusal('webhookFailed', `${about} was answered with status ${status}.${hint}`);
    }
  }
}
