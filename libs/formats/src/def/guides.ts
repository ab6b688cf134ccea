import type { Guide, GuideStep, RetainedAttribute } from '@redress/model';
import type { Attributes } from './attributes.js';
import { referenceTypes, schemaOwner } from './codes.js';
import { overlayOmissions, readDescribed } from './described.js';
import { counts, integerIn } from './numbers.js';
import { readGroups } from './permissions.js';
import { unpack } from './tokens.js';

export function readGuide(attributes: Attributes, type: Guide['type'], omissions: string[]): Guide {
  const name = attributes.required('name').value;
  const retained: RetainedAttribute[] = [];
  const steps = attributes.takeCountedParts('reference', 'num-references').flatMap((reference, at) => {
    const step = readStep(reference, type);
    if (!step) omissions.push(`Reference ${at + 1} is not used, because it is neither a member nor a label.`);
    for (const kept of reference.retainedAs(`reference ${at + 1}`)) retained.push(kept);
    return step ?? [];
  });
  const own = { type, schemas: readOwners(attributes), groups: readGroups(attributes), steps };
  omissions.push(...overlayOmissions(attributes));

  const described = readDescribed(attributes, name);
  return { ...described, ...own, retained: described.retained.concat(retained) };
}

function readStep(reference: Attributes, guideType: Guide['type']): GuideStep | undefined {
  const type = reference.takeIf('type', (attribute) => {
    const name = referenceTypes.nameOf(integerIn(attribute, counts));
    return name === 'label' || name === guideType ? name : undefined;
  });
  if (!type) return undefined;

  // The first follows from the type, and a label's value is null.
  reference.take('datatype');
  reference.takeIf('value', ({ value }) => (value === '0\\' ? value : undefined));
  return type === 'label'
    ? { kind: 'label', name: reference.text('label') }
    : { kind: 'member', name: reference.required('object').value };
}

/** An owner that is no schema stands for none or for all, and either is a guide without schemas. */
function readOwners(attributes: Attributes): string[] {
  const packed = attributes
    .takeAll('owning-obj')
    .flatMap((line) =>
      unpack(line, (tokens) => tokens.list(() => ({ type: tokens.integer(counts), name: tokens.string() }))),
    );
  const names = [
    ...packed.filter(({ type }) => type === schemaOwner).map(({ name }) => name),
    ...attributes.takeAll('owning-obj-name').map(({ value }) => value),
  ];
  return [...new Set(names.filter((name) => name !== ''))];
}
