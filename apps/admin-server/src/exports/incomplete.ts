import type { Bundled, Described, Named, RetainedAttribute } from '@redress/model';

// Each object carries the mark itself, so that it holds in both formats, and when a file is split or pasted into another.

export const incompleteLabel = 'redress-incomplete';

const mark = { label: incompleteLabel, value: 'Exported without what only administrators may see' };
const isMark = ({ label }: RetainedAttribute) => label === incompleteLabel;

const describedOf = (object: Bundled): Described => (object.kind === 'schema' ? object.schema : object.body);

function withRetained(object: Bundled, retained: readonly RetainedAttribute[]): Bundled {
  if (object.kind === 'schema') return { ...object, schema: { ...object.schema, retained } };
  return { kind: object.kind, body: { ...object.body, retained } } as Named;
}

export const isIncomplete = (object: Bundled): boolean => describedOf(object).retained.some(isMark);

export const markedIncomplete = (object: Bundled): Bundled =>
  withRetained(object, [mark, ...describedOf(object).retained]);

export const unmarked = (object: Bundled): Bundled =>
  withRetained(
    object,
    describedOf(object).retained.filter((it) => !isMark(it)),
  );
