import { clockText, dateText } from '@redress/api';
import type { Client } from '@redress/client';
import { peerScope, printQualification } from '@redress/language';
import {
  weekdays,
  type DailyPeriod,
  type Holiday,
  type MenuItem,
  type MenuSource,
  type Named,
  type EditableKind,
  type NamedKinds,
  type Workflow,
} from '@redress/model';
import { details, timeText } from '../output/layout.js';
import { actionsText } from './action-text.js';
import { mappingFacts, peerFacts } from './distribution.js';
import { joined, overviewOf } from './overview.js';
import { translationFacts } from './translations.js';
import { wordingFor, type Wording } from './wording.js';

/** By heading. One that is unset or empty is not shown. */
type Facts = Record<string, string | undefined>;

const workflowFacts = ({ qualification, actions, elseActions }: Workflow, wording: Wording): Facts => ({
  If: wording.condition(qualification),
  Actions: actionsText(actions, wording),
  Else: actionsText(elseActions, wording),
});

export const itemLines = (items: readonly MenuItem[]): string[] =>
  items.flatMap((item) => {
    if (item.kind === 'submenu') return [item.label, ...itemLines(item.items).map((line) => `  ${line}`)];
    return item.label === item.value ? item.label : `${item.label} = ${item.value}`;
  });

function sourceFacts(source: MenuSource, wording: Wording): Facts {
  switch (source.kind) {
    case 'list':
      return { Items: itemLines(source.items).join('\n') };
    case 'query': {
      const searched = wording.within(source.schema);
      return {
        Schema: source.schema,
        Where: searched.search(source.schema, source.qualification),
        Labels: joined(source.labelFields.map((id) => searched.field(id))) + (source.sortOnLabel ? ' (sorted)' : ''),
        Value: searched.field(source.valueField),
      };
    }
    case 'peerQuery':
      return {
        Server: source.server,
        Schema: source.schema,
        Where: printQualification(source.qualification, peerScope()),
        Labels: joined(source.labelFields) + (source.sortOnLabel ? ' (sorted)' : ''),
        Value: String(source.valueField),
      };
    case 'file':
      return { File: source.file, Location: source.location };
    case 'sql':
      return {
        SQL: wording.text(source.sql),
        'Label columns': joined(source.labelColumns),
        'Value column': String(source.valueColumn),
      };
  }
}

const periodsText = (periods: readonly DailyPeriod[]) =>
  periods
    .map(({ days, from, to }) => {
      const when = weekdays.every((day) => days.includes(day)) ? 'every day' : `on ${joined(days)}`;
      return `${clockText(from)} to ${clockText(to)} ${when}`;
    })
    .join('\n');

const holidayText = ({ name, first, last, yearly }: Holiday) =>
  `${dateText(first)}${last === first ? '' : ` to ${dateText(last)}`}${yearly ? ', yearly' : ''}  ${name}`;

function factsOf({ kind, body }: Named<EditableKind>, wording: Wording): Facts {
  const field = (id: number | undefined) => (id === undefined ? undefined : wording.field(id));
  switch (kind) {
    case 'filter':
      return { ...workflowFacts(body, wording), 'Error handler': body.errorHandler };
    case 'escalation':
      return workflowFacts(body, wording);
    case 'activeLink':
      return {
        Groups: joined(body.groups),
        'Focus field': field(body.focusField),
        Button: field(body.buttonField),
        ...workflowFacts(body, wording),
      };
    case 'guide':
      return {
        Groups: joined(body.groups),
        Steps: body.steps.map((step) => (step.kind === 'label' ? `label "${step.name}"` : step.name)).join('\n'),
      };
    case 'menu':
      return sourceFacts(body.source, wording);
    case 'calendar':
      return {
        Hours: periodsText(body.hours),
        Breaks: periodsText(body.breaks),
        Holidays: body.holidays.map(holidayText).join('\n'),
      };
    case 'peer':
      return peerFacts(body);
    case 'translation':
      return translationFacts(body, wording);
    case 'mapping':
      return mappingFacts(body, wording);
    case 'adminExtension':
      return { Command: wording.text(body.command) };
  }
}

export async function definitionLines<Kind extends EditableKind>(client: Client, kind: Kind, body: NamedKinds[Kind]) {
  const named = { kind, body } as Named<EditableKind>;
  const facts: Facts = {
    ...Object.fromEntries(overviewOf(kind, body)),
    Help: body.helpText,
    Owner: body.owner,
    Modified: `${timeText(body.modifiedTime)} by ${body.lastChangedBy}`,
    ...factsOf(named, await wordingFor(client, named)),
  };
  return details(Object.entries(facts).flatMap(([heading, text]) => (text ? [[heading, text] as const] : [])));
}
