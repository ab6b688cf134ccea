import { addressIn } from '@redress/mail';
import { describe, expect, it } from 'vitest';
import { mentionsIn, possibleMentions } from './mentions.js';

const name = (text) => ({ kind: 'name', name: text });
const read = (text, ...known) => mentionsIn(text, (it) => known.includes(it));

describe('a list of recipients', () => {
  it('is split at any line end, semicolons and commas', () => {
    expect(read(' ada \r\nbob;cy, Help Desk\r\n\n;,')).toEqual(['ada', 'bob', 'cy', 'Help Desk'].map(name));
  });

  it('keeps a name whole that holds a separator', () => {
    expect(read('Doe, Jo; a;b\na;b', 'Doe, Jo', 'a;b')).toEqual(['Doe, Jo', 'a', 'b', 'a;b'].map(name));
  });

  it('reads a stored group list as groups and logins, whatever else has such a name', () => {
    expect(read("1;200;'Doe, Jo';", '200')).toEqual([
      { kind: 'group', id: 1 },
      { kind: 'group', id: 200 },
      { kind: 'login', login: 'Doe, Jo' },
    ]);
  });

  it('can be looked up before the names are known', () => {
    expect(possibleMentions('Doe, Jo; ada')).toEqual(
      expect.arrayContaining(['Doe, Jo; ada', 'Doe, Jo', 'Doe', 'Jo', 'ada'].map(name)),
    );
  });
});

describe('a mail address', () => {
  it.each([
    ["o'neil+desk@example.org", "o'neil+desk@example.org"],
    [' Ada <ada@localhost> ', 'ada@localhost'],
    ['jörg@münchen.example', 'jörg@münchen.example'],
  ])('is found in %j', (text, address) => expect(addressIn(text)).toBe(address));

  it.each(['ada', 'a@b, c@d', 'a@b c@d', 'a@b\r\nBcc: c@d', 'a@b@c', '<a@b> <c@d>', 'team:a@b;', 'a@', 'a\0@b'])(
    'is not found in %j',
    (text) => expect(addressIn(text)).toBeUndefined(),
  );
});
