import { limits, type Translation } from '@redress/model';
import { byTurn } from '@redress/workflow';

export type Turn = Pick<Translation, 'name' | 'order'>;

/** Another order for one translation, which puts it between two others. Unset ones stand for the ends of the list. */
function between({ name }: Turn, before: Turn | undefined, after: Turn | undefined): Turn | undefined {
  const [low, high] = [before?.order ?? 0, after?.order ?? limits.filterOrder];
  const middle = Math.round((low + high) / 2);
  const wanted = !after ? Math.min(low + 10, middle) : !before ? Math.max(high - 10, middle) : middle;
  return [wanted, low, high]
    .map((order) => ({ name, order }))
    .find((turn) => (!before || byTurn(before, turn) < 0) && (!after || byTurn(turn, after) < 0));
}

function swapInOneStep(all: readonly Turn[], at: number): Turn | undefined {
  const [first, second] = [all[at], all[at + 1]];
  return first && second && (between(second, all[at - 1], first) ?? between(first, second, all[at + 2]));
}

/**
 * The changes that let the translation at `at` and the next one change places, in the order in which to save them.
 * Events go on arriving meanwhile, so none but the last alters the sequence. Undefined if the orders leave no room.
 */
export function swapOf(all: readonly Turn[], at: number): Turn[] | undefined {
  const direct = swapInOneStep(all, at);
  if (direct) return [direct];

  const gap = Math.min(10, Math.floor(limits.filterOrder / (all.length + 1)));
  const start = Math.round((limits.filterOrder / gap - all.length + 1) / 2) * gap;
  const spread = all.map(({ name, order }, place) => ({ name, order: start + place * gap, was: order }));
  const last = gap > 1 ? swapInOneStep(spread, at) : undefined;
  const lowered = spread.filter(({ order, was }) => order < was);
  const raised = spread.filter(({ order, was }) => order > was).reverse();
  return last && [...lowered, ...raised, last].map(({ name, order }) => ({ name, order }));
}
