import { Injectable, type OnApplicationBootstrap, type OnApplicationShutdown } from '@nestjs/common';
import { assertAdministrator, type Principal } from '@redress/access';
import {
  bySeverity,
  type CallContext,
  type CatalogDraft,
  type Group,
  type Locale,
  type Message,
  type Outcome,
  type Stamp,
} from '@redress/model';
import { Logger } from '@redress/service-kit';
import { DefinitionStore, readGroups, Store, type ChangeOptions, type SecretsDraft } from '@redress/store';
import { DataSource } from 'typeorm';
import { provideSystemSchemas } from '../distribution/system-schemas.js';
import { assertJoinsHold } from '../schemas/joins.js';

/** One administrator's change to the definitions, while it is being drafted. */
export interface Edit {
  readonly draft: CatalogDraft;
  readonly secrets: SecretsDraft;
  readonly principal: Principal;
  readonly locale: Locale;
  readonly stamp: Stamp;
  readonly groups: ReadonlyMap<number, Group>;
  readonly warnings: Message[];
}

@Injectable()
export class Editor implements OnApplicationBootstrap, OnApplicationShutdown {
  readonly #definitions: DefinitionStore;
  #tidying?: Promise<void>;

  constructor(
    private readonly store: Store,
    private readonly source: DataSource,
    logger: Logger,
  ) {
    this.#definitions = new DefinitionStore(source, store.catalogs, (err) =>
      logger.warn({ err }, 'Tidying tables failed'),
    );
  }

  onApplicationBootstrap(): void {
    this.#tidying = this.#definitions.tidy();
  }

  async onApplicationShutdown(): Promise<void> {
    await this.#tidying;
    await this.source.destroy();
  }

  /** Lets `change` draft new definitions, and commits them. Once this returns, every server uses them. */
  async edit<T>(context: CallContext, options: ChangeOptions, change: (edit: Edit) => T): Promise<T & Outcome> {
    const { principal, locale } = await this.store.callers.identify(context);
    if (!principal.subadministrator) assertAdministrator(principal, 'change definitions');
    const known = await this.store.database.work((work) => readGroups(work));
    const groups = new Map(known.map((group) => [group.id, group]));

    return this.#definitions.change(principal.login, options, (draft, stamp, secrets) => {
      // A caller who has gone, perhaps in the middle of an upload, gets no change.
      context.signal.throwIfAborted();
      const warnings: Message[] = [];
      const edit = { draft, secrets, principal, locale, stamp, groups, warnings };
      const result = change(edit);
      provideSystemSchemas(edit);
      assertJoinsHold(draft);
      return { ...result, messages: bySeverity(warnings) };
    });
  }
}
