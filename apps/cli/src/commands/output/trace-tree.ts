import type { TraceStep } from '@redress/model';
import { safeLine } from './safe-text.js';

const shown = (value: string | undefined) => (value === undefined ? 'null' : `"${value}"`);

const duration = (microseconds: number) => `${(microseconds / 1000).toFixed(microseconds < 10_000 ? 2 : 0)} ms`;

function heading({ kind, name, detail, matched, error }: TraceStep): string {
  switch (kind) {
    case 'operation':
      return error === undefined ? name : `${name}: refused`;
    case 'filter':
      return `filter "${name}"${matched === undefined ? '' : matched ? ': matched' : ': did not match'}`;
    case 'action':
      return detail === undefined ? name : `${name}: ${detail}`;
  }
}

/** An error rises through the steps that hold it, and is shown only where it began. */
const endsInError = (step: TraceStep | undefined): boolean =>
  step !== undefined && (step.error !== undefined || endsInError(step.steps.at(-1)));

const particulars = ({ kind, detail, seen, changes, error, steps }: TraceStep): string[] => [
  ...(kind !== 'action' && detail !== undefined ? [kind === 'filter' ? `if ${detail}` : detail] : []),
  ...seen.map(({ name, value }) => `saw ${name} = ${shown(value)}`),
  ...changes.map(({ field, before, after }) => `${field}: ${shown(before)} → ${shown(after)}`),
  ...(error === undefined || endsInError(steps.at(-1)) ? [] : [`failed: ${error}`]),
];

export function traceLines(trace: TraceStep | undefined): string[] {
  const lines: string[] = [];
  const add = (step: TraceStep, branch: string, margin: string, isElse: boolean) => {
    const { steps } = step;
    lines.push(`${branch}${isElse ? 'else ' : ''}${safeLine(heading(step))}  (${duration(step.microseconds)})`);
    for (const text of particulars(step)) lines.push(`${margin}${steps.length > 0 ? '│' : ' '} ${safeLine(text)}`);
    steps.forEach((inner, index) => {
      const [fork, stem] = index < steps.length - 1 ? ['├─ ', '│  '] : ['└─ ', '   '];
      add(inner, margin + fork, margin + stem, step.matched === false && inner.kind === 'action');
    });
  };
  if (trace) add(trace, '', '', false);
  return lines;
}

/** A result's lines, under its trace if it has one. */
export const underTrace = (trace: TraceStep | undefined, lines: readonly string[]): readonly string[] =>
  trace ? [...traceLines(trace), '', ...lines] : lines;
