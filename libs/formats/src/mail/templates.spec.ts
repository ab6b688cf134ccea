import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { writeMailTemplate } from '../def/mail-template.js';
import { withoutPasswords } from './passwords.js';
import { readMailTemplates } from './template-reader.js';

const block = (...lines) => ['#AR-Message-Begin', ...lines, '#AR-Message-End'].join('\n');
const valuesOf = ({ fields }) => Object.fromEntries(fields.map(({ id, value }) => [id, value]));
const text = (id, name, value = undefined) => ({
  id,
  name,
  type: 'character',
  displays: [],
  default: value && { kind: 'value', value: { type: 'character', value } },
});
const exported = writeMailTemplate('Help Desk', 'hq', [
  text(8, 'Summary'),
  text(536870913, 'Server:'),
  text(536870914, 'A label that goes on and on, far past the width at which mail programs wrap lines'),
  text(536870915, 'Steps', 'One\n  # two'),
]);
const filled = (summary, password = 'hunter2') =>
  exported
    .replace('Login: ', 'Login: ann')
    .replace('Password: ', () => `Password: ${password}`)
    .replace('!8!: ', () => `!8!: ${summary}`);

const wrapped = (width) => (mail) => mail.replace(new RegExp(`(?=.{${width + 1}})(.{1,${width}}) `, 'g'), '$1\n');
const quoted = (mail) => mail.replace(/^/gm, '> ');

describe('a mail template', () => {
  it('is read as it was exported and filled in', () => {
    const [request, ...others] = readMailTemplates(`Hello,\n\n${filled('Jam').replace('913!: ', '913!: db1')}\nAnn`);
    expect(others).toEqual([]);
    expect(request).toMatchObject({
      line: 3,
      schema: 'Help Desk',
      server: 'hq',
      login: 'ann',
      password: 'hunter2',
      errors: [],
    });
    expect(request).toMatchObject({ action: 'submit', format: 'short', isQuoted: false });
    expect(valuesOf(request)).toEqual({ 8: 'Jam', 536870913: 'db1', 536870915: 'One\n  # two' });
  });

  it('survives wrapping, quoting and other line ends', () => {
    const summary = fc.array(fc.stringMatching(/^[a-zé,.]{1,14}$/), { minLength: 1, maxLength: 40, size: 'max' });
    const property = fc.property(
      summary,
      fc.integer({ min: 70, max: 80 }),
      fc.nat(2),
      fc.constantFrom('\n', '\r\n'),
      (words, width, depth, end) => {
        let mail = wrapped(width)(filled(words.join(' ')));
        for (let level = 0; level < depth; level++) mail = quoted(mail);
        const [request] = readMailTemplates(mail.replaceAll('\n', end));
        expect(request).toMatchObject({ password: 'hunter2', isQuoted: depth > 0, errors: [] });
        expect(valuesOf(request)).toEqual({ 8: words.join(' '), 536870915: 'One\n  # two' });
      },
    );
    fc.assert(property, { seed: 7 });
  });

  it('can hold several requests, with labels in any case and empty headers left to their defaults', () => {
    const mail = `${block('LOGIN:', '! 8 !:a', 'b')}\nand\n${block('action : QUERY', 'Format: full', `Qualification: 'Id' != "!1!:"`)}`;
    expect(readMailTemplates(mail)).toMatchObject([
      { login: undefined, fields: [{ id: 8, value: 'a\nb', line: 3 }], errors: [] },
      { line: 7, action: 'query', format: 'full', qualification: `'Id' != "!1!:"`, fields: [], errors: [] },
    ]);
  });

  it('takes anything between brackets as the value', () => {
    const [request] = readMailTemplates(block('A !8!: [$$', 'Login: x', '', '> B !9!: $$] y', '$$]'));
    expect(request).toMatchObject({ login: undefined, fields: [{ value: 'Login: x\n\n> B !9!: $$] y' }], errors: [] });
  });

  it('needs no markers for a single request, and is not seen in ordinary mail', () => {
    expect(readMailTemplates('Schema: Help\u00a0Desk\nA !8!: x\n\n-- \nAnn')).toMatchObject([
      { schema: 'Help Desk', errors: [] },
    ]);
    for (const mail of ['', 'Server: db1\nAction: restart it', 'It prints\nError !8!: jam'])
      expect(readMailTemplates(mail)).toEqual([]);
  });

  it.each([
    [block('Login: ann', 'Pasword: hunter2'), /^Line 3: This is neither/],
    [block('Action: hunter2'), /^Line 2: The action must be/],
    [block('A !8!: a', 'B !8!: hunter2'), /^Line 3: Field 8 is already given in line 2/],
    [block('A !8!: [$$ a', 'Password: hunter2'), /^Line 2: No line ends with/],
    [block('A !7!:', '# Values: New, Closed', 'Closed'), /^Line 4: This is neither/],
    [block('A !9999999999!: a'), /^Line 2: No field/],
    [block('Login: ann Password: hunter2'), /^Line 2: Several lines have run into one/],
    ['\n#AR-Message-Begin\nA !8!: a', /^Line 2: .* no line "#AR-Message-End"/],
  ])('names the faulty line of %j', (mail, expected) => {
    const [{ errors }] = readMailTemplates(mail);
    expect(errors).toMatchObject([{ number: 9260, text: expect.stringMatching(expected) }]);
    expect(errors[0].text).not.toContain('hunter2');
  });
});

describe('removing passwords', () => {
  it('changes nothing else', () => {
    expect(withoutPasswords(filled('Jam'))).toBe(filled('Jam', '[removed]'));
    expect(withoutPasswords(exported)).toBe(exported);
    expect(withoutPasswords('I forgot my password: please help.')).toBe('I forgot my password: please help.');
    expect(withoutPasswords('Password: x\nIt fails.')).toBe('Password: [removed]\nIt fails.');
  });

  it.each([
    'Login: a\nPassword:\n\nhunter2',
    'Login: a\n*PASSWORD* : hunter2',
    'Login=3A a\nPass=\r\nword=3A hun=\r\nter2',
    '<p>Login: a</p><td><b>Password</b>&nbsp;:</td>\n<td>hunter2</td>',
    'Login: a\nPasword: hunter2',
    'Secret !102!: hunter2',
    'New password !536870913!: [$$\n\n# hunter2\n$$]',
    '> > Password: hunter2',
  ])('finds the one in %j', (mail) => expect(withoutPasswords(mail)).not.toContain('ter2'));

  it('finds one in a part of raw mail that is base64', () => {
    const body = Buffer.from(filled('Jam')).toString('base64').replace(/.{76}/g, '$&\r\n');
    const [, clean] = withoutPasswords(`Content-Transfer-Encoding: base64\r\n\r\n${body}\r\n`).split('\r\n\r\n');
    expect(Buffer.from(clean, 'base64').toString()).toBe(filled('Jam', '[removed]'));
  });

  it('leaves no word of a password, however the mail was mangled', () => {
    const manglings = fc.array(
      fc.constantFrom(
        wrapped(30),
        wrapped(72),
        quoted,
        (mail) => mail.replace(/\s+/g, ' '),
        (mail) => mail.replaceAll('\n', '<br>'),
        (mail) => mail.replaceAll(' ', '\u00a0'),
      ),
      { maxLength: 4 },
    );
    const password = fc.array(fc.stringMatching(/^ZQ[a-z$!]{0,25}$/), { minLength: 1, maxLength: 5 });
    const property = fc.property(password, manglings, (words, steps) => {
      expect(withoutPasswords(steps.reduce((mail, step) => step(mail), filled('Jam', words.join(' '))))).not.toContain(
        'ZQ',
      );
    });
    fc.assert(property, { seed: 7, numRuns: 300 });
  });
});
