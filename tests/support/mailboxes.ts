import { defaultMailConfig } from '@redress/formats';
import { onTestFinished } from 'vitest';
import { openMailbox } from '../../apps/mail-daemon/src/mailboxes/index.js';

export const mail = (subject, body = 'Hello.') => `From: ann@example.com\r\nSubject: ${subject}\r\n\r\n${body}\r\n`;
export const subjectOf = ({ content }) => /^Subject: (.*)/m.exec(content.toString())?.[1];

/** A mailbox that notes what it takes, until the test ends. `before` sees each message first, and can fail or wait. */
export function reading(url, { before = undefined, ...config } = {}) {
  const taken = [];
  const logged = [];
  const mailbox = openMailbox({
    url,
    // So long that only a notice from the source can bring the next message.
    config: { ...defaultMailConfig, pollSeconds: 3600, ...config },
    log: { debug: (text) => logged.push(text), warn: (text) => logged.push(text) },
    async handler(message) {
      await before?.(message);
      taken.push(message);
    },
  });
  onTestFinished(() => mailbox.stop());
  return { mailbox, taken, logged, subjects: () => taken.map(subjectOf) };
}

/** For `before`: fails the first time that it sees the subject. */
export function failingOnce(subject) {
  let hasFailed = false;
  return (message) => {
    if (hasFailed || subjectOf(message) !== subject) return;
    hasFailed = true;
    throw new Error('The database is away');
  };
}

/** For `before`: holds a message until it is released. */
export function gate() {
  const held = {};
  held.reached = new Promise((reach) => {
    const released = new Promise((release) => (held.release = release));
    held.before = () => (reach(), released);
  });
  return held;
}
