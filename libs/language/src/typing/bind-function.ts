import { collecting, type FunctionName, type Message } from '@redress/model';
import { functions } from '../functions/catalog.js';
import type { ArgumentShape, FunctionDefinition } from '../functions/definition.js';
import { scalarTypeOf } from '../values/types.js';
import { amountOf, inCurrencyOf, isCurrency } from './bind-currency.js';
import type { Binding } from './binding.js';
import { convertTerm } from './conversions.js';
import { subjectOf, type Term } from './terms.js';

function arityFault({ parameters, optional = 0, variadic }: FunctionDefinition, given: number): string | undefined {
  const most = parameters.length;
  const least = most - optional;
  if (given >= least && (variadic || given <= most)) return undefined;
  if (variadic) return `${least} arguments or more`;
  if (optional > 0) return `${least} or ${most} arguments`;
  return most === 1 ? '1 argument' : `${most} arguments`;
}

const shapeOf = (term: Term): ArgumentShape => ({
  type: term.type && scalarTypeOf(term.type),
  literal: (term.kind === 'value' ? term.value : undefined) ?? undefined,
});

export function bindFunction(name: FunctionName, given: readonly Term[], binding: Binding): Term {
  const definition = functions[name];
  const expected = arityFault(definition, given.length);
  if (expected) return binding.fail('badSyntax', `${name} takes ${expected}, not ${given.length}`);

  const currency = given.find(isCurrency);
  if (currency && (name === 'ROUND' || name === 'TRUNC')) {
    const amounts = given.map((term) => (isCurrency(term) ? amountOf(term) : term));
    return inCurrencyOf(currency, bindFunction(name, amounts, binding));
  }
  if (currency && (name === 'MIN' || name === 'MAX')) {
    return binding.fail('wrongType', `${name} cannot take a currency value`, subjectOf(currency));
  }

  const terms = given.map((term, index) => {
    const type = definition.parameters[index] ?? 'any';
    return type === 'any' ? term : convertTerm(term, type, { argumentOf: name }, binding);
  });

  const problems: Message[] = [];
  const { result } = definition;
  const type = typeof result === 'string' ? result : collecting(problems, () => result(terms.map(shapeOf)));
  if (problems[0]) return binding.failWith(problems[0]);
  return { kind: 'function', name, arguments: terms, type, perEntry: false };
}
