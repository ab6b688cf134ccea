import { compileExpression, convertValue, type Environment, type Scope } from '@redress/language';
import { numberIn, quote, refusal, type GotoAction, type Guide } from '@redress/model';
import type { Jump } from './step.js';

// The order in which filters and active links run.

/** Returns nothing, at once, if there is nothing to do. */
type Consider<Item> = (item: Item) => Promise<Jump | undefined> | undefined;

interface Ordered {
  readonly order: number;
}

export const byOrderThenName = (a: Ordered & { name: string }, b: Ordered & { name: string }): number =>
  a.order - b.order || (a.name < b.name ? -1 : 1);

export function compileGoto(action: GotoAction, scope: Scope): (environment: Environment) => Jump {
  const orderFor = compileExpression(action.order, scope);
  return (environment) => {
    const order = numberIn(convertValue(orderFor(environment), 'integer', environment));
    if (order === undefined) throw refusal('badOrder', 'The order to go to is null.');
    return { kind: 'goto', order };
  };
}

export async function runInOrder<Item extends Ordered>(
  sorted: readonly Item[],
  consider: Consider<Item>,
): Promise<void> {
  for (let at = 0, item = sorted[0]; item; item = sorted[++at]) {
    const considering = consider(item);
    const jump = considering && (await considering);
    if (jump?.kind !== 'goto') continue;
    const next = sorted.findIndex(({ order }) => order >= jump.order);
    at = (next < 0 ? sorted.length : next) - 1;
  }
}

/** `consider` is given the name of each member. Returns the jump that the guide's caller is to follow, if any. */
export async function runGuide({ name, steps }: Guide, consider: Consider<string>): Promise<Jump | undefined> {
  for (let at = 0, step = steps[0]; step; step = steps[++at]) {
    const jump = step.kind === 'member' ? await consider(step.name) : undefined;
    if (jump?.kind === 'exitGuide') return jump.all ? jump : undefined;
    if (jump?.kind === 'goto') return jump;
    if (jump) at = steps.findIndex((it) => it.kind === 'label' && it.name === jump.label);
    if (jump && at < 0) throw refusal('noSuchGuide', `Guide ${quote(name)} has no label ${quote(jump.label)}.`);
  }
  return undefined;
}
