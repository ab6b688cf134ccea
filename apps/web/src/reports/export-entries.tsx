import type { FieldRef, Qualification, Schema, SortKey } from '@redress/model';
import { fetchSchema } from '../server/definitions.js';
import { ask } from '../ui/dialogs.js';
import { showFailure } from '../ui/messages.js';

export interface ExportRequest {
  readonly schema: Schema | string;
  readonly qualification?: Qualification | string;
  /** Unset or empty means all fields. */
  readonly columns?: readonly FieldRef[];
  readonly sort?: readonly SortKey<FieldRef>[];
}

/** Asks for a format, and downloads all matches. It shows its own failures. */
export async function exportEntries({ schema: given, ...search }: ExportRequest): Promise<void> {
  try {
    const [{ ExportDialog }, schema] = await Promise.all([
      import('./export-dialog.js'),
      typeof given === 'string' ? fetchSchema(given) : given,
    ]);
    await ask<undefined>((close) => <ExportDialog {...search} schema={schema} onClose={() => close(undefined)} />);
  } catch (thrown) {
    showFailure(thrown);
  }
}
