import { accessOf } from '@redress/access';
import { checkMenuSource, resolveMenuSource } from '@redress/workflow';
import { collecting, refusal, quote, type MenuDraft, type Message } from '@redress/model';
import type { Rules } from '../definitions/rules.js';

export const menuRules: Rules<'menu', MenuDraft> = {
  kind: 'menu',
  public: true,
  revise({ draft }, before, described, changes) {
    const source = changes.source ? resolveMenuSource(changes.source, draft) : before?.source;
    if (!source) throw refusal('badDefinition', `The menu ${quote(described.name)} needs a source for its items.`);
    return { ...described, source, refresh: changes.refresh ?? before?.refresh ?? 'connect' };
  },
  faults: () => [],
  flaws(menu, { draft }) {
    const flaws: Message[] = [];
    collecting(flaws, () => flaws.push(...checkMenuSource(menu.source, draft)));
    return flaws.map((flaw) => ({ ...flaw, text: `In the menu ${quote(menu.name)}: ${flaw.text}` }));
  },
  // Anyone can have a stored menu expanded, but how it gets its items may tell more than the items do.
  shownTo(principal, menu, catalog) {
    const { source } = menu;
    switch (source.kind) {
      case 'list':
        return menu;
      case 'sql':
        return { ...menu, source: { ...source, sql: '' } };
      case 'peerQuery':
        return { ...menu, source: { ...source, qualification: undefined } };
      case 'file':
        return source.location === 'client' ? menu : { ...menu, source: { ...source, file: '' } };
      case 'query': {
        const schema = catalog.findSchema(source.schema);
        return !schema || accessOf(principal, schema).usable
          ? menu
          : { ...menu, source: { ...source, qualification: undefined } };
      }
    }
  },
};
