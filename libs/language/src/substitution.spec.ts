import { describe, expect, it } from 'vitest';
import { environmentOf, refusalOf, scopeFor, ticket } from './fixtures.js';
import { compileText, fieldsInText, resolveText } from './substitution.js';

const fill = (text, entry) => compileText(text)(environmentOf(entry), scopeFor('assignment'));

describe('compileText', () => {
  it.each([
    ['$7$ by $-1$ on $-4$', { Status: 'Fixed' }, 'Fixed by ann on 12/15/2025'],
    ['[$1001$$--1$$4242$]', {}, '[]'],
    ['$1004$', { Text: '$-1$ $7$' }, '$-1$ $7$'],
    ['$5 or $$ or $-99$ or $Text$', {}, '$5 or $$ or $-99$ or $Text$'],
    ['[$102$]', { Password: 'secret' }, '[]'],
  ])('fills in %j', (text, entry, expected) => {
    expect(fill(text, entry)).toBe(expected);
  });

  it('refuses to make a text past the limit', () => {
    expect(refusalOf(() => fill('$1004$'.repeat(1000), { Text: 'a'.repeat(2 ** 20) })).number).toBe(9003);
  });
});

describe('resolveText', () => {
  it.each([
    ['$Short Description$ by $USER$$NULL$', '$8$ by $-1$$--1$'],
    ['$5 for $Count$, or 6$', '$5 for $1001$, or 6$'],
    ['$8$Count$-1$Count$', '$8$Count$-1$Count$'],
    ['$$Count$$ $Nope$', '$$1001$$ $Nope$'],
  ])('resolves %j', (text, expected) => {
    expect(resolveText(text, ticket)).toBe(expected);
  });
});

it('lists each field in a text once', () => {
  expect(fieldsInText('$8$ $-1$ $7$$8$ $9')).toEqual([8, 7]);
});
