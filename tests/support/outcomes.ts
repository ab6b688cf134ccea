import { Refusal } from '@redress/model';

/** The refusal that a call must end in. */
export async function refusalOf(call) {
  const outcome = await call.then(
    (answer) => new Error(`The call succeeded: ${JSON.stringify(answer)}`),
    (thrown) => thrown,
  );
  if (outcome instanceof Refusal) return outcome;
  throw outcome;
}

export const numberOf = async (call) => (await refusalOf(call)).number;

export const numbers = ({ messages }) => messages.map(({ number }) => number);

/** Each error's number, by the field that it names. */
export const faultsOf = async (call) =>
  Object.fromEntries(
    (await refusalOf(call)).messages.filter(({ type }) => type === 'error').map((it) => [it.field, it.number]),
  );

export async function all(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}
