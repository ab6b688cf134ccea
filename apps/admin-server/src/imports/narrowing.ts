import type { Named } from '@redress/model';
import { namesIn } from '@redress/workflow';
import { schemasOf, withoutSchemas } from '../definitions/references.js';

/** Whether a definition that no longer runs on some schemas still runs on others, and reaches none of the former. */
export function worksWithout(named: Named, absent: readonly string[]): boolean {
  if (absent.length === 0 || named.kind === 'peer') return true;
  const reached = namesIn(named, 'schema');
  return schemasOf(named).length > 0 && !absent.some((name) => reached.has(name));
}

/** Schemas that are only kept are exported again, so the definition retains their names. */
export function withoutKeptSchemas(named: Named, kept: readonly string[]): Named {
  const { kind, body } = withoutSchemas(named, kept);
  const names = kept.map((value) => ({ label: 'schema-name', value }));
  return { kind, body: { ...body, retained: [...body.retained, ...names] } } as Named;
}
