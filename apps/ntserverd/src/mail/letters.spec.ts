import { Mailer, mailSettings } from '@redress/mail';
import { messageNumbers } from '@redress/model';
import { expect, it } from 'vitest';
import { letterOf } from './letters.js';

const letter = (content) =>
  letterOf('id', 'ada@example.org', { subject: '', priority: 0, codeText: '', fields: [], ...content }, {});

it('refuses mail for good while there is no SMTP server, and names the setting', async () => {
  await expect(new Mailer(mailSettings.parse({})).send(letter({ text: 'Hello' }))).rejects.toMatchObject({
    number: messageNumbers.notAllowedByOperator,
    message: expect.stringContaining('REDRESS_SMTP_URL'),
  });
});

it('takes a missing subject from the start of the text, and cuts no character in half', () => {
  expect(letter({ text: '\nPrinter\ton fire\nSecond floor' }).subject).toBe('Printer on fire');
  expect(letter({ text: `x${'🔥'.repeat(100)}` }).subject).toBe(`x${'🔥'.repeat(71)}…`);
});

it.each([{ REDRESS_SMTP_URL: 'mail.example.org' }, { REDRESS_MAIL_FROM: 'a@b, c@d' }])('refuses %j', (settings) => {
  expect(mailSettings.safeParse(settings).success).toBe(false);
});
