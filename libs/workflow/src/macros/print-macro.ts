import type { FieldText, Macro, MacroParameter, MacroStep, QueryStep, ReportStep } from './macro.js';
import { spellName, spellText } from './spelling.js';

const setting = (key: string, text: string | undefined) => (text === undefined ? [] : [`${key}: ${spellText(text)}`]);
const list = (key: string, items: readonly string[]) => (items.length > 0 ? [`${key}: ${items.join(', ')}`] : []);

const valueLines = (verb: string, values: readonly FieldText[]) =>
  values.map(({ field, text }) => `${verb} ${spellName(field)} = ${spellText(text)}`);

const listingLines = ({ columns, sort }: QueryStep | ReportStep) => [
  ...list('columns', columns.map(spellName)),
  ...list(
    'sort',
    sort.map(({ field, descending }) => `${descending ? '-' : ''}${spellName(field)}`),
  ),
];

function reportLines(step: ReportStep): string[] {
  const groupings = step.groupings.map(({ field, period }) => spellName(field) + (period ? `:${period}` : ''));
  const measures = step.measures.map(
    ({ statistic, field }) => statistic + (field === undefined ? '' : `:${spellName(field)}`),
  );
  return [
    ...listingLines(step),
    ...list('group', groupings),
    ...list('statistics', measures),
    ...setting('chart', step.chart),
    ...setting('detail', step.detail ? undefined : 'no'),
  ];
}

function stepLines(step: MacroStep): string[] {
  switch (step.kind) {
    case 'query':
      return [
        `query ${spellText(step.schema)}`,
        ...setting('where', step.qualification || undefined),
        ...valueLines('match', step.example),
        ...listingLines(step),
      ];
    case 'report':
      return ['report', ...reportLines(step)];
    case 'submit':
      return [`submit ${spellText(step.schema)}`, ...valueLines('set', step.values)];
    case 'modify':
      return [`modify ${spellText(step.schema)}`, ...setting('entry', step.entryId), ...valueLines('set', step.values)];
    case 'modifyAll':
      return ['modify-all', ...valueLines('set', step.values)];
  }
}

const parameterLines = ({ name, prompt, default: preset }: MacroParameter) => [
  `parameter ${spellText(name)}`,
  ...setting('prompt', prompt),
  ...setting('default', preset),
];

/** The text in which a macro is stored. */
export function printMacro({ description, parameters, steps }: Macro): string {
  const remarks = description === '' ? [] : [description.split(/\r\n?|\n/).map((line) => `# ${line}`)];
  const blocks = [...parameters.map(parameterLines), ...steps.map(stepLines)].map((lines) =>
    lines.map((line, at) => (at === 0 ? line : `  ${line}`)),
  );
  return [...remarks, ...blocks].map((lines) => lines.map((line) => `${line.trimEnd()}\n`).join('')).join('\n');
}
