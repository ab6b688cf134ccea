import type { DefinitionRef, RollBack } from '@redress/model';
import { allPages } from './pages.js';
import type { CallOptions, ClientCalls } from './session.js';

export const definitionHistoryOn = (calls: ClientCalls) => ({
  /** Newest first. */
  list: (only?: DefinitionRef) =>
    allPages(
      (pageToken) => calls.listDefinitionVersions({ only, pageToken }),
      (page) => page.versions,
    ),
  /** With the difference from the version before. */
  get: async (version: number, only?: DefinitionRef) => {
    const answer = await calls.getDefinitionVersion({ version, only });
    return { ...answer.version, messages: answer.messages };
  },
  rollBack: (version: number, options: Omit<RollBack, 'version'> & CallOptions = {}) => {
    const { only, dryRun, discardData } = options;
    return calls.rollBackDefinitions({ version, only, dryRun, discardData }, options);
  },
});
