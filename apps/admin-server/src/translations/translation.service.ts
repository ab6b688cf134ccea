import { Injectable } from '@nestjs/common';
import { assertAdministrator } from '@redress/access';
import { services } from '@redress/api';
import {
  CatalogDraft,
  quote,
  refusal,
  secondsNow,
  type CallContext,
  type NetworkEvent,
  type TranslationCalls,
  type TryEvent,
} from '@redress/model';
import { serving } from '@redress/service-kit';
import { SecretsDraft, Store } from '@redress/store';
import { isOid, trapOidNamed, tryEvent, withoutLeadingDot } from '@redress/workflow';
import { definitionCalls } from '../definitions/definition-calls.js';
import type { Edit } from '../definitions/editor.js';
import { save } from '../definitions/lifecycle.js';
import { kindFor, NamedDefinitions, owned } from '../definitions/named-definitions.js';
import { translationRules } from './translations.js';

function oidIn(given: string, what: string): string {
  const oid = withoutLeadingDot(given.trim());
  if (isOid(oid)) return oid;
  throw refusal('badSample', `The sample has ${quote(given)} as ${what}, which is not an OID such as 1.3.6.1.4.1.9.`);
}

/** A sample that a person has typed, as the daemon would have received it. */
function asReceived(event: NetworkEvent): NetworkEvent {
  if (event.kind === 'alert') return event;
  return {
    ...event,
    oid: oidIn(trapOidNamed(event.oid.trim()), 'its trap'),
    enterprise: event.enterprise && oidIn(event.enterprise, 'its enterprise'),
    bindings: event.bindings.map((binding) => ({ ...binding, oid: oidIn(binding.oid, 'the name of a binding') })),
  };
}

@Injectable()
export class Translations {
  constructor(
    private readonly definitions: NamedDefinitions,
    private readonly store: Store,
  ) {}

  calls(): TranslationCalls {
    return {
      ...definitionCalls(this.definitions, translationRules),
      tryEvent: (context, request) => this.#try(context, request),
    };
  }

  async #try(context: CallContext, { event, unsaved, replaces }: TryEvent) {
    const { principal, catalog, locale } = await this.store.callers.identify(context);
    assertAdministrator(principal, 'try translations');
    const arrival = { event: asReceived(event), time: secondsNow() };
    if (!unsaved) return { ...tryEvent(catalog, arrival), messages: [] };

    // The draft is never stored, so the ids that it gives out need only differ from those in use.
    const edit: Edit = {
      draft: new CatalogDraft(catalog, 2 ** 31),
      groups: new Map(),
      stamp: { user: principal.login, time: arrival.time },
      secrets: new SecretsDraft(),
      warnings: [],
      principal,
      locale,
    };
    const before = replaces === undefined ? undefined : owned(edit, translationRules, replaces);
    save(edit, kindFor(edit, translationRules), before, {
      ...unsaved,
      name: unsaved.name || before?.name || 'Unsaved',
    });
    return { ...tryEvent(edit.draft, arrival), messages: edit.warnings };
  }
}

export const translationService = serving(services.TranslationService, Translations, (it) => it.calls());
