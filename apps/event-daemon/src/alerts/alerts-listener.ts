import { once } from 'node:events';
import { createServer, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { isSameSecret } from '@redress/service-kit';
import type { Intake } from '../intake/intake.js';
import { plainAddress, type Listener } from '../listener.js';
import type { EventSettings } from '../settings.js';
import { alertsIn } from './webhook.js';

const largestBody = 4 * 1024 * 1024;
const patience = 30_000;

type Answer = readonly [status: number, text: string, headers?: OutgoingHttpHeaders];

/** Undefined if it is too large. It is read to its end even then, or the sender might never see the answer. */
async function bodyOf(request: AsyncIterable<Buffer>): Promise<string | undefined> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of request) if ((bytes += chunk.length) <= largestBody) chunks.push(chunk);
  return bytes > largestBody ? undefined : Buffer.concat(chunks).toString();
}

export async function listenForAlerts(settings: EventSettings, intake: Intake): Promise<Listener> {
  const { REDRESS_ALERTS_TOKEN: token, REDRESS_ALERTS_BASIC: basic } = settings;
  const accepted = [token && `bearer ${token}`, basic && `basic ${Buffer.from(basic).toString('base64')}`].flatMap(
    (header) => (header ? [header] : []),
  );
  const tryAgain: Answer = [503, 'The alerts could not be stored. Send them again.', { 'retry-after': '5' }];
  const answering = new Set<Promise<unknown>>();
  let isPaused = false;

  async function answerTo(request: IncomingMessage): Promise<Answer> {
    const source = plainAddress(request.socket.remoteAddress);
    const refused = (...answer: Answer) => {
      intake.refuse(source, answer[1]);
      return answer;
    };
    const given = (request.headers.authorization ?? '').replace(/^\S+/, (scheme) => scheme.toLowerCase());
    if (!accepted.some((header) => isSameSecret(given, header))) {
      const challenge = { 'www-authenticate': token ? 'Bearer' : 'Basic realm="Redress"' };
      return refused(401, 'Its token or password is missing or wrong.', challenge);
    }
    if (request.url?.split('?')[0] !== '/alerts') return refused(404, 'Its path is not /alerts.');
    if (request.method !== 'POST') return refused(405, 'Its method is not POST.', { allow: 'POST' });

    const body = await bodyOf(request);
    if (body === undefined) return refused(413, 'Its body is larger than 4 MB. Set max_alerts in the receiver.');
    const alerts = alertsIn(body, source);
    if (typeof alerts === 'string') return refused(400, alerts);
    if (isPaused) return tryAgain;

    const giveUp = new AbortController();
    const taken = Promise.all(alerts.map((alert) => intake.takeSafely(alert)));
    const safe = await Promise.race([taken, sleep(patience, [false], { signal: giveUp.signal })]);
    giveUp.abort();
    return safe.includes(false) ? tryAgain : [200, 'Taken.'];
  }

  const server = createServer({ requestTimeout: patience, headersTimeout: 10_000 }, (request, response) => {
    const answered = answerTo(request).then(
      ([status, text, headers]) =>
        response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8', ...headers }).end(`${text}\n`),
      () => response.destroy(),
    );
    answering.add(answered);
    void answered.finally(() => answering.delete(answered));
  });
  server.maxConnections = 1000;
  await once(server.listen(settings.REDRESS_ALERTS_PORT, settings.REDRESS_EVENT_HOST), 'listening');
  const address = server.address();

  return {
    description: {
      kind: 'alerts',
      port: typeof address === 'object' && address ? address.port : 0,
      accepts: [...(token ? ['bearer'] : []), ...(basic ? [`basic ${basic.slice(0, basic.indexOf(':'))}`] : [])],
    },
    pause() {
      isPaused = true;
      server.close();
      return Promise.resolve();
    },
    async close() {
      await Promise.race([Promise.all(answering), sleep(1000, undefined, { ref: false })]);
      server.closeAllConnections();
    },
  };
}
