import type { Action, Assignment, FieldChoice } from '@redress/model';
import { describeAction } from '@redress/workflow';
import { spaced } from '../output/wording.js';
import { joined } from './overview.js';
import type { Wording } from './wording.js';

/** A line for each part that has something to say. */
const labelled = (parts: Record<string, string | number | boolean | undefined>): string[] =>
  Object.entries(parts).flatMap(([label, value]) => {
    if (value === undefined || value === '') return [];
    const text = typeof value === 'boolean' ? (value ? 'yes' : 'no') : String(value);
    return `${label}: ${text}`.replaceAll('\n', '\n'.padEnd(label.length + 3));
  });

const assigning = (assignments: readonly Assignment[], target: Wording, source: Wording, prefix = '') =>
  assignments.map(({ field, value }) => `${prefix}${target.field(field)} = ${source.expression(value)}`);

function partsOf(action: Action, own: Wording): string[] {
  const field = (id: number | undefined) => (id === undefined ? undefined : own.field(id));
  const chosen = (fields: FieldChoice) =>
    typeof fields === 'string' ? fields : joined(fields.map((id) => own.field(id)));
  const exchange = ({ schema, inputs, outputs }: Extract<Action, { inputs: unknown }>) => [
    ...assigning(inputs, own.within(schema), own, 'in: '),
    ...assigning(outputs, own, own.within(schema), 'out: '),
  ];

  switch (action.kind) {
    case 'message':
      return [`${action.type} ${action.number}: ${own.text(action.text)}`];
    case 'setFields':
      return assigning(action.assignments, own, own);
    case 'pushFields':
      return [
        ...labelled({
          where: own.search(action.schema, action.qualification),
          'no match': action.noMatch,
          matches: action.matches,
        }),
        ...assigning(action.assignments, own.within(action.schema), own),
      ];
    case 'service':
      return [...labelled({ 'entry id from': field(action.entryIdField) }), ...exchange(action)];
    case 'notify':
      return labelled({
        to: joined(own.text(action.recipients).split(/\r?\n/)),
        by: action.mechanism,
        'or as in': field(action.mechanismField),
        priority: action.priority || undefined,
        subject: own.text(action.subject),
        text: own.text(action.text),
        fields: chosen(action.fields),
      });
    case 'runProcess':
      return [own.text(action.command)];
    case 'log':
      return [own.text(action.file)];
    case 'webhook':
      // The values of headers are often secrets.
      return labelled({
        url: own.text(action.url),
        headers: joined(action.headers.map(({ name }) => name)),
        fields: chosen(action.fields),
      });
    case 'directSql':
      return [own.text(action.sql)];
    case 'goto':
      return labelled({ order: own.expression(action.order) });
    case 'exitGuide':
    case 'closeWindow':
      return action.all ? ['all'] : [];
    case 'changeField': {
      const { focus, access, hidden, label, menu } = action;
      return labelled({
        field: field(action.field),
        focus: focus || undefined,
        access: access && spaced(access),
        hidden,
        label,
        menu,
      });
    }
    case 'macro':
      return [action.name, ...action.parameters.map(({ name, value }) => `${name} = ${own.text(value)}`)];
    case 'openWindow': {
      const { schema, view, mode, qualification } = action;
      return [...labelled({ schema, view, mode, where: own.search(schema, qualification) }), ...exchange(action)];
    }
    case 'unsupported':
      return ['not supported'];
    case 'callGuide':
    case 'gotoLabel':
    case 'commit':
      return [];
  }
}

/** Numbered, each with its parts indented under it. */
export const actionsText = (actions: readonly Action[], wording: Wording): string =>
  actions
    .map((action, index) =>
      [`${index + 1}. ${describeAction(action)}`, ...partsOf(action, wording)].join('\n').replaceAll('\n', '\n     '),
    )
    .join('\n');
