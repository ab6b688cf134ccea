import { resolve } from 'node:path';

const folder = process.env.REDRESS_TEST_EXPORTS;

/** Files that real Remedy servers wrote are not ours to ship. Use as `it.skipIf(!hasRemedyExports)`. */
export const hasRemedyExports = Boolean(folder);

export function remedyExport(name: string): string {
  if (!folder) throw new Error(`Set REDRESS_TEST_EXPORTS to the folder that holds ${name}.`);
  return resolve(folder, name);
}
