import { character } from '@redress/model';
import { expect, it } from 'vitest';
import { momentsOf } from './moments.js';

const [log, town, secret] = [1001, 1002, 1003];
const change = (fieldId, after) => ({ fieldId, before: null, after });
const status = (value) => ({ type: 'selection', value });

it('tells each thing once, in order, and nothing of hidden fields', () => {
  const items = [
    { user: 'ann', time: 20, text: 'With a change' },
    { user: 'old', time: 5, text: 'From before' },
  ];
  const visits = [
    { status: 0, user: 'old', time: 2 },
    { status: 1, user: 'ann', time: 20 },
  ];
  const values = new Map([
    [log, { type: 'diary', items }],
    [15, { type: 'statusHistory', visits }],
  ]);
  const revisions = [
    { version: 1, time: 10, user: 'admin', operation: 'merge', changes: [change(town, character('Oslo'))] },
    {
      version: 2,
      time: 20,
      user: 'ann',
      operation: 'set',
      changes: [change(7, status(1)), change(log, character('x'))],
    },
    { version: 3, time: 30, user: 'bob', operation: 'set', changes: [change(secret, character('x')), change(6, null)] },
  ];

  expect(momentsOf(values, revisions, (id) => id !== secret)).toEqual([
    { time: 2, user: 'old', notes: [], changes: [change(7, status(0))] },
    { time: 5, user: 'old', notes: [{ fieldId: log, text: 'From before' }], changes: [] },
    { time: 10, user: 'admin', operation: 'merge', notes: [], changes: [] },
    { time: 20, user: 'ann', notes: [{ fieldId: log, text: 'With a change' }], changes: [change(7, status(1))] },
  ]);
});

it('keeps the order of notes that were written within one second', () => {
  const items = [
    { user: 'bob', time: 10, text: 'Which printer?' },
    { user: 'ann', time: 10, text: 'The new one' },
  ];
  const revisions = [{ version: 1, time: 10, user: 'ann', operation: 'create', changes: [] }];
  const moments = momentsOf(new Map([[log, { type: 'diary', items }]]), revisions, () => true);
  expect(moments.map(({ notes }) => notes[0]?.text)).toEqual([undefined, 'Which printer?', 'The new one']);
});
