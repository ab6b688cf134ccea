import { checkQualification, operandsOf } from '@redress/language';
import {
  characterCount,
  collecting,
  error,
  isPassword,
  isStored,
  limits,
  quote,
  refuseOnError,
  translationDefaults,
  valueTypeOf,
  type Field,
  type FieldRef,
  type FieldTemplate,
  type Locale,
  type Message,
  type Schema,
  type Translation,
  type TranslationDraft,
} from '@redress/model';
import { isConstant, longestWildcard, noSuchPart, readerOf, templateFault, valueFor } from '@redress/workflow';
import { repeated } from '../definitions/names.js';
import { about, isWithin, type Finding, type Rules } from '../definitions/rules.js';
import { fieldIdFrom, qualificationFrom } from '../workflow/written-actions.js';

const within = (name: string, messages: readonly Message[]): Message[] =>
  messages.map((message) => ({ ...message, text: `In the translation ${quote(name)}: ${message.text}` }));

const bad = (text: string | false | undefined): Finding => (text ? ['badDefinition', text] : undefined);

export const usesField = ({ values, repeatValues, countField, openQualification }: Translation, { id }: Field) =>
  countField === id ||
  [...values, ...repeatValues].some(({ field }) => field === id) ||
  [...operandsOf(openQualification)].some((operand) => operand.kind === 'field' && operand.fieldId === id);

function conditionFaults({ conditions, event }: Translation): Finding[] {
  return conditions.flatMap(({ part, patterns }) => [
    bad(!readerOf(event, part) && `has a condition on ${noSuchPart(event, part)}`),
    bad(patterns.length === 0 && `has a condition on ${quote(part)} without a pattern`),
    patterns.some((pattern) => characterCount(pattern) > longestWildcard) && [
      'pastLimit',
      `has a pattern for ${quote(part)} of more than ${longestWildcard} characters`,
    ],
  ]);
}

function actionFaults(translation: Translation): Finding[] {
  const { action, event, schema, key, values, countField, repeatValues, openQualification } = translation;
  const handlesRepeats = countField !== undefined || repeatValues.length > 0;
  if (action === 'ignore') {
    const writes = schema !== '' || key !== '' || values.length > 0 || handlesRepeats || openQualification;
    return [bad(writes && 'ignores its events, and so can have no schema, key, values, count or qualification')];
  }
  return [
    bad(schema === '' && 'needs a schema'),
    bad(action === 'clear' && handlesRepeats && 'clears entries, and so can have no count or values for repeats'),
    bad(action === 'clear' && event === 'trap' && key === '' && 'needs the key of the translation that it clears'),
  ];
}

function unfitness(field: Field): string | undefined {
  if (field.option === 'system') return 'only the server sets';
  if (isPassword(field)) return 'is a password';
  const type = valueTypeOf(field);
  return type === undefined || type === 'attachment' ? 'cannot hold text' : undefined;
}

function templateFlaws(templates: readonly FieldTemplate[], schema: Schema, locale: Locale): Message[] {
  const flaws: Message[] = [];
  for (const { field: id, template } of templates) {
    const field = collecting(flaws, () => schema.field(id));
    if (!field) continue;
    const reason = unfitness(field);
    if (reason) flaws.push(error('badDefinition', `It sets ${schema.mention(field)}, which ${reason}.`));
    else if (isConstant(template))
      collecting(flaws, () => valueFor(template.replaceAll('$$', '$'), schema, field, locale));
  }
  for (const id of repeated(templates.map(({ field }) => field))) {
    flaws.push(error('fieldGivenTwice', `It has two values for field ${quote(schema.find(id)?.name ?? String(id))}.`));
  }
  return flaws;
}

function countFlaws({ countField, values, repeatValues }: Translation, schema: Schema): Message[] {
  const flaws: Message[] = [];
  const field = countField === undefined ? undefined : collecting(flaws, () => schema.field(countField));
  if (!field) return flaws;
  const counts = `It counts in ${schema.mention(field)}`;
  if (field.type.kind !== 'integer' || !isStored(field)) {
    return [error('badDefinition', `${counts}, which is not a stored integer field.`)];
  }
  const isSet = [...values, ...repeatValues].some((value) => value.field === field.id);
  return isSet ? [error('fieldGivenTwice', `${counts}, and also gives it a value.`)] : [];
}

export const translationRules: Rules<'translation', TranslationDraft> = {
  kind: 'translation',
  public: false,
  revise({ draft }, before, described, changes) {
    const action = changes.action ?? before?.action ?? translationDefaults.action;
    const earlier: Omit<Translation, keyof typeof described> = before ?? translationDefaults;
    // What the new action has no use for goes, unless it is given.
    const base: typeof earlier =
      action === 'ignore'
        ? translationDefaults
        : { ...earlier, ...(action === 'clear' && { countField: undefined, repeatValues: [] }) };

    const schemaName = changes.schema ?? base.schema;
    const schema = () => {
      refuseOnError(about('translation', described, [bad(schemaName === '' && 'needs a schema for its fields')]));
      return draft.schema(schemaName);
    };
    const unread: Message[] = [];
    const idOf = (ref: FieldRef) => {
      const own = schema();
      return collecting(unread, () => fieldIdFrom(ref, own)) ?? 0;
    };
    const resolved = (templates?: readonly FieldTemplate<FieldRef>[]) =>
      templates?.map(({ field, template }) => ({ field: idOf(field), template }));
    const { countField = base.countField, openQualification: open = base.openQualification } = changes;
    const scope = open ? ({ schema: schema(), use: 'search' } as const) : undefined;

    const translation: Translation = {
      ...described,
      enabled: changes.enabled ?? earlier.enabled,
      order: changes.order ?? earlier.order,
      event: changes.event ?? earlier.event,
      conditions: changes.conditions ?? earlier.conditions,
      action,
      schema: schemaName,
      key: changes.key ?? base.key,
      values: resolved(changes.values) ?? base.values,
      countField: countField === null || countField === undefined || countField === '' ? undefined : idOf(countField),
      repeatValues: resolved(changes.repeatValues) ?? base.repeatValues,
      openQualification: scope && collecting(unread, () => qualificationFrom(open ?? undefined, scope)),
    };
    refuseOnError(within(translation.name, unread));
    return translation;
  },
  faults(translation) {
    const { order, event, key, values, repeatValues } = translation;
    const templates = [key, ...[...values, ...repeatValues].map(({ template }) => template)];
    return about('translation', translation, [
      bad(!isWithin(order, 0, limits.filterOrder) && `needs an order from 0 to ${limits.filterOrder}`),
      ...conditionFaults(translation),
      ...actionFaults(translation),
      ...templates.map((template) => {
        const fault = templateFault(template, event);
        return bad(fault && `has, in ${quote(template)}, ${fault}`);
      }),
    ]);
  },
  flaws(translation, { draft }) {
    if (translation.schema === '') return [];
    const schema = draft.findSchema(translation.schema);
    const writes = `writes to schema ${quote(translation.schema)}`;
    if (!schema) return about('translation', translation, [['noSuchSchema', `${writes}, which does not exist`]]);
    if (!schema.isRegular)
      return about('translation', translation, [bad(`${writes}, which has no entries of its own`)]);

    const locale = { zone: draft.settings.timeZone };
    return within(translation.name, [
      ...templateFlaws(translation.values, schema, locale),
      ...templateFlaws(translation.repeatValues, schema, locale),
      ...countFlaws(translation, schema),
      ...checkQualification(translation.openQualification, { schema, use: 'search', locale }),
    ]);
  },
};
