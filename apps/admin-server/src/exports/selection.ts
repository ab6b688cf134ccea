import { accessOf, assertAdministrator, requireAccess } from '@redress/access';
import {
  collecting,
  isBuiltIn,
  nouns,
  quote,
  refusal,
  refuseOnError,
  Refusal,
  warning,
  type Bundled,
  type BundledSchema,
  type ExportDefinitions,
  type Field,
  type Item,
  type Message,
  type Named,
  type NamedKind,
  type Schema,
} from '@redress/model';
import type { Caller } from '@redress/store';
import { rulesByKind } from '../definitions/all-rules.js';
import { maySeeSome } from '../definitions/rules.js';
import { itemFinder, noSuchItem } from '../imports/items.js';
import { shown as shownField } from '../schemas/field.service.js';
import { shown as shownSchema } from '../schemas/schema.service.js';
import { markedIncomplete } from './incomplete.js';
import { definitionOf, displayOn, mailFields, viewOf, viewTagged } from './schema-forms.js';

type Viewer = Pick<Caller, 'principal' | 'catalog'>;

export interface Selection {
  readonly objects: readonly Bundled[];
  readonly templates: readonly { readonly schema: string; readonly fields: readonly Field[] }[];
  readonly messages: readonly Message[];
}

/** What an export holds, as the calls that get each definition would show it to the caller. */
export function select(viewer: Viewer, { items = [], view }: ExportDefinitions): Selection {
  const { principal, catalog } = viewer;
  const all = visibleTo(viewer);
  const find = itemFinder(all);
  const wanted = new Set(
    items.length > 0
      ? []
      : all.filter((it) => it.kind !== 'schema' || !comesWithInstall(catalog.schema(it.schema.name))),
  );
  const templates: Selection['templates'][number][] = [];
  const problems: Message[] = [];

  for (const { kind, name } of new Map(items.map((item) => [JSON.stringify([item.kind, item.name]), item])).values()) {
    collecting(problems, () => {
      if (kind !== 'schemaDefinition' && kind !== 'schemaView' && kind !== 'mailTemplate') {
        const found = find({ kind, name });
        if (found.length === 0) refuse(viewer, { kind, name });
        for (const object of found) wanted.add(object);
        return;
      }
      const access = requireAccess(principal, catalog.schema(name));
      const whole = schemaShownTo(viewer, access.schema);
      if (kind === 'mailTemplate') templates.push({ schema: name, fields: mailFields(whole, view, access) });
      else wanted.add(kind === 'schemaView' ? viewOf(whole, view) : definitionOf(whole));
    });
  }
  refuseOnError(problems);

  const objects = [...wanted].map((object) => (view === undefined ? object : withOneButton(object, view, viewer)));
  const text = 'Permissions and other parts that only administrators may see are left out.';
  return { objects, templates, messages: principal.administrator ? [] : [warning('permissionsHidden', text)] };
}

const comesWithInstall = (schema: Schema) => isBuiltIn(schema) || schema.isSystem;

const visibleTo = (viewer: Viewer): Bundled[] => [
  ...viewer.catalog.schemas.all().flatMap((schema) => {
    const { usable, administers } = accessOf(viewer.principal, schema);
    if (!usable) return [];
    const shown = schemaShownTo(viewer, schema);
    return administers ? shown : markedIncomplete(shown);
  }),
  ...viewer.catalog.allNamed().flatMap((named) => namedShownTo(viewer, named)),
];

function schemaShownTo({ principal }: Viewer, schema: Schema): BundledSchema {
  const access = accessOf(principal, schema);
  return {
    kind: 'schema',
    schema: shownSchema(access),
    fields: schema.fields.map((field) => shownField(access, field)),
  };
}

function namedShownTo<Kind extends NamedKind>({ principal, catalog }: Viewer, { kind, body }: Named<Kind>): Bundled[] {
  const rules = rulesByKind[kind];
  const maySee = maySeeSome(principal, rules);
  const shown = principal.administrator ? body : maySee && rules.shownTo?.(principal, body, catalog);
  if (!shown) return [];
  const named = { kind, body: shown } as Named;
  return [shown === body ? named : markedIncomplete(named)];
}

/** Says why the caller cannot have an item, and no more than the call that gets it would. */
function refuse({ principal, catalog }: Viewer, item: Item): never {
  const { kind, name } = item;
  if (kind === 'schema') requireAccess(principal, catalog.schema(name));
  else if (kind) {
    if (!principal.administrator && !maySeeSome(principal, rulesByKind[kind]))
      assertAdministrator(principal, `export ${nouns[kind]}s`);
    if (catalog.named(kind).find(name)) {
      const reason = kind === 'adminExtension' ? 'noAdminExtensionAccess' : 'administratorsOnly';
      throw refusal(reason, `You have no access to the ${nouns[kind]} ${quote(name)}.`);
    }
  }
  throw new Refusal([noSuchItem(item, principal.administrator ? 'here' : 'that you may see')]);
}

function withOneButton(object: Bundled, tag: string, { catalog }: Viewer): Bundled {
  if (object.kind !== 'activeLink') return object;
  const views = object.body.schemas.flatMap((name) => catalog.findSchema(name)?.definition.views ?? []);
  return { ...object, body: { ...object.body, displays: displayOn(object.body.displays, viewTagged(views, tag)) } };
}
