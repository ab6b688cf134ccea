import { assertAdministrator } from '@redress/access';
import { services } from '@redress/api';
import { CatalogDraft, secondsNow, warning, type CallContext, type CheckCalls } from '@redress/model';
import { Serves } from '@redress/service-kit';
import { readGroups, SecretsDraft, Store } from '@redress/store';
import { readinessFindings } from '../distribution/readiness.js';
import { findingsIn } from './findings.js';

const mostFindings = 10_000;

@Serves(services.CheckService)
export class CheckService implements CheckCalls {
  constructor(private readonly store: Store) {}

  async checkDefinitions(context: CallContext) {
    const { principal, locale, catalog } = await this.store.callers.identify(context);
    assertAdministrator(principal, 'check definitions');
    const known = await this.store.database.work((work) => readGroups(work));

    // The rules are those of an edit, so they are shown one that changes nothing.
    const edit = {
      draft: new CatalogDraft(catalog, 0),
      groups: new Map(known.map((group) => [group.id, group])),
      stamp: { user: principal.login, time: secondsNow() },
      secrets: new SecretsDraft(),
      warnings: [],
      principal,
      locale,
    };
    const findings = findingsIn(edit, await readinessFindings(this.store, catalog));
    const more = findings.length - mostFindings;
    const messages = more > 0 ? [warning('messagesLeftOut', `There are ${more} more findings.`)] : [];
    return { findings: findings.slice(0, mostFindings), messages };
  }
}
