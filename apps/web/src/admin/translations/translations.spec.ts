import { byTurn } from '@redress/workflow';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { templateDialect } from './parts.js';
import { alertsIn } from './pasted-alerts.js';
import { swapOf } from './turns.js';

const sequenceOf = (turns) => turns.toSorted(byTurn).map(({ name }) => name);

describe('moving a translation', () => {
  it('keeps the sequence until its last step, which swaps just the two', () => {
    const order = fc.oneof(fc.constantFrom(0, 1, 499, 500, 501, 999, 1000), fc.nat(1000));
    const turns = fc.uniqueArray(fc.record({ name: fc.string({ maxLength: 2 }), order }), {
      selector: ({ name }) => name,
      minLength: 2,
      maxLength: 12,
    });
    const property = fc.property(turns, fc.nat(), (given, pick) => {
      let all = given.toSorted(byTurn);
      const [before, at] = [sequenceOf(all), pick % (all.length - 1)];
      for (const step of swapOf(all, at) ?? []) {
        expect(sequenceOf(all)).toEqual(before);
        expect(Number.isInteger(step.order) && step.order >= 0 && step.order <= 1000).toBe(true);
        all = all.map((turn) => (turn.name === step.name ? step : turn));
      }
      expect(sequenceOf(all)).toEqual(before.toSpliced(at, 2, before[at + 1], before[at]));
    });
    fc.assert(property, { seed: 7, numRuns: 1000 });
  });

  it('changes one order where there is room, and gives up where none can be made', () => {
    const alike = (count) => Array.from({ length: count }, (_, at) => ({ name: String(1000 + at), order: 500 }));
    expect(swapOf(alike(3), 0)).toEqual([{ name: '1001', order: 490 }]);
    expect(swapOf(alike(499), 200)).toBeDefined();
    expect(swapOf(alike(1200), 200)).toBeUndefined();
  });
});

describe('a pasted webhook', () => {
  const alert = { status: 'resolved', labels: { alertname: 'Down' }, startsAt: '2026-01-01T00:00:00.5Z' };

  it.each([{ alerts: [alert, null] }, [alert], alert])('gives its alerts', (body) => {
    expect(alertsIn(JSON.stringify(body), 'here')).toMatchObject([
      { source: 'here', status: 'resolved', labels: [{ name: 'alertname', value: 'Down' }], startTime: 1767225600 },
    ]);
  });

  it('says what is wrong with other text', () => {
    expect(alertsIn('{', '')).toMatch(/^This is not JSON/);
    expect(alertsIn('null', '')).toBe('This holds no alert with labels.');
  });
});

describe('completion in a template', () => {
  it.each([
    ['on $so^', 'on $source$'],
    ['$na^me$ down', '$source$ down'],
    ['$^ and $name$', '$source$ and $name$'],
    ['$name|so^', '$name|source$'],
    ['a|b $^', 'a|b $source$'],
    ['$name$ ^', undefined],
    ['$$^', undefined],
  ])('at the mark in %s gives %s', (marked, completed) => {
    const text = marked.replace('^', '');
    const found = templateDialect([{ name: 'source', value: '' }]).suggestionsAt(text, marked.indexOf('^'));
    expect(found && text.slice(0, found.from) + found.options[0]?.label + text.slice(found.to)).toBe(completed);
  });
});
