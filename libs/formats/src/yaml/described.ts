import type { Described, DiaryItem, RetainedAttribute } from '@redress/model';
import { converted, inline, list, pairs, type Form } from './forms.js';
import { valueAt } from './nodes.js';
import type { Authorship, Place } from './place.js';
import { asJson } from './printing.js';
import { fixed, object, optional, required, usually, type Part, type Parts } from './records.js';
import { text, time } from './scalars.js';

export const retained = usually(
  [],
  converted(
    pairs(text, text),
    (entries): readonly RetainedAttribute[] => entries.map(([label, value]) => ({ label, value })),
    (items) => items.map(({ label, value }) => [label, value] as const),
  ),
);

/** What a hand-written file leaves out. `otherwise` gives it then. */
function bookkeeping<Name extends keyof Authorship>(
  name: Name,
  key: string,
  form: Form<Authorship[Name]>,
  otherwise: (place: Place) => Authorship[Name],
): Part<Authorship[Name]> {
  return {
    shapes: () => ({ [key]: form.shape.optional() }),
    read(node, place) {
      const given = valueAt(node, key);
      const inherited: Authorship[Name] | undefined = place.inherited?.[name];
      return given ? form.read(given, place) : (inherited ?? otherwise(place));
    },
    write(value, place) {
      const isLeftOut = value === place.inherited?.[name] || (name !== 'owner' && place.context.withoutChanges);
      return isLeftOut ? [] : [[key, form.write(value, place)]];
    },
  };
}

const importer = ({ context }: Place) => context.stamp?.user ?? '';
const diary = list(inline(object<DiaryItem>({ user: required(text), time: required(time), text: required(text) })));

const changeDiary: Part<readonly DiaryItem[]> = {
  ...usually([], diary),
  read: (node, place, name) => optional(diary).read(node, place, name) ?? place.before?.changeDiary ?? [],
};

export const helpText = usually('', text, 'help');

/** The keys with which every definition ends. */
export const described: Parts<Omit<Described, 'name' | 'helpText'>> = {
  retained,
  changeDiary,
  owner: bookkeeping('owner', 'owner', text, (place) => place.before?.owner ?? importer(place)),
  lastChangedBy: bookkeeping('lastChangedBy', 'changedBy', text, importer),
  modifiedTime: bookkeeping('modifiedTime', 'changedAt', time, ({ context }) => context.stamp?.time ?? 0),
  fileTime: fixed(undefined),
};

export const authorship: Parts<Partial<Authorship>> = {
  owner: optional(text),
  lastChangedBy: optional(text, 'changedBy'),
  modifiedTime: optional(time, 'changedAt'),
};

/** With the time that belongs in a file. */
export const asFiled = <Body extends Described>({ fileTime, ...body }: Body): Body =>
  ({ ...body, modifiedTime: fileTime ?? body.modifiedTime }) as Body;

/** The definition that the install has, if a file says the same of it. It is then imported as unchanged. */
export function unlessUnchanged<Body extends Described>(
  body: Body,
  before: Body | undefined,
  form: Form<Body>,
  place: Place,
): Body {
  if (!before) return body;
  const context = { ...place.context, withoutChanges: true };
  const content = (each: Body) => asJson(form.write(each, { ...place, context, groupIds: new Map() }));
  return body.name === before.name && content(body) === content(before) ? asFiled(before) : body;
}
