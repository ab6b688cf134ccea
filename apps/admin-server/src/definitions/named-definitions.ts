import { Injectable } from '@nestjs/common';
import { assertAdministrator, type Principal } from '@redress/access';
import {
  nouns,
  quote,
  refusal,
  warning,
  type CallContext,
  type Draft,
  type ListDefinitions,
  type Named,
  type NamedKind,
  type NamedKinds,
} from '@redress/model';
import { Store, type Caller } from '@redress/store';
import { Editor, type Edit } from './editor.js';
import { listPage, save, type Kind } from './lifecycle.js';
import { changeFieldsWithMenu, danglingNames, remove, renameEverywhere, warnOfUse } from './references.js';
import { maySeeSome, missing, nameTaken, withArticle, type Rules } from './rules.js';

/** The five calls of every kind of definition that stands alone. */
@Injectable()
export class NamedDefinitions {
  constructor(
    private readonly store: Store,
    private readonly editor: Editor,
  ) {}

  create<K extends NamedKind, Changes extends Draft>(context: CallContext, rules: Rules<K, Changes>, changes: Changes) {
    return this.editor.edit(context, {}, (edit) => {
      if (!rules.assertDelegated) assertAdministrator(edit.principal, `create ${withArticle(rules.kind)}`);
      return { body: save(edit, kindFor(edit, rules), undefined, changes) };
    });
  }

  async get<K extends NamedKind>(context: CallContext, rules: Rules<K, never>, name: string) {
    const caller = await this.store.callers.identify(context);
    const { whole, body } = visible(caller, rules, name);
    const text = `Parts of the ${nouns[rules.kind]} ${quote(name)} are left out, which only administrators may see.`;
    return { body, whole, caller, messages: body === whole ? [] : [warning('permissionsHidden', text)] };
  }

  set<K extends NamedKind, Changes extends Draft>(
    context: CallContext,
    rules: Rules<K, Changes>,
    { name, changes }: { name: string; changes: Changes },
  ) {
    return this.editor.edit(context, {}, (edit) => ({
      body: save(edit, kindFor(edit, rules), owned(edit, rules, name), changes),
    }));
  }

  delete<K extends NamedKind>(context: CallContext, rules: Rules<K, never>, name: string) {
    return this.editor.edit(context, {}, (edit) => {
      remove(edit, rules.kind, owned(edit, rules, name).name);
      warnOfUse(edit, rules.kind, name);
      return {};
    });
  }

  async list<K extends NamedKind>(
    context: CallContext,
    rules: Rules<K, never>,
    request: ListDefinitions & { schema?: string },
  ) {
    const { principal, catalog } = await this.store.callers.identify(context);
    assertMaySee(principal, rules);
    const schema = request.schema ? catalog.schema(request.schema).name : undefined;

    const bodies = catalog
      .named(rules.kind)
      .all()
      .filter(
        (body) =>
          !schema ||
          ('schemas' in body && body.schemas.includes(schema)) ||
          ('schema' in body && body.schema === schema) ||
          ('fromSchema' in body && body.fromSchema === schema),
      )
      .flatMap((body) => (principal.administrator ? body : (rules.shownTo?.(principal, body, catalog) ?? [])));
    return { ...listPage(bodies, request), messages: [] };
  }
}

function assertMaySee<K extends NamedKind>(principal: Principal, rules: Rules<K, never>): void {
  if (!maySeeSome(principal, rules)) assertAdministrator(principal, `see ${nouns[rules.kind]}s`);
}

function visible<K extends NamedKind>(
  { principal, catalog }: Pick<Caller, 'principal' | 'catalog'>,
  rules: Rules<K, never>,
  name: string,
) {
  const noun = nouns[rules.kind];
  assertMaySee(principal, rules);
  const whole = catalog.named(rules.kind).find(name);
  if (!whole) throw refusal(missing[rules.kind], `There is no ${noun} ${quote(name)}.`);

  const body = principal.administrator ? whole : rules.shownTo?.(principal, whole, catalog);
  if (body) return { whole, body };
  const reason = rules.kind === 'adminExtension' ? 'noAdminExtensionAccess' : 'administratorsOnly';
  throw refusal(reason, `You have no access to the ${noun} ${quote(name)}.`);
}

/** A definition that the caller may change or delete. */
export function owned<K extends NamedKind>(edit: Edit, rules: Rules<K, never>, name: string): NamedKinds[K] {
  if (!rules.assertDelegated) assertAdministrator(edit.principal, `change ${withArticle(rules.kind)}`);
  const { whole } = visible({ principal: edit.principal, catalog: edit.draft }, rules, name);
  if (!edit.principal.administrator) rules.assertDelegated?.(edit, whole);
  return whole;
}

export const flawsOf = <K extends NamedKind>(edit: Edit, rules: Rules<K, never>, body: NamedKinds[K]) => [
  ...rules.flaws(body, edit),
  ...danglingNames({ kind: rules.kind, body } as Named, edit.draft),
];

export function kindFor<K extends NamedKind, Changes extends Draft>(
  edit: Edit,
  rules: Rules<K, Changes>,
): Kind<NamedKinds[K], Changes> {
  const { kind } = rules;
  return {
    noun: withArticle(kind),
    nameTaken: nameTaken<NamedKind>(kind),
    find: (name) => edit.draft.named(kind).find(name),
    revise(before, described, changes, problems) {
      const body = rules.revise(edit, before, described, changes, problems);
      if (!edit.principal.administrator) rules.assertDelegated?.(edit, body);
      return body;
    },
    faults: (body) => rules.faults(body),
    flaws: (body) => flawsOf(edit, rules, body),
    put(body, before) {
      edit.draft.put(kind, (before ?? body).name, body);
      if (before && before.name !== body.name) renameEverywhere(edit, kind, before.name, body.name);
      else if (kind === 'menu') changeFieldsWithMenu(edit, body.name, body.name);
    },
  };
}
