import { compareValues, isoText } from '@redress/language';
import { integer, ranges, type ComparisonOperator, type ScalarValue, type ValueType } from '@redress/model';

export type Relation = Exclude<ComparisonOperator, 'LIKE'>;

/** A comparison with a value of the column's own type, which is what its index can serve. */
export interface Probe {
  readonly operator: Relation;
  readonly value: string | number;
  readonly pgType: string;
}

const wholeColumns = {
  integer: { pgType: 'integer', ...ranges.integer },
  selection: { pgType: 'integer', ...ranges.integer },
  time: { pgType: 'timestamptz', ...ranges.time },
  date: { pgType: 'date', ...ranges.date },
  timeOfDay: { pgType: 'time', ...ranges.timeOfDay },
};

/** The whole numbers on either side of a value, which are the same if it is whole. */
function neighboursOf(value: ScalarValue): { floor: number; ceiling: number } {
  const nearest = Math.round(Number(value.value));
  const side = Math.sign(compareValues(value, integer(nearest)));
  return { floor: nearest + Math.min(side, 0), ceiling: nearest + Math.max(side, 0) };
}

/** `> 2.5` is `> 2` to a column of whole numbers. What no value can meet is `<` the least, and null stays unknown. */
function wholeProbe(type: keyof typeof wholeColumns, operator: Relation, given: ScalarValue): Probe {
  const { pgType, min, max } = wholeColumns[type];
  const probe = (relation: Relation, value: number) => ({
    operator: relation,
    value: isoText({ type, value }),
    pgType,
  });
  const always = (holds: boolean) => probe(holds ? '>=' : '<', min);

  const { floor, ceiling } = neighboursOf(given);
  if (floor < min) return always(operator === '!=' || operator.startsWith('>'));
  if (ceiling > max) return always(operator === '!=' || operator.startsWith('<'));
  if (floor === ceiling) return probe(operator, floor);
  if (operator === '=' || operator === '!=') return always(operator === '!=');
  return operator.startsWith('>') ? probe('>', floor) : probe('<', ceiling);
}

export function probeFor(type: ValueType | undefined, operator: Relation, value: ScalarValue): Probe {
  switch (type) {
    case 'real':
      return { operator, value: Number(value.value), pgType: 'float8' };
    case 'decimal':
      return { operator, value: value.value, pgType: 'numeric' };
    case 'integer':
    case 'selection':
    case 'time':
    case 'date':
    case 'timeOfDay':
      return wholeProbe(type, operator, value);
    default:
      return { operator, value: value.value, pgType: 'text' };
  }
}
