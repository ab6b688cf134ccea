import { limits, type Comparison, type Expression, type FieldSource, type Qualification } from '@redress/model';
import { deeper, readExpression, type Operands } from './arithmetic.js';
import { conditionTags, operandTags, relations, statusHistoryParts } from './codes.js';
import type { Attribute } from './continuation.js';
import { Unrepresentable } from './faults.js';
import { ids } from './numbers.js';
import { unpack, type Tokens } from './tokens.js';
import { readConstant } from './values.js';

/** Whose field each tag means. A tag that is left out has no meaning in that place. */
type Sources = Partial<Record<'field' | 'currentField' | 'transactionField' | 'storedField', FieldSource>>;

const sourcesIn = {
  condition: { field: 'entry', currentField: 'entry', transactionField: 'transaction', storedField: 'stored' },
  // An escalation searches what is stored, and has no other entry at hand.
  escalation: { field: 'entry', currentField: 'entry', storedField: 'entry' },
  search: { field: 'entry', currentField: 'current' },
} satisfies Record<string, Sources>;

/** A qualification that is the whole of an attribute. */
export function qualificationIn(
  attribute: Attribute | undefined,
  place: keyof typeof sourcesIn,
): Qualification | undefined {
  if (!attribute || attribute.value === '(null)') return undefined;
  return unpack(attribute, (tokens) => new QualificationReader(tokens, sourcesIn[place]).read(0));
}

/** The qualification by which a look-up, a push or a menu finds its entries. */
export const readSearch = (tokens: Tokens, depth: number): Qualification | undefined =>
  new QualificationReader(tokens, sourcesIn.search).read(depth);

class QualificationReader implements Operands {
  /** The packed length of the operands that value sets have repeated. */
  #repeated = 0;

  constructor(
    private readonly tokens: Tokens,
    private readonly sources: Sources,
  ) {}

  read(depth: number): Qualification | undefined {
    const tag = this.tokens.knownCode(conditionTags, 'a condition of type');
    switch (tag) {
      case 'none':
        return undefined;
      case 'and':
      case 'or':
        return this.#chain(tag, deeper(this.tokens, depth));
      case 'not':
        return { kind: 'not', term: this.#present(deeper(this.tokens, depth)) };
      case 'relation':
        return this.#relation(depth);
      case 'fromField':
        throw new Unrepresentable('a qualification taken from a field');
    }
  }

  skipArithmeticTag(): boolean {
    return this.tokens.skip(operandTags.of.arithmetic);
  }

  readTerm(): Expression {
    const { tokens } = this;
    const tag = tokens.knownCode(operandTags, 'an operand of type');
    switch (tag) {
      case 'value':
        return readConstant(tokens);
      case 'statusHistory':
      case 'currentStatusHistory': {
        const source = tag === 'statusHistory' ? 'entry' : 'current';
        return { kind: 'statusHistory', status: tokens.integer(), part: tokens.code(statusHistoryParts), source };
      }
      case 'peerName':
        return { kind: tag, name: tokens.string() };
      case 'currencyPart':
        throw new Unrepresentable('a part of a currency value');
      case 'valueSet':
        throw new Unrepresentable('a set of values outside IN');
      case 'arithmetic':
        throw tokens.fault('has a malformed arithmetic operation');
      default: {
        const source = this.sources[tag];
        if (!source) throw new Unrepresentable('a TR or DB value in a search');
        return { kind: 'field', fieldId: tokens.integer(ids), source };
      }
    }
  }

  #present(depth: number): Qualification {
    const term = this.read(depth);
    if (!term) throw new Unrepresentable('an empty term');
    return term;
  }

  /** However a chain of one operator leans, each further operator in it only means one more term to read. */
  #chain(kind: 'and' | 'or', depth: number): Qualification {
    const parts: (readonly Qualification[])[] = [];
    for (let expected = 2; parts.length < expected;) {
      if (this.tokens.skip(conditionTags.of[kind])) {
        expected++;
      } else {
        const term = this.#present(depth);
        parts.push(term.kind === kind ? term.terms : [term]);
      }
    }
    return { kind, terms: parts.flat() };
  }

  #relation(depth: number): Qualification {
    const { tokens } = this;
    const operator = tokens.code(relations);
    if (operator === 'IN') return this.#membership(depth);
    if (operator === 'NOT IN') return { kind: 'not', term: this.#membership(deeper(tokens, depth)) };
    const left = readExpression(tokens, this, depth);
    return { kind: 'comparison', operator, left, right: readExpression(tokens, this, depth) };
  }

  #membership(depth: number): Qualification {
    const { tokens } = this;
    const start = tokens.position;
    const left = readExpression(tokens, this, deeper(tokens, depth));
    const leftLength = tokens.position - start;
    if (!tokens.skip(operandTags.of.valueSet)) throw new Unrepresentable('an IN without a set of values');

    const terms = tokens.list((): Comparison => {
      this.#repeated += leftLength;
      return { kind: 'comparison', operator: '=', left, right: readConstant(tokens) };
    });
    if (this.#repeated > limits.qualificationBytes) {
      throw tokens.fault(`is past the limit of ${limits.qualificationBytes} bytes once its sets are ORs`, 'pastLimit');
    }
    const [first, second] = terms;
    if (!first) throw new Unrepresentable('an empty set of values');
    return second ? { kind: 'or', terms } : first;
  }
}
