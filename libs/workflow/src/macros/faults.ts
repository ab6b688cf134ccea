import { mostGroupings } from '@redress/forms';
import { collecting, isKeyword, quote, type Message } from '@redress/model';
import { schemaAt, type FieldText, type Macro, type MacroStep } from './macro.js';
import { otherReferences } from './searches.js';
import { looksLikeName, parameterNameFault, templateParts, type Names } from './templates.js';

/** `within` is the field of a value, or the setting, that is at fault. */
export interface MacroFault {
  readonly part: 'parameters' | 'steps';
  readonly at: number;
  readonly within?: string;
  readonly text: string;
}

type Found = Pick<MacroFault, 'within' | 'text'>;

const faultIf = (isSo: boolean, text: string, within?: string): Found[] => (isSo ? [{ text, within }] : []);

function templateFaults(template: string, names: Names, within: string): Found[] {
  const problems: Message[] = [];
  collecting(problems, () => templateParts(template, names));
  return problems.map(({ text }) => ({ text, within }));
}

const valueFaults = (values: readonly FieldText[], names: Names, verb: string): Found[] =>
  values.flatMap(({ field, text }, at) => {
    const within = `${verb} ${field}`;
    const isRepeated = values.findIndex((other) => other.field === field) < at;
    return [
      ...faultIf(field === '', 'A value needs a field.', within),
      ...faultIf(field !== '' && isRepeated, `The field ${quote(field)} is given twice.`, within),
      ...templateFaults(text, names, within),
    ];
  });

const choiceFaults = (chosen: readonly { readonly field?: string }[]): Found[] =>
  faultIf(
    chosen.some(({ field }) => field === ''),
    'A sort order, a grouping or a statistic lacks its field.',
  );

function stepFaults(step: MacroStep, names: Names): Found[] {
  switch (step.kind) {
    case 'query': {
      const isKnown = (name: string) => isKeyword(name.toUpperCase()) || name.toUpperCase() === 'NULL';
      const unknown = otherReferences(step.qualification, names).filter((it) => looksLikeName(it) && !isKnown(it));
      return [
        ...unknown.map((name) => ({ text: `There is no parameter or keyword ${quote(name)}.`, within: 'where' })),
        ...valueFaults(step.example, names, 'match'),
        ...choiceFaults(step.sort),
      ];
    }
    case 'report':
      return [
        ...faultIf(step.groupings.length > mostGroupings, `A report has at most ${mostGroupings} groupings.`, 'group'),
        ...choiceFaults([...step.sort, ...step.groupings, ...step.measures]),
      ];
    case 'submit':
      return valueFaults(step.values, names, 'set');
    case 'modify':
    case 'modifyAll':
      return [
        ...(step.kind === 'modify'
          ? [...faultIf(step.entryId === '', 'It names no entry.'), ...templateFaults(step.entryId, names, 'entry')]
          : []),
        ...faultIf(step.values.length === 0, 'It sets no field.'),
        ...valueFaults(step.values, names, 'set'),
      ];
  }
}

/** All that is wrong with a macro whatever the schemas are like. */
export function macroFaults({ parameters, steps }: Macro): MacroFault[] {
  const names = new Set(parameters.map(({ name }) => name));
  const ofParameters = parameters.flatMap(({ name, default: preset = '' }, at) => {
    const isRepeated = parameters.findIndex((other) => other.name === name) < at;
    const fault = parameterNameFault(name) ?? (isRepeated ? `There are two parameters ${quote(name)}.` : '');
    const found = [...faultIf(fault !== '', fault), ...templateFaults(preset, new Set(), 'default')];
    return found.map((it): MacroFault => ({ ...it, part: 'parameters', at }));
  });
  const ofSteps = steps.flatMap((step, at) => {
    const found =
      'schema' in step
        ? faultIf(step.schema === '', 'It names no schema.')
        : faultIf(schemaAt(steps, at) === undefined, 'No query comes before it.');
    return [...found, ...stepFaults(step, names)].map((it): MacroFault => ({ ...it, part: 'steps', at }));
  });
  return [...ofParameters, ...ofSteps];
}
