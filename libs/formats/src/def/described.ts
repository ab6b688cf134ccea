import { decodeDiary } from '@redress/language';
import { ranges, Refusal, type Described, type DiaryItem } from '@redress/model';
import type { Attributes } from './attributes.js';
import type { Attribute } from './continuation.js';
import { Fault } from './faults.js';

/** What every definition has. Call it last, since it retains all that has not been taken. */
export function readDescribed(attributes: Attributes, name: string): Described {
  return {
    name,
    helpText: attributes.text('help-text'),
    owner: attributes.text('owner'),
    lastChangedBy: attributes.text('last-changed'),
    modifiedTime: attributes.integer('timestamp', ranges.time) ?? 0,
    changeDiary: diaryIn(attributes.take('change-diary')),
    retained: attributes.retained(),
  };
}

function diaryIn(attribute: Attribute | undefined): readonly DiaryItem[] {
  if (!attribute) return [];
  try {
    return decodeDiary(attribute.value);
  } catch (thrown) {
    if (thrown instanceof Refusal) throw new Fault(attribute.line, `The change diary is damaged. ${thrown.message}`);
    throw thrown;
  }
}

/** An overlay adds to the lists of the object beneath it with labels of its own. */
export const overlayOmissions = (attributes: Attributes): string[] =>
  attributes.labels.some((label) => label.startsWith('add-'))
    ? ['What it adds as an overlay, such as permissions, indexes or schemas, has no effect.']
    : [];
