import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { newTextOf } from './new-text.js';

const reply = (text) => newTextOf(text, 'Re: Printer');
const wrote = 'On Mon, 5 Jan 2026 at 09:00, Desk <help@example.com> wrote:';
const outlook =
  'From: Desk <help@example.com>\nSent: Monday, January 5, 2026 9:00 AM\nTo: Ann\nSubject: Printer\n\nOld.';

describe("a reply's new text", () => {
  it.each([
    `${wrote}\n\n> Old.\n>\n> > Older.`,
    'On Mon, Jan 5, 2026 at 9:00 AM The Very Long Help Desk <\nhelp@example.com> wrote:\n\n> Old.',
    'On Mon, Jan 5, 2026 at 9:00 AM The Help Desk <help@example.com>\nwrote:\n> Old.',
    `Sent from my iPhone\n\n> ${wrote}\n>\n> Old.`,
    `${wrote}\n\nOld, without marks.`,
    'Am 05.01.26 um 09:00 schrieb Desk:\n> Alt.',
    'Le 5 janv. 2026 à 09:00, Desk a écrit :\n> Vieux.',
    'El lun, 5 ene 2026 a las 9:00, Desk (<help@example.com>) escribió:\n> Viejo.',
    'пн, 5 янв. 2026 г. в 09:00, Desk <help@example.com>:\n> Старое.',
    '2026年1月5日(月) 9:00 Desk <help@example.com>:\n> 古い。',
    'Desk <help@example.com> writes:\n\n> Old.',
    `-----Original Message-----\n${outlook}`,
    `________________________________\n${outlook}`,
    '*Von:* Desk\n*Gesendet:* Montag\n*An:* Ann\n*Betreff:* Drucker\n\nAlt.',
    'De : Desk\nEnvoyé : lundi\nÀ : Ann\nObjet : Imprimante\n\nVieux.',
    '发件人: Desk\n发送时间: 2026年1月5日\n主题: 打印机\n\n旧的。',
    '> Old.',
    `${wrote}\n> See this.\n> ---------- Forwarded message ---------\n> Old.`,
    `${outlook}\n\n---------- Forwarded message ---------\nOlder.`,
  ])('leaves out %j', (quote) => expect(reply(`It works.\nThanks\n\n${quote}`)).toBe('It works.\nThanks'));

  it('keeps answers between and below quotes, and the signature', () => {
    expect(reply(`${wrote}\n> Floor?\n\nThird.\n\n> Model?\nLJ 4.\n> Bye\n\n--\nAnn`)).toBe(
      'Third.\n\nLJ 4.\n\n--\nAnn',
    );
  });

  it('keeps a line of its own that stands right above the attribution', () => {
    expect(reply(`On second thought the printer is working well again\n${wrote}\n> Old.`)).toMatch(
      /^On second.*again$/,
    );
  });

  it.each([
    'I typed\n> ping printer\nand got nothing.',
    'The log says at 09:00:\nerror 5',
    'On Monday at 9:05 the vendor wrote:\nIt is out of warranty.',
    'From: the third floor\nTo: the basement',
    'Sent from my desk, it never arrives.',
    `My answers are inline.\n\n${outlook}`,
    `Look.\n\n---------- Forwarded message ---------\n${outlook}\n\n${wrote}\n> Older.`,
    'Look.\n\n> Begin forwarded message:\n>\n> From: Bob\n>\n> Broken.',
  ])('is all of %j', (text) => expect(reply(text)).toBe(text));

  it.each(['FW: Printer', 'WG: Drucker', '[External] Fwd: Printer'])(
    'is all of a mail with the subject %s',
    (subject) => {
      expect(newTextOf(`See.\n\n${outlook}`, subject)).toBe(`See.\n\n${outlook}`);
    },
  );

  it('never loses a line that was written among quotes', () => {
    const sentence = fc.stringMatching(/^[A-Z][a-z ]{0,70}[.?:]$/);
    const property = fc.property(fc.array(fc.tuple(fc.constantFrom('', '> ', '> > '), sentence)), (lines) => {
      const text = reply([wrote, '> Hello', ...lines.map((parts) => parts.join(''))].join('\n'));
      expect(text).toBe(lines.flatMap(([mark, words]) => (mark ? [] : words)).join('\n'));
    });
    fc.assert(property, { seed: 7 });
  });
});
