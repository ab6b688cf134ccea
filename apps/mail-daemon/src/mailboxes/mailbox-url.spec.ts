import { defaultMailConfig } from '@redress/formats';
import { describe, expect, it } from 'vitest';
import { mailboxUrlOf, placeOf } from './mailbox-url.js';

const place = (url) => placeOf(url, defaultMailConfig);

describe("a mailbox's URL", () => {
  it.each([
    [
      'imap://help@example.com:s%2Fx@mail.example.com',
      { user: 'help@example.com', secret: { password: 's/x' }, tls: 'required', port: 143 },
    ],
    ['imap://a:b@mail.example.com?tls=none', { tls: 'none' }],
    ['imap://a:b@127.0.0.1.example.com', { tls: 'required' }],
    ['imap://a:b@[::1]', { tls: 'none', host: '::1' }],
    [
      'imaps://a:b@Mail.example.com/Help%20Desk/In?move=Done',
      { name: 'imaps://a@mail.example.com:993/Help Desk/In', moveTo: 'Done' },
    ],
    ['smtp://', { host: '127.0.0.1', port: 2525, tls: 'none' }],
    ['smtp://0.0.0.0:25?cert=/c.pem&key=/k.pem', { tls: 'offered' }],
    ['smtp://a:b@0.0.0.0:25?cert=/c.pem', { tls: 'required', name: 'smtp://0.0.0.0:25' }],
    ['maildir:///srv/my mail/', { name: 'maildir:/srv/my mail' }],
    ['mbox:/var/mail/help', { spool: '/var/mail/help.redress' }],
  ])('%s', (url, expected) => expect(place(url)).toMatchObject(expected));

  it.each([
    ['pop3://a:hunter2@host', 'must start with'],
    ['imap://a:12/hunter2@host', '%2F'],
    ['imap://a:12#hunter2@host', '%23'],
    ['imap://a:hunter2%@host', '%25'],
    ['imap://a@host', 'no password'],
    ['imap://a:b@host?hunter2=1', 'unknown'],
    ['imap://a:b@host?tls=hunter2', 'tls=required or tls=none'],
    ['imap://a:b@host?move=inbox', 'also moved to'],
    ['smtp://a:hunter2@0.0.0.0', 'in the clear'],
    ['mbox:', 'no path'],
  ])('refuses %s without repeating it', (url, reason) => {
    expect(() => place(url)).toThrow(reason);
    expect(() => place(url)).not.toThrow('hunter2');
  });

  it('comes from the environment, the file, or the address', () => {
    const config = { ...defaultMailConfig, mailbox: 'maildir:/file' };
    expect(mailboxUrlOf(config, { REDRESS_MAILBOX: 'smtp://' })).toBe('smtp://');
    expect(mailboxUrlOf(config, {})).toBe('maildir:/file');
    expect(mailboxUrlOf(defaultMailConfig, {})).toBe('mbox:/var/mail/ARSystem');
    expect(mailboxUrlOf({ ...defaultMailConfig, address: 'help@example.com' }, { MAIL: '/no/spool' })).toBe(
      'mbox:/no/spool/help',
    );
  });
});
