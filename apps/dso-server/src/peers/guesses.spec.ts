import { expect, it } from 'vitest';
import { Guesses } from './guesses.js';

function guessesAt(clock) {
  const guesses = new Guesses(() => clock.now);
  const guess = (count) =>
    Array.from({ length: count }, (_, at) => guesses.admits('Paris', `${clock.now} ${at}`, false));
  return { guesses, guess };
}

it('makes a name wait after five wrong guesses, longer each time, even if the next is right', () => {
  const clock = { now: 1e9 };
  const { guesses, guess } = guessesAt(clock);
  guess(5);
  expect(guesses.admits('Paris', 'right', true)).toBe(false);
  expect(guesses.admits('Rome', 'right for Rome', true)).toBe(true);

  clock.now += 1000;
  guess(1);
  clock.now += 1999;
  expect(guesses.admits('Paris', 'right', true)).toBe(false);
  clock.now += 1;
  expect(guesses.admits('Paris', 'right', true)).toBe(true);
});

it('counts a repeated mistake once, and keeps admitting a peer that is in until its secret changes', () => {
  const { guesses, guess } = guessesAt({ now: 1e9 });
  for (let count = 0; count < 20; count++) expect(guesses.admits('Paris', 'old', false)).toBe(false);
  expect(guesses.admits('Paris', 'new', true)).toBe(true);

  guess(20);
  expect(guesses.admits('Paris', 'new', true)).toBe(true);
  expect(guesses.admits('Paris', 'new', false)).toBe(false);
});
