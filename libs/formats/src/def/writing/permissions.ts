import { schemaAccess } from '../codes.js';
import type { BlockWriter } from './block-writer.js';

const withAccess = (group: number, access: keyof typeof schemaAccess.of) => `${group}\\${schemaAccess.of[access]}`;

/** A retained line says that the object is hidden from a group. It counts as long as the group still has the object. */
export function writeGroups(block: BlockWriter, groups: readonly number[], form: 'bare' | 'withAccess'): BlockWriter {
  const hiddenFrom = new Set(block.take('permission').map((line) => Number.parseInt(line)));
  const lines = [...new Set(groups)].map((group) => {
    if (hiddenFrom.has(group)) return withAccess(group, 'hidden');
    return form === 'bare' ? group : withAccess(group, 'visible');
  });
  return block.addAll('permission', lines);
}
