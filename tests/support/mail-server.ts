import { once } from 'node:events';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';

/** A real SMTP server on loopback. `refusals` holds, by address, the codes with which to answer the next mails. */
export async function startMailServer() {
  const received = [];
  const refusals = new Map();
  const server = new SMTPServer({
    authOptional: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    async onData(stream, { envelope }, answer) {
      const mail = await simpleParser(stream);
      const recipients = envelope.rcptTo.map(({ address }) => address);
      const responseCode = refusals.get(recipients[0])?.shift();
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
    /** Accepted or not. */
    sentTo: (address) => received.filter(({ recipients }) => recipients.includes(address)),
    stop: () => new Promise((done) => server.close(done)),
  };
}
