import type { Action, Assignment, AsWritten, FieldChoice } from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { properties } from './displays.js';
import type { FormMappings } from './expressions.js';
import { messageType } from './messages.js';

const namedTexts = map.list(
  map.message<{ name: string; value: string }, wire.NamedText>({ name: map.text, value: map.text }),
);

function fieldChoiceIn<Form extends AsWritten>(
  form: FormMappings<Form>,
): map.Mapping<FieldChoice<Form>, wire.FieldChoice> {
  const named = map.list(form.field);
  return {
    toWire: (model) => ({
      all: model === 'all',
      changed: model === 'changed',
      fields: model === 'all' || model === 'changed' ? [] : named.toWire(model),
    }),
    fromWire(given) {
      if (!given) throw map.missing();
      const { all, changed, fields } = given;
      if ([all, changed, fields.length > 0].filter(Boolean).length > 1) {
        throw map.malformed('can have only one of "all", "changed" and "fields"');
      }
      return all ? 'all' : changed ? 'changed' : map.at('fields', named.fromWire, fields);
    },
  };
}

export function actionsIn<Form extends AsWritten>(form: FormMappings<Form>) {
  const assignments = map.list(
    map.message<Assignment<Form>, wire.Assignment>({ field: form.field, value: form.expression }),
  );
  const search = { schema: map.text, qualification: map.optional(form.qualification) };
  const exchange = { inputs: assignments, outputs: assignments };
  const fieldChoice = fieldChoiceIn(form);

  return map.list(
    map.oneOf<Action<Form>, wire.Action>({
      message: map.message({ type: messageType, number: map.int32, text: map.text }),
      setFields: map.message({ assignments }),
      pushFields: map.message({
        ...search,
        noMatch: map.defaulting(map.enumeration(wire.PushNoMatch), 'error'),
        matches: map.defaulting(map.enumeration(wire.PushMatches), 'error'),
        assignments,
      }),
      service: map.message({ schema: map.text, entryIdField: map.optional(form.field), ...exchange }),
      notify: map.message({
        recipients: map.text,
        text: map.text,
        subject: map.text,
        mechanism: map.defaulting(map.enumeration(wire.NotifyMechanism), 'default'),
        mechanismField: map.optional(form.field),
        priority: map.defaulting(map.int32, 0),
        fields: map.defaulting(fieldChoice, []),
      }),
      runProcess: map.message({ command: map.text }),
      log: map.message({ file: map.text }),
      webhook: map.message({
        url: map.text,
        headers: namedTexts,
        fields: map.defaulting(fieldChoice, 'all'),
        remedyBody: map.option,
      }),
      directSql: map.message({ sql: map.text }),
      goto: map.message({ order: form.expression }),
      callGuide: map.message({ guide: map.text }),
      exitGuide: map.message({ all: map.flag }),
      gotoLabel: map.message({ label: map.text }),
      changeField: map.message({
        field: form.field,
        focus: map.flag,
        access: map.optionalEnum(map.enumeration(wire.WindowAccess)),
        hidden: map.optional(map.flag),
        label: map.optional(map.text),
        menu: map.optional(map.text),
        properties,
      }),
      macro: map.message({ name: map.text, text: map.text, parameters: namedTexts }),
      openWindow: map.message({
        ...search,
        view: map.optional(map.text),
        mode: map.defaulting(map.enumeration(wire.WindowMode), 'dialog'),
        ...exchange,
      }),
      closeWindow: map.message({ all: map.flag }),
      commit: map.message({}),
      unsupported: map.message({ description: map.text, source: map.text }),
    }),
  );
}
