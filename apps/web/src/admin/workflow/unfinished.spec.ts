import { describe, expect, it } from 'vitest';
import { unfinishedIn } from './unfinished.js';

const texts = (draft: Parameters<typeof unfinishedIn>[0]) => unfinishedIn(draft).map(({ text }) => text);

describe('the blanks in a draft', () => {
  it('are named by their action and row', () => {
    const assignments = [
      { field: 8, value: '"x"' },
      { field: '', value: '1' },
      { field: 4, value: ' ' },
    ];
    expect(
      texts({
        actions: [{ kind: 'commit' }, { kind: 'setFields', assignments }],
        elseActions: [{ kind: 'pushFields', schema: '', noMatch: 'create', matches: 'first', assignments }],
      }),
    ).toEqual([
      'In action 2 (Set fields), choose field 2, or remove its row.',
      'In action 2 (Set fields), give field 3 a value. $NULL$ clears it.',
      'In else action 1 (Push fields), choose a schema.',
    ]);
  });

  it('are found in guides and menus too', () => {
    expect(
      texts({
        steps: [
          { kind: 'label', name: 'top' },
          { kind: 'member', name: '' },
        ],
      }),
    ).toEqual(['Fill in step 2, or remove it.']);
    expect(
      texts({ source: { kind: 'query', schema: 'Site', labelFields: [], valueField: '', sortOnLabel: true } }),
    ).toEqual(['Choose the value field.']);
  });
});
