import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import { simpleParser } from 'mailparser';
import { createTransport } from 'nodemailer';
import { SMTPServer } from 'smtp-server';

/** Hands a message to the SMTP server at a port of this machine, and resolves with its Message-ID once that has it. */
export const sendMail = async (port, mail) =>
  (await createTransport({ host: '127.0.0.1', port, ignoreTLS: true }).sendMail(mail)).messageId;

/**
 * A real SMTP server on loopback. By address, `refusals` holds the codes with which to answer the next mails, and
 * `relays` the port to pass mail on to.
 */
export async function startMailServer() {
  const received = [];
  const refusals = new Map();
  const relays = new Map();
  const server = new SMTPServer({
    authOptional: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    async onData(stream, { envelope }, answer) {
      const raw = await buffer(stream);
      const mail = await simpleParser(raw);
      const recipients = envelope.rcptTo.map(({ address }) => address);
      const responseCode = refusals.get(recipients[0])?.shift();
      const relay = relays.get(recipients[0]);
      if (relay) await sendMail(relay, { raw, envelope: { from: envelope.mailFrom.address, to: recipients } });
      received.push(Object.assign(mail, { recipients, accepted: responseCode === undefined }));
      answer(responseCode && Object.assign(new Error('Not now, thank you'), { responseCode }));
    },
  });
  // A client that is killed resets its connections.
  server.on('error', () => undefined).listen(0, '127.0.0.1');
  await once(server.server, 'listening');

  return {
    url: `smtp://127.0.0.1:${server.server.address().port}`,
    refusals,
    relays,
    /** Accepted or not. */
    sentTo: (address) => received.filter(({ recipients }) => recipients.includes(address)),
    stop: () => new Promise((done) => server.close(done)),
  };
}
