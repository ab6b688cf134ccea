import { isDeepStrictEqual } from 'node:util';
import {
  CatalogDraft,
  error,
  quote,
  refuseOnError,
  Schema,
  type Catalog,
  type DefinitionRef,
  type Described,
  type Message,
  type Named,
  type NamedKind,
} from '@redress/model';
import { flawsOfNamed, flawsOfSchema } from '../checks/flaws.js';
import { rulesByKind } from '../definitions/all-rules.js';
import type { Edit } from '../definitions/editor.js';
import {
  remove,
  renameEverywhere,
  renameFieldEverywhere,
  warnOfFieldUse,
  warnOfUse,
} from '../definitions/references.js';
import { nameTaken } from '../definitions/rules.js';
import { nounOf, shelfOf } from '../differences/objects.js';
import { assertCredentialsStay } from '../distribution/credentials.js';
import { fieldFaults } from '../schemas/field-rules.js';
import { renameInJoins } from '../schemas/joins.js';
import { schemaFaults } from '../schemas/schema-rules.js';
import { deleteSchema } from '../schemas/schemas.js';
import { renameInTables } from '../schemas/tables.js';
import { counterparts, type Counterparts } from './counterparts.js';

const contentOf = ({ modifiedTime, fileTime, lastChangedBy, ...rest }: Described): unknown =>
  JSON.parse(JSON.stringify(rest));
const faultsOf = <Kind extends NamedKind>({ kind, body }: Named<Kind>) => rulesByKind[kind].faults(body);

/** Drafts a version in which definitions are as they were in an earlier one. */
export class Rollback {
  readonly #faults: Message[] = [];

  constructor(
    private readonly edit: Edit,
    private readonly past: Catalog,
  ) {}

  run(only: DefinitionRef | undefined): void {
    const pairs = counterparts(this.edit.draft.base, this.past, only);
    if (only) for (const pair of pairs) this.#restoreAlone(pair);
    else this.#restoreAll(pairs);
    refuseOnError(this.#faults);
    assertCredentialsStay(this.edit);
  }

  #restoreAll(pairs: readonly Counterparts[]): void {
    const { draft } = this.edit;
    // Definitions may have swapped names, so each that is to get another gives up its own first.
    for (const { kind, now, then } of pairs) {
      if (kind === 'schema' || now === undefined) continue;
      const body = draft.named(kind).get(now);
      if (!body || body.name === this.past.named(kind).get(then ?? 0)?.name) continue;
      draft.put(kind, body.name, then === undefined ? null : { ...body, name: `\0${now}` });
    }
    for (const pair of pairs) this.#restore(pair);
  }

  /** The other definitions stay, so this is an edit like any other: it keeps references right, and adds no flaw. */
  #restoreAlone(pair: Counterparts): void {
    const { edit } = this;
    const { draft } = edit;
    const { kind, now = 0, then = 0 } = pair;
    const [name, oldName] = [shelfOf(draft, kind).get(now)?.name, shelfOf(this.past, kind).get(then)?.name];
    if (oldName === undefined) {
      this.#delete(kind, name ?? '');
      return;
    }
    if ((shelfOf(draft, kind).idOf(oldName) ?? now) !== now) {
      const text = `Another ${nounOf(kind)} is now named ${quote(oldName)}.`;
      this.#faults.push(error(kind === 'schema' ? 'schemaNameTaken' : nameTaken(kind), text));
      return;
    }

    const known = new Set(
      [...this.#flaws(this.past, kind, oldName), ...this.#flaws(draft, kind, name)].map((it) => it.text),
    );
    if (kind === 'schema') this.#followFields(draft.schemas.get(now), this.past.schemas.get(then));
    this.#restore(pair);
    if (name !== undefined && name !== oldName) this.#followName(kind, name, oldName);
    if (this.#faults.length === 0)
      this.#faults.push(...this.#flaws(draft, kind, oldName).filter((it) => !known.has(it.text)));
  }

  #delete(kind: Counterparts['kind'], name: string): void {
    if (kind === 'schema') {
      deleteSchema(this.edit, name);
    } else {
      remove(this.edit, kind, name);
      warnOfUse(this.edit, kind, name);
    }
  }

  #followName(kind: Counterparts['kind'], from: string, to: string): void {
    renameEverywhere(this.edit, kind, from, to);
    if (kind !== 'schema') return;
    renameInJoins(this.edit, from, to);
    renameInTables(this.edit, from, to);
  }

  #followFields(now: Schema | undefined, then: Schema | undefined): void {
    if (!now || !then) return;
    for (const field of now.fields) {
      const name = then.find(field.id)?.name;
      if (name === undefined) warnOfFieldUse(this.edit, now, field);
      else if (name !== field.name) renameFieldEverywhere(this.edit, now, field.name, name);
    }
  }

  #flaws(catalog: Catalog, kind: Counterparts['kind'], name = ''): Message[] {
    const edit = { ...this.edit, draft: new CatalogDraft(catalog, 0) };
    if (kind === 'schema') return [catalog.findSchema(name)].flatMap((it) => (it ? flawsOfSchema(edit, it) : []));
    const body = catalog.named(kind).find(name);
    return body ? flawsOfNamed(edit, { kind, body } as Named) : [];
  }

  #restore({ kind, now, then = 0 }: Counterparts): void {
    if (kind === 'schema') this.#restoreSchema(now, this.past.schemas.get(then));
    else this.#restoreNamed(kind, now, then);
  }

  #restoreNamed(kind: NamedKind, now: number | undefined, then: number): void {
    const { draft } = this.edit;
    const [present, past] = [draft.named(kind).get(now ?? 0), this.past.named(kind).get(then)];
    const body = past && this.#restored(past, present);
    if (!body || body === present) return;
    this.#faults.push(...faultsOf({ kind, body } as Named));
    draft.put(kind, (present ?? body).name, body);
  }

  #restoreSchema(id: number | undefined, past: Schema | undefined): void {
    const { draft } = this.edit;
    const present = draft.schemas.get(id ?? 0);
    // These follow from the other definitions.
    if (present?.isSystem || past?.isSystem) return;
    if (!past) {
      if (present) draft.putSchema(present.id, null);
      return;
    }

    const fields = past.fields.map((field) => this.#restored(field, present?.find(field.id)));
    const changed = fields.filter((field) => field !== present?.find(field.id));
    const nextFieldId = Math.max(past.definition.nextFieldId, present?.definition.nextFieldId ?? 0);
    const hasSameFields = changed.length === 0 && fields.length === present?.fields.length;
    const definition = this.#restored(
      { ...past.definition, nextFieldId },
      hasSameFields ? present.definition : undefined,
    );
    if (definition === present?.definition) return;

    // A schema that was deleted gets a new id, so that nothing left of its entries is taken for the new ones'.
    const schema = new Schema(id ?? draft.newId(), definition, fields);
    this.#faults.push(
      ...schemaFaults(schema),
      ...changed.flatMap((it) => fieldFaults(schema, it, present?.find(it.id))),
    );
    draft.putSchema(schema.id, schema);
  }

  /** Clients see it as changed now, and exports give it the time that it had. */
  #restored<Body extends Described>(past: Body, present: Body | undefined): Body {
    if (present && (past === present || isDeepStrictEqual(contentOf(past), contentOf(present)))) return present;
    return { ...past, modifiedTime: this.edit.stamp.time, fileTime: past.fileTime ?? past.modifiedTime };
  }
}
