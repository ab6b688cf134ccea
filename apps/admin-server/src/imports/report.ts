import { titleOf, warning, type BundledObject, type ImportedObject } from '@redress/model';
import type { Edit } from '../definitions/editor.js';
import { nounOf } from '../differences/objects.js';
import { namesakeIn } from './namesakes.js';

export interface Verdict {
  readonly result: ImportedObject['result'];
  /** Asked for once all objects are in, since a flaw can be a reference to one that comes later. */
  readonly remarks?: () => string[];
}

const hasEffect = ({ result }: Verdict) => result !== 'skipped' && result !== 'unsupported';

/** Says what became of each object, and what is in force in the place of one that has no effect. */
export function reportOn(verdicts: readonly (readonly [BundledObject, Verdict])[], edit: Edit): ImportedObject[] {
  const working = verdicts.filter(([, verdict]) => hasEffect(verdict));
  const brought = new Map(working.map(([object]) => [`${object.kind} ${titleOf(object).name}`, object.location]));
  let earlier = 0;

  function inForce(object: BundledObject): string[] {
    const kind = namesakeIn(edit.draft, object);
    if (!kind) return [];
    const twin = brought.get(`${kind} ${titleOf(object).name}`);
    if (twin) return [`The ${nounOf(kind)} in ${twin.file}, line ${twin.line} is in force.`];
    earlier++;
    return [`The ${nounOf(kind)} of this name that was here before is not replaced, and stays in force.`];
  }

  const reports = verdicts.map(([object, verdict]): ImportedObject => {
    const own = verdict.remarks?.() ?? [];
    const remarks = hasEffect(verdict) ? [...object.omissions, ...own] : [...own, ...inForce(object)];
    return { ...titleOf(object), result: verdict.result, remarks };
  });
  const count = verdicts.length - working.length;
  if (count > 0) {
    const text = `${count} of ${verdicts.length} objects are unsupported or were skipped, and have no effect.`;
    const rest = earlier > 0 ? ` For ${earlier} of them, the version that was here before stays in force.` : '';
    edit.warnings.push(warning('notImported', text + rest));
  }
  return reports;
}
