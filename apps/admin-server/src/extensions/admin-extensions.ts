import { fieldsInText, resolveText } from '@redress/language';
import { collecting, noSchema, type AdminExtensionDraft, type Message } from '@redress/model';
import { hasPlaceholder, wordsOf } from '@redress/workflow';
import { about, unknownGroups, type Rules } from '../definitions/rules.js';

export const adminExtensionRules: Rules<'adminExtension', AdminExtensionDraft> = {
  kind: 'adminExtension',
  public: true,
  revise: (_edit, before, described, changes) => ({
    ...described,
    groups: [...new Set(changes.groups ?? before?.groups)],
    command: resolveText(changes.command ?? before?.command ?? '', noSchema),
  }),
  faults: (extension) =>
    about('adminExtension', extension, [extension.command.trim() === '' && ['badDefinition', 'needs a command']]),
  flaws(extension, { groups }) {
    const flaws: Message[] = about('adminExtension', extension, [
      ...unknownGroups(extension.groups, groups),
      fieldsInText(extension.command).length > 0 && [
        'badDefinition',
        'belongs to no entry, so its command cannot use fields',
      ],
    ]);
    const program = collecting(flaws, () => wordsOf(extension.command))?.[0]?.text ?? '';
    const chosen = hasPlaceholder(program) && (['badDefinition', 'cannot have a keyword choose its program'] as const);
    return [...flaws, ...about('adminExtension', extension, [chosen])];
  },
  shownTo: (principal, extension) =>
    extension.groups.some((group) => principal.isIn(group)) ? { ...extension, groups: [], retained: [] } : undefined,
};
