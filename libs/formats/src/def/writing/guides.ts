import type { Guide, GuideStep } from '@redress/model';
import { containerTypes, dataTypes, referenceTypes, schemaOwner } from '../codes.js';
import { BlockWriter, exportVersion } from './block-writer.js';
import { counted, list, tokens } from './packing.js';
import { writeGroups } from './permissions.js';

export function guideBlock(guide: Guide): BlockWriter {
  const block = new BlockWriter(guide.retained);
  const references = referencesOf(guide, block);
  const owners = [...new Set([...guide.schemas, ...block.take('schema-name')])];
  block
    .set('name', guide.name)
    .set('type', containerTypes.of[guide.type])
    .set('num-references', references.length)
    .stamp(guide)
    .set('owning-obj', owners.length > 0 ? list(owners, (name) => tokens(schemaOwner) + counted(name)) : undefined)
    .keep('export-version', exportVersion);
  writeGroups(block, guide.groups, 'withAccess').notes(guide).keepRest();
  for (const reference of references) block.part('reference {', reference);
  return block;
}

/** References that are no steps were retained with their type, and go back to their places among the steps. */
function referencesOf({ type, steps }: Guide, guide: BlockWriter): BlockWriter[] {
  const retainedAt = (number: number) => guide.retainedBy(`reference ${number}`);
  const isForeign = (number: number) => retainedAt(number).some(({ label }) => label === 'type');
  const references: BlockWriter[] = [];
  for (const step of steps) {
    while (isForeign(references.length + 1)) references.push(new BlockWriter(retainedAt(references.length + 1)));
    references.push(writeStep(new BlockWriter(retainedAt(references.length + 1)), step, type));
  }
  const last = guide.retainingParts('reference').filter((number) => number > references.length && isForeign(number));
  return [...references, ...last.map((number) => new BlockWriter(retainedAt(number)))];
}

/** The data type is 0 for a reference to an object, and 1 for one that has a value. */
const writeStep = (block: BlockWriter, { kind, name }: GuideStep, type: Guide['type']): BlockWriter =>
  kind === 'label'
    ? block
        .set('type', referenceTypes.of.label)
        .set('datatype', 1)
        .set('label', name)
        .keep('value', tokens(dataTypes.of.null))
    : block.set('type', referenceTypes.of[type]).set('datatype', 0).set('object', name);
