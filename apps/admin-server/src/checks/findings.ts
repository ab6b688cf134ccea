import { messageNumbers, nouns, quote, type CheckFinding, type Message, type Named } from '@redress/model';
import { actionsOf } from '@redress/workflow';
import type { Edit } from '../definitions/editor.js';
import { flawsOfNamed, flawsOfSchema } from './flaws.js';
import { unindexedEscalations } from './indexes.js';
import { pushLoops } from './loops.js';

const numbersOf = (names: RegExp) =>
  new Set<number>(Object.entries(messageNumbers).flatMap(([name, number]) => (names.test(name) ? number : [])));
const aboutReferences = numbersOf(/^(noSuch|unknownFieldInText)/);
const aboutTypes = numbersOf(/^(wrongType|badComparison|outsideLimits)$/);
/** These keep nothing from running. */
const harmless = numbersOf(/^(noSuchGroup|exceedsGroupType|badCoreLength|badMessageNumber)$/);

function findingsFrom(kind: string, name: string, flaws: readonly Message[], isDormant: boolean): CheckFinding[] {
  return flaws.map(({ number, text }) => {
    const topic = aboutReferences.has(number) ? 'reference' : aboutTypes.has(number) ? 'type' : 'other';
    const isHarmless = isDormant || harmless.has(number) || (kind === 'schema' && topic === 'other');
    return { severity: isHarmless ? 'warning' : 'error', topic, kind, name, text };
  });
}

function unsupportedIn({ kind, body }: Named): CheckFinding[] {
  const actions = 'actions' in body && body.enabled ? actionsOf(body) : [];
  const descriptions = new Set(actions.flatMap((action) => (action.kind === 'unsupported' ? action.description : [])));
  return [...descriptions].map((description) => ({
    severity: 'warning',
    topic: 'other',
    kind: nouns[kind],
    name: body.name,
    text: `The ${nouns[kind]} ${quote(body.name)} fails if it reaches an action that cannot run here: ${description}.`,
  }));
}

/** All that is wrong with the definitions, together with `others`, errors first. */
export function findingsIn(edit: Edit, others: readonly CheckFinding[]): CheckFinding[] {
  const catalog = edit.draft;
  const findings = [
    ...catalog.schemas
      .all()
      .filter(({ isSystem }) => !isSystem)
      .flatMap((schema) => findingsFrom('schema', schema.name, flawsOfSchema(edit, schema), false)),
    ...catalog.allNamed().flatMap((named) => {
      const { kind, body } = named;
      const isDisabled = 'enabled' in body && !body.enabled;
      return [...findingsFrom(nouns[kind], body.name, flawsOfNamed(edit, named), isDisabled), ...unsupportedIn(named)];
    }),
    ...others,
    ...pushLoops(catalog),
    ...unindexedEscalations(catalog),
  ];
  const keyOf = ({ severity, kind, name }: CheckFinding) => `${severity}\0${kind}\0${name}`;
  return findings.sort((a, b) => Number(keyOf(a) > keyOf(b)) - Number(keyOf(a) < keyOf(b)));
}
