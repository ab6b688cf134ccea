import { Refusal, type Login, type Message } from '@redress/model';
import { ownHeaders, unreachable } from '../server/transport.js';

interface RestMessage {
  readonly messageType: string;
  readonly messageText: string;
  readonly messageNumber: number;
}

const messagesIn = (json: string | null): Message[] =>
  (JSON.parse(json ?? '[]') as RestMessage[]).map(({ messageType, messageText, messageNumber }) => ({
    type: messageType === 'ERROR' ? 'error' : messageType === 'WARNING' ? 'warning' : 'note',
    number: messageNumber,
    text: messageText,
  }));

async function send(method: string, body?: URLSearchParams): Promise<Message[]> {
  const response = await fetch('/api/session', { method, headers: ownHeaders(), body }).catch(() => undefined);
  if (response?.ok) return messagesIn(response.headers.get('x-ar-messages'));
  if (!response?.headers.get('content-type')?.startsWith('application/json')) throw unreachable();
  throw new Refusal(messagesIn(await response.text()));
}

// The gateway keeps the token in a cookie, out of this script's reach.
export const openSession = ({ login, password }: Login) =>
  send('POST', new URLSearchParams({ username: login, password }));
export const renewSession = () => send('PUT');
export const endSession = () => send('DELETE');
