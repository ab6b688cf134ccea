import { readMailTemplates } from '@redress/formats';
import { textFault } from '@redress/model';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { createTransport } from 'nodemailer';
import { describe, expect, it } from 'vitest';
import { readMessage } from './read-message.js';

const bytes = (...pieces) => Buffer.concat(pieces.map((piece) => Buffer.from(piece)));
const raw = (header, body = 'Hello.') =>
  bytes(header, header ? '\r\n' : '', 'From: Ann <Ann@Example.com>\r\n\r\n', body);
const part = (type, body) => `Content-Type: ${type}\r\n\r\n${body}`;
const multipart = (kind, parts, mark = 'b') =>
  part(`multipart/${kind}; boundary=${mark}`, `${parts.map((it) => `--${mark}\r\n${it}\r\n`).join('')}--${mark}--\r\n`);
const mailOf = (body) => `From: ann@example.com\r\n${body}`;

const attempt = (content, { from = undefined, to = [], ...more } = {}) =>
  readMessage({ content: Buffer.from(content), size: content.length, envelope: { from, to }, ...more });
async function read(content, options = undefined) {
  const reading = await attempt(content, options);
  expect(reading.reason).toBeUndefined();
  return reading.message;
}
const composed = async (mail) =>
  (await createTransport({ streamTransport: true, buffer: true }).sendMail({ from: 'ann@example.com', ...mail }))
    .message;

describe('character sets', () => {
  const german = 'Der Drucker im Büro läuft nicht, „schön“ für 5 €.';
  const russian = 'Принтер на третьем этаже не работает, пожалуйста, пришлите мастера как можно скорее.';
  const japanese = '三階のプリンターが動きません。できるだけ早く修理をお願いします。';

  it.each([
    ['windows-1252', 'iso-8859-1', german],
    ['windows-1252', 'utf-8', german],
    ['windows-1252', 'us-ascii', german],
    ['windows-1252', 'no-such-set', german],
    ['utf-8', 'iso-8859-1', german],
    ['utf-8', 'utf-16', german],
    ['utf-8', '', german],
    ['utf-16le', 'utf-16le', german],
    ['utf-7', 'unicode-1-1-utf-7', german],
    ['iso-8859-2', 'ISO-8859-2', 'Drukarka nie działa'],
    ['koi8-r', 'koi8-r', russian],
    ['koi8-r', '', russian],
    ['windows-1251', 'utf-8', russian],
    ['shift_jis', '', japanese],
    ['cp949', 'ks_c_5601-1987', '프린터가 고장났습니다'],
    ['gbk', 'gb2312', '打印机坏了'],
  ])('reads %s that is declared as "%s"', async (actual, declared, text) => {
    const encoded = iconv.encode(text, actual).toString('base64');
    const header = `Subject: =?${declared || 'unknown-8bit'}?B?${encoded}?=\r\nContent-Transfer-Encoding: base64`;
    const content = raw(`${header}\r\nContent-Type: text/plain${declared && `; charset="${declared}"`}`, encoded);
    expect(await read(content)).toMatchObject({ subject: text, text });
  });

  it('reads ISO-2022-JP, raw bytes in a header, and a character split between encoded words', async () => {
    expect((await read(raw('Content-Type: text/plain; charset=iso-2022-jp', '\x1b$B$3$s\x1b(B'))).text).toBe('こん');
    expect((await read(raw(Buffer.from('Subject: Büro', 'latin1')))).subject).toBe('Büro');
    expect((await read(raw('Subject: =?utf-8?Q?B=C3?=\r\n =?utf-8?Q?=BCro=0D=0ABcc:_x?='))).subject).toBe(
      'Büro Bcc: x',
    );
  });

  it('leaves no NUL and no lone surrogate', async () => {
    const content = raw(
      'Subject: =?utf-8?Q?a=00b?=\r\nContent-Type: text/plain; charset=utf-16le',
      Buffer.from('a\0\ud800b', 'utf16le'),
    );
    expect(await read(content)).toMatchObject({ subject: 'ab', text: 'a\ufffdb' });
  });

  it('reads whatever a mail program composes', () => {
    const word = fc.stringMatching(/^[a-zäß€日本😀=_]{1,30}$/u);
    const words = fc.array(word, { minLength: 1 }).map((all) => all.join(' '));
    const textEncoding = fc.constantFrom('base64', 'quoted-printable');
    const property = fc.asyncProperty(
      words,
      word,
      fc.uint8Array(),
      textEncoding,
      async (text, name, data, textEncoding) => {
        const content = Buffer.from(data);
        const attachments = [{ filename: `${name}.bin`, content }];
        const mail = await composed({
          subject: text,
          text,
          textEncoding,
          attachments,
          from: { name, address: 'a@b.example' },
        });
        expect(await read(mail)).toMatchObject({
          subject: text,
          text,
          from: { name },
          attachments: [{ name: `${name}.bin`, content }],
        });
      },
    );
    return fc.assert(property, { seed: 7, numRuns: 40 });
  });
});

describe('text', () => {
  const flowed = (body, more = '') => read(raw(`Content-Type: text/plain; format=flowed${more}`, body));
  const html = (body) => read(raw('Content-Type: text/html', body));

  it('joins flowed lines, but not the empty lines of a template', async () => {
    expect((await flowed('One \r\ntwo.\r\n From\r\n> a \r\n> b\r\n-- \r\nAnn')).text).toBe(
      'One two.\nFrom\n> a b\n--\nAnn',
    );
    expect((await flowed('Druck \r\ner', '; delsp=yes')).text).toBe('Drucker');
    const { text } = await flowed(
      '#AR-Message-Begin\r\nLogin: \r\nPassword: \r\nA !8!: one \r\ntwo\r\n#AR-Message-End',
    );
    expect(readMailTemplates(text)).toMatchObject([{ login: undefined, fields: [{ value: 'one two' }], errors: [] }]);
  });

  it('converts HTML', async () => {
    const { text } =
      await html(`<html><head><title>T</title><style>p{}</style></head><body><h1>Help</h1><script>x()</script>
      <p>A&nbsp;&lt;b&gt; <a href="https://a.example/x">link</a> <a href="https://b.example/">b.example</a></p>
      <table><tr><td>Floor</td><td>3</td></tr><tr><td>Room</td><td>12</td></tr></table><ul><li>one</li></ul>`);
    expect(text).toBe('Help\n\nA <b> link <https://a.example/x> b.example\n\nFloor 3\nRoom 12\n- one');
  });

  it.each([
    '<div>Fixed.</div><br><div class="gmail_quote"><div>On Mon, Jan 5, 2026 at 9:00 AM Desk &lt;<a href="mailto:h@example.com">h@example.com</a>&gt; wrote:<br></div><blockquote class="gmail_quote"><p>Old</p><p>text</p></blockquote></div>',
    '<p class=MsoNormal>Fixed.<o:p></o:p></p><hr><div id="divRplyFwdMsg"><b>From:</b> Desk<br><b>Sent:</b> Monday<br><b>Subject:</b> Printer</div><div>Old</div>',
  ])('finds the quote in HTML', async (body) => {
    expect(await html(body)).toMatchObject({ newText: 'Fixed.', text: expect.stringContaining('Old') });
  });

  it('prefers plain text, unless it only points to the HTML', async () => {
    const either = (plain) =>
      read(mailOf(multipart('alternative', [part('text/plain', plain), part('text/html', '<b>Rich</b>')])));
    expect((await either('Plain')).text).toBe('Plain');
    expect((await either('Please use an HTML viewer.')).text).toBe('Rich');
  });
});

describe('attachments', () => {
  it('names inline images where they stood', async () => {
    const attachments = [{ filename: 'shot.png', content: 'PNG', cid: 'one@x' }];
    const message = await read(
      await composed({ html: 'See <img src="cid:one@x"><img src="data:image/gif;base64,R0lG">', attachments }),
    );
    expect(message.text).toBe('See [image: shot.png]');
    expect(message.attachments).toMatchObject([
      { name: 'image-1.gif', content: Buffer.from('GIF'), isInline: true },
      { name: 'shot.png', contentType: 'image/png', isInline: true },
    ]);
  });

  it.each([
    ["filename*0*=iso-8859-1''B%FC; filename*1=ro.pdf", 'Büro.pdf'],
    ['filename="=?utf-8?B?QsO8cm8ucGRm?="', 'Büro.pdf'],
    ['filename="Büro.pdf"', 'Büro.pdf'],
    ['filename="../../etc/a\u202efdp.exe"', 'afdp.exe'],
    ['filename=".."', 'attachment-1.pdf'],
  ])('takes a name from %s', async (parameters, name) => {
    const { attachments } = await read(
      raw(`Content-Type: application/pdf\r\nContent-Disposition: attachment; ${parameters}`),
    );
    expect(attachments).toMatchObject([{ name, isInline: false }]);
  });

  it('undoes uuencode', async () => {
    const content = raw(
      'Content-Type: application/zip\r\nContent-Transfer-Encoding: x-uuencode',
      'begin 644 a\r\n$0V%T<P``\r\n`\r\nend\r\n',
    );
    expect((await read(content)).attachments[0].content.toString()).toBe('Cats');
  });

  it('spells out an attached message, uncut, with its attachments', async () => {
    const inner = await composed({
      subject: 'Büro',
      text: 'Broken.\n> quoted',
      attachments: [{ filename: 'log.txt', content: 'x' }],
    });
    const message = await read(
      await composed({ text: 'See.\n\n> old', attachments: [{ contentType: 'message/rfc822', content: inner }] }),
    );

    expect(message.newText).toMatch(
      /^See\.\n\n-+ Forwarded message -+\nFrom: ann@.*Subject: Büro\n\nBroken\.\n> quoted$/s,
    );
    expect(message).toMatchObject({ ownText: 'See.\n\n> old', attachments: [{ name: 'log.txt' }] });
  });

  it('attaches as it is a message that is forwarded too often over', async () => {
    const { attachments } = await read(
      mailOf(`${part('message/rfc822', 'From: a@example.com\r\n').repeat(2000)}\r\nCore`),
    );
    expect(attachments).toMatchObject([{ name: 'attachment-1.eml' }]);
  });
});

describe('a message that cannot be read', () => {
  const nested = (depth) =>
    depth === 0 ? part('text/plain', 'x') : multipart('mixed', [nested(depth - 1)], `b${depth}x`);

  it.each([
    ['empty', ''],
    ['not a mail message', '\x00\x01\x02 garbage\n\nmore'],
    ['boundary is not in it', mailOf(part('multipart/mixed; boundary=b', 'text'))],
    ['cut short', mailOf(multipart('mixed', [part('text/plain', 'A long story')])).slice(0, -12)],
    ['said to be base64', raw('Content-Transfer-Encoding: base64', 'Hello, world!')],
    ['encrypted', raw('Content-Type: application/pkcs7-mime; smime-type=enveloped-data')],
    ['nested more than 30', mailOf(nested(900))],
    ['parts', mailOf(multipart('mixed', Array(20_000).fill(part('text/plain', 'x'))))],
    ['HTML is nested', raw('Content-Type: text/html', '<div></b>'.repeat(90_000))],
    ['HTML is nested', raw('Content-Type: text/html', '<ul><li>'.repeat(150) + 'x<br>'.repeat(100_000))],
    ['header is longer', mailOf(`To: ${'a@b, '.repeat(100_000)}\r\n\r\n`)],
    ['text is longer', raw('', 'x'.repeat(5_000_000))],
  ])('has the reason "%s"', async (reason, content) => {
    expect(await attempt(content)).toMatchObject({ kind: 'unreadable', reason: expect.stringContaining(reason) });
  });

  it('still has its heading if it is oversized', async () => {
    const reading = await attempt('Subject: Film\r\n', { size: 99, oversized: { limit: 9, fate: 'It is kept.' } });
    expect(reading).toMatchObject({
      reason: 'The message has 99 bytes, and the limit is 9. It is kept.',
      heading: { subject: 'Film' },
    });
  });

  it('is the worst that damage leads to', async () => {
    const whole = mailOf(
      `Subject: =?utf-8?Q?B=C3=BCro?=\r\n${multipart('mixed', [part('text/html; charset=utf-8', '<p>ü&#xd800;&#0;'), part('image/png; name=a', 'x'), part('message/rfc822', mailOf('\r\nx'))])}`,
    );
    const damage = fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), { maxLength: 8 });
    const property = fc.asyncProperty(damage, async (changes) => {
      const content = Buffer.from(whole);
      for (const [at, byte] of changes) content[at] = byte;
      const reading = await attempt(content);
      expect(reading.reason ?? '').not.toContain('could not be parsed');
      JSON.stringify(
        reading,
        (_, value) => (typeof value === 'string' && expect(textFault(value)).toBeUndefined(), value),
      );
    });
    await fc.assert(property, { seed: 7, numRuns: 200 });
  });
});

describe('the heading', () => {
  it('has the thread and the recipients', async () => {
    const header =
      'Message-ID: <c@x>\r\nIn-Reply-To: <b@x> (Desk)\r\nReferences: <a@x><b@x>\r\n <z@x>\r\nTo: Desk: help+Ab@x.example;';
    expect(await read(raw(header), { to: ['help@x.example'] })).toMatchObject({
      messageId: '<c@x>',
      references: ['<a@x>', '<z@x>', '<b@x>'],
      from: { address: 'ann@example.com', name: 'Ann' },
      recipients: ['help@x.example', 'help+Ab@x.example'],
    });
  });

  it('answers to Reply-To, else From, else the envelope', async () => {
    const envelope = { from: 'envelope@example.com' };
    expect((await read(raw('Reply-To: team@example.com'), envelope)).replyAddress).toBe('team@example.com');
    expect((await read(raw('Reply-To: <>'), envelope)).replyAddress).toBe('Ann@Example.com');
    expect((await read('Subject: x\n\nx', envelope)).replyAddress).toBe('envelope@example.com');
  });

  it('has one fingerprint by any route, and another for other words under the same id', async () => {
    const print = async (content) => (await read(content)).fingerprint;
    const first = await print(raw('Message-ID: <a@x>', 'From me\r\n'));
    expect(
      await print(raw('Received: by x\r\nMessage-ID: <a@x>', '>From me\r\n\r\n').toString().replaceAll('\r', '')),
    ).toBe(first);
    expect(await print(raw('Message-ID: <a@x>', 'From you\r\n'))).not.toBe(first);
  });

  it.each([
    ['Auto-Submitted: auto-replied (vacation)', 'reply'],
    ['X-Autoreply: yes', 'reply'],
    ['Subject: Automatische Antwort: Drucker', 'reply'],
    ['Auto-Submitted: Auto-Generated', 'generated'],
    ['Precedence: bulk', 'generated'],
    ['List-Id: <news.example.com>', 'generated'],
    ['X-Auto-Response-Suppress: DR, OOF', 'generated'],
    ['From: no-reply@example.com', 'generated'],
    ['Return-Path: <>', 'bounce'],
    ['From: MAILER-DAEMON', 'bounce'],
    ['X-MS-Exchange-Message-Is-Ndr:', 'bounce'],
    ['Auto-Submitted: no', undefined],
    ['X-Auto-Response-Suppress: DR, RN', undefined],
    ['Subject: Out of office does not work', undefined],
  ])('takes "%s" for %s', async (header, kind) => expect((await read(raw(header))).automatic?.kind).toBe(kind));

  it('knows the null sender, and says what a delivery report is about', async () => {
    expect((await read(raw(''), { from: '' })).automatic.reason).toContain('null sender');
    const status =
      'Reporting-MTA: dns; x\r\n\r\nFinal-Recipient: rfc822; bob@example.com\r\nAction: failed\r\nDiagnostic-Code: smtp; 550 No\r\n such user';
    const parts = [
      part('text/plain', 'Sorry'),
      part('message/delivery-status', status),
      part('text/rfc822-headers', 'Message-ID: <ours@x>'),
    ];
    expect(await read(mailOf(multipart('report; report-type=delivery-status', parts)))).toMatchObject({
      automatic: { kind: 'bounce', reason: 'It is a delivery report: bob@example.com, failed, 550 No such user.' },
      references: ['<ours@x>'],
    });
  });
});
