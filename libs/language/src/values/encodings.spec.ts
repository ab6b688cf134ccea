import { describe, expect, it } from 'vitest';
import { refusalOf } from '../fixtures.js';
import { decodeDiary, decodeStatusHistory, encodeDiary, encodeStatusHistory } from '../index.js';

describe('the diary encoding', () => {
  const items = [
    { time: 1, user: 'ann', text: 'One\nTwo' },
    { time: 2, user: 'bob', text: '' },
  ];
  const encoded = '1\x04ann\x04One\nTwo\x032\x04bob\x04\x03';

  it('goes both ways, with or without the last separator', () => {
    expect(encodeDiary(items)).toBe(encoded);
    expect(decodeDiary(encoded)).toEqual(items);
    expect(decodeDiary(encoded.slice(0, -1))).toEqual(items);
    expect(decodeDiary('')).toEqual([]);
  });

  it('lets no note forge another', () => {
    const forged = encodeDiary([{ time: 1, user: 'eve', text: 'a\x032\x04admin\x04b' }]);
    expect(decodeDiary(forged)).toEqual([{ time: 1, user: 'eve', text: 'a␃2␄admin␄b' }]);
  });

  it.each(['a note', '1\x04ann\x03', 'x\x04ann\x04a\x03', '999999999999\x04ann\x04a'])('refuses %j', (text) => {
    expect(refusalOf(() => decodeDiary(text)).number).toBe(339);
  });
});

describe('the status history encoding', () => {
  const choices = [10, 30, 20, 40].map((value) => ({ value, label: `S${value}` }));

  it('has a slot for each choice in order, up to the last one visited', () => {
    const visits = [
      { status: 10, time: 1, user: 'ann' },
      { status: 20, time: 2, user: 'bob' },
    ];
    const encoded = '1\x04ann\x03\x032\x04bob\x03';
    expect(encodeStatusHistory(visits.toReversed(), choices)).toBe(encoded);
    expect(decodeStatusHistory(encoded, choices)).toEqual(visits);
  });

  it.each(['1\x03', 'x\x04ann', '1\x04ann\x04a', '\x03\x03\x03\x031\x04ann'])('refuses %j', (text) => {
    expect(refusalOf(() => decodeStatusHistory(text, choices)).number).toBe(340);
  });
});
