import {
  coreFields,
  choicesOf,
  quote,
  type Catalog,
  type EventCondition,
  type EventTrial,
  type Field,
  type FieldTemplate,
  type Qualification,
  type Schema,
  type Translation,
  type Value,
} from '@redress/model';
import { allPartsOf, identityOf, readerOf, type Arrival, type PartReader } from './event-parts.js';
import { fitted } from './filling.js';
import { compileTemplate } from './templates.js';
import { withoutLeadingDot } from './traps.js';
import { compileWildcard } from './wildcards.js';

/** The values for one write, and a sentence for each that had to be cut, left out or made up. */
export interface Filled {
  readonly values: ReadonlyMap<Field, Value>;
  readonly adjustments: readonly string[];
}

interface Condition extends EventCondition {
  readonly read: PartReader;
  readonly holds: (text: string) => boolean;
}

/** A translation, ready for events. */
export class Translating {
  readonly schema: Schema | undefined;
  readonly keyOf: PartReader;
  readonly #conditions: readonly Condition[];

  constructor(
    readonly translation: Translation,
    private readonly catalog: Catalog,
  ) {
    const { event: kind, key, conditions } = translation;
    this.schema = catalog.findSchema(translation.schema);
    this.keyOf = key === '' ? ({ event }) => identityOf(event) : compileTemplate(key, kind);
    this.#conditions = conditions.map(({ part, patterns }) => {
      const isOid = kind === 'trap' && ['oid', 'enterprise', 'name'].includes(part);
      const tests = patterns.map((pattern) => compileWildcard(isOid ? withoutLeadingDot(pattern) : pattern));
      const read = readerOf(kind, part) ?? (() => '');
      return { part, patterns, read, holds: (text: string) => tests.some((test) => test(text)) };
    });
  }

  matches(arrival: Arrival): boolean {
    const { enabled, event } = this.translation;
    return enabled && event === arrival.event.kind && !this.#unmet(arrival);
  }

  whyNot(arrival: Arrival): string {
    const { enabled, event } = this.translation;
    if (!enabled) return 'It is disabled.';
    const unmet = event === arrival.event.kind && this.#unmet(arrival);
    if (!unmet) return `It is for ${event}s.`;
    const found = unmet.read(arrival);
    const wanted = unmet.patterns.map(quote).join(' or ');
    return `${unmet.part} is ${found === '' ? 'empty' : quote(found)}, which does not match ${wanted}.`;
  }

  /** For a new entry, or for the entry that is cleared. */
  values(arrival: Arrival): Filled {
    return this.#fill(this.translation.values, arrival, this.translation.action === 'create');
  }

  repeatValues(arrival: Arrival): Filled {
    return this.#fill(this.translation.repeatValues, arrival, false);
  }

  #unmet(arrival: Arrival): Condition | undefined {
    return this.#conditions.find(({ read, holds }) => !holds(read(arrival)));
  }

  #fill(templates: readonly FieldTemplate[], arrival: Arrival, isNew: boolean): Filled {
    const { schema, translation } = this;
    const values = new Map<Field, Value>();
    const adjustments: string[] = [];
    if (!schema) return { values, adjustments };

    const locale = { zone: this.catalog.settings.timeZone };
    for (const { field: id, template } of templates) {
      const field = schema.find(id);
      if (!field) {
        adjustments.push(`Field ${id} no longer exists, and was left out.`);
        continue;
      }
      const text = compileTemplate(template, translation.event)(arrival);
      const value = fitted(text, field, { schema, locale, time: arrival.time, isNew, adjustments });
      if (value !== undefined) values.set(field, value);
    }
    return { values, adjustments };
  }
}

/** The order in which translations are tried. */
export const byTurn = (a: Pick<Translation, 'order' | 'name'>, b: Pick<Translation, 'order' | 'name'>): number =>
  a.order - b.order || (a.name < b.name ? -1 : Number(a.name > b.name));

const compiled = new WeakMap<Catalog, readonly Translating[]>();

/** In the order in which they are tried. Each version of the definitions is compiled once. */
export function translatorsOf(catalog: Catalog): readonly Translating[] {
  let all = compiled.get(catalog);
  if (!all) {
    const translations = catalog.named('translation').all().sort(byTurn);
    compiled.set(catalog, (all = translations.map((translation) => new Translating(translation, catalog))));
  }
  return all;
}

export function tryEvent(catalog: Catalog, arrival: Arrival): EventTrial {
  const all = translatorsOf(catalog);
  const first = all.find((each) => each.matches(arrival));
  const passed = all
    .slice(0, first && all.indexOf(first))
    .map((each) => ({ translation: each.translation.name, reason: each.whyNot(arrival) }));
  const parts = allPartsOf(arrival);
  if (!first) return { parts, passed };

  const { name, action, schema } = first.translation;
  const [given, repeated] = [first.values(arrival), first.repeatValues(arrival)];
  const byName = ({ values }: Filled) => new Map([...values].map(([field, value]) => [field.name, value]));
  const match = {
    translation: name,
    action,
    schema,
    key: action === 'ignore' ? '' : first.keyOf(arrival),
    values: byName(given),
    repeatValues: byName(repeated),
    adjustments: [...new Set([...given.adjustments, ...repeated.adjustments])],
  };
  return { parts, passed, match };
}

/** What "open" means where a translation does not say. Undefined if no status ends the work. */
export function usuallyOpen(schema: Schema): Qualification | undefined {
  const terms = choicesOf(schema.find(coreFields.status))
    .filter(({ label }) => /^(fixed|resolved|rejected|cancell?ed|closed)$/i.test(label))
    .map(({ value }): Qualification => ({
      kind: 'comparison',
      operator: '!=',
      left: { kind: 'field', fieldId: coreFields.status, source: 'entry' },
      right: { kind: 'value', value: { type: 'selection', value } },
    }));
  return terms.length > 1 ? { kind: 'and', terms } : terms[0];
}
