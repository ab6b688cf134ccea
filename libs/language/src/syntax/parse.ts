import {
  byteCount,
  character,
  excerpt,
  limits,
  quote,
  refusal,
  type ArithmeticOperator,
  type ComparisonOperator,
  type Expression,
  type Lookup,
  type PeerLookup,
  type Qualification,
} from '@redress/model';
import { isFunctionName } from '../functions/catalog.js';
import { lookupScope, peerScope, type Scope } from '../scope.js';
import { isQualification, type TreeNode } from '../trees.js';
import { nests, partsOf, tooDeep, tooLarge } from '../typing/size.js';
import { takeMatchRule, takeProcess, takeSql, usualMatchRules } from './fetched.js';
import { takeName, takeNumber, takeReference } from './operands.js';
import { peerOperandNamed } from './references.js';
import { Tokens, type Token } from './tokens.js';

const comparisonOperators: readonly ComparisonOperator[] = ['=', '!=', '<', '<=', '>', '>=', 'LIKE'];
const sumOperators: readonly ArithmeticOperator[] = ['+', '-'];
const productOperators: readonly ArithmeticOperator[] = ['*', '/', '%'];

/**
 * A parenthesis can open a condition or a calculation, and only what follows tells which. So each level returns
 * either, and the operator that takes it says which it needs.
 */
class Parser {
  readonly #tokens: Tokens;
  readonly #depths = new Map<TreeNode, number>();
  readonly #open = { parentheses: 0, prefixes: 0 };
  #scope: Scope;

  constructor(text: string, scope: Scope, what: string) {
    if (text.length > limits.qualificationBytes || byteCount(text) > limits.qualificationBytes) {
      throw refusal('pastLimit', `The ${what} ${tooLarge}.`);
    }
    this.#tokens = new Tokens(text, what);
    this.#scope = scope;
  }

  wholeQualification(): Qualification {
    return this.#atEnd(this.#condition(this.#or()), 'AND, OR or the end');
  }

  wholeExpression(): Expression {
    return this.#atEnd(
      this.#value(() => this.#sum()),
      'an operator or the end',
    );
  }

  #atEnd<T>(result: T, expected: string): T {
    if (this.#tokens.next.kind !== 'end') throw this.#tokens.expected(expected);
    return result;
  }

  #condition(node: TreeNode): Qualification {
    if (isQualification(node)) return node;
    throw this.#tokens.expected('a comparison, such as = or LIKE');
  }

  #asValue(node: TreeNode, start: number): Expression {
    if (isQualification(node)) throw this.#tokens.refusal(start, 'Expected a value, but this is a condition.');
    return node;
  }

  #value(read: () => TreeNode): Expression {
    const { start } = this.#tokens.next;
    return this.#asValue(read(), start);
  }

  #tooDeep() {
    return this.#tokens.refusal(this.#tokens.next.start, `It ${tooDeep}.`, 'pastLimit');
  }

  /** Limits the depth of the tree. */
  #built<T extends TreeNode>(node: T): T {
    const below = partsOf(node).reduce((deepest, part) => Math.max(deepest, this.#depths.get(part) ?? 0), 0);
    const depth = below + (nests(node) ? 1 : 0);
    if (depth > limits.qualificationDepth) throw this.#tooDeep();
    if (depth > 0) this.#depths.set(node, depth);
    return node;
  }

  /** Limits the depth of the text, which is reached before any node is built. */
  #within<T>(kind: 'parentheses' | 'prefixes', read: () => T): T {
    if (++this.#open[kind] > limits.qualificationDepth) throw this.#tooDeep();
    const result = read();
    this.#open[kind]--;
    return result;
  }

  #inParentheses<T>(read: () => T): T {
    return this.#within('parentheses', () => {
      if (!this.#tokens.accept('(')) throw this.#tokens.expected('an opening parenthesis');
      const result = read();
      if (!this.#tokens.accept(')')) throw this.#tokens.expected('a closing parenthesis');
      return result;
    });
  }

  #junction(kind: 'and' | 'or', word: string, read: () => TreeNode): TreeNode {
    const first = read();
    if (!this.#tokens.sees(word)) return first;
    const terms = [this.#condition(first)];
    while (this.#tokens.accept(word)) terms.push(this.#condition(read()));
    return this.#built({ kind, terms });
  }

  #or(): TreeNode {
    return this.#junction('or', 'OR', () => this.#junction('and', 'AND', () => this.#not()));
  }

  #not(): TreeNode {
    if (!this.#tokens.accept('NOT')) return this.#comparison();
    return this.#built({ kind: 'not', term: this.#within('prefixes', () => this.#condition(this.#not())) });
  }

  #comparison(): TreeNode {
    const { start } = this.#tokens.next;
    const first = this.#sum();
    const negated = !isQualification(first) && this.#tokens.accept('NOT');
    if (negated && !this.#tokens.sees('LIKE')) throw this.#tokens.expected('LIKE');
    const operator = comparisonOperators.find((candidate) => this.#tokens.accept(candidate));
    if (!operator) return first;

    const left = this.#asValue(first, start);
    const term = this.#built({ kind: 'comparison', operator, left, right: this.#value(() => this.#sum()) });
    return negated ? this.#built({ kind: 'not', term }) : term;
  }

  #chain(operators: readonly ArithmeticOperator[], read: () => TreeNode): TreeNode {
    const { start } = this.#tokens.next;
    const nextOperator = () => operators.find((candidate) => this.#tokens.sees(candidate));
    let result = read();
    for (let operator = nextOperator(); operator; operator = nextOperator()) {
      const operands = [this.#asValue(result, start)];
      while (this.#tokens.accept(operator)) operands.push(this.#value(read));
      result = this.#built({ kind: 'arithmetic', operator, operands });
    }
    return result;
  }

  #sum(): TreeNode {
    return this.#chain(sumOperators, () => this.#chain(productOperators, () => this.#signed()));
  }

  #signed(): TreeNode {
    if (!this.#tokens.accept('-')) return this.#primary();
    if (this.#tokens.next.kind === 'number') return takeNumber(this.#tokens, '-');
    return this.#built({ kind: 'negate', operand: this.#within('prefixes', () => this.#value(() => this.#signed())) });
  }

  #primary(): TreeNode {
    const tokens = this.#tokens;
    if (tokens.sees('(')) return this.#inParentheses(() => this.#or());
    switch (tokens.next.kind) {
      case 'name':
        return this.#scope.atPeer ? peerOperandNamed(tokens.take().text) : takeName(tokens, this.#scope);
      case 'reference':
        return takeReference(tokens, this.#scope);
      case 'text':
        return { kind: 'value', value: character(tokens.take().text) };
      case 'number':
        return takeNumber(tokens, '');
      case 'word':
        return this.#call();
      case 'symbol':
      case 'end':
        throw tokens.expected('a value');
    }
  }

  #call(): Expression {
    const { text: name, start } = this.#tokens.next;
    if (name !== 'LOOKUP' && name !== 'PROCESS' && name !== 'SQL' && !isFunctionName(name)) {
      throw this.#tokens.expected(`a value: a 'Field', a "text", a number or a $KEYWORD$`);
    }
    if (this.#scope.use !== 'assignment') {
      throw this.#tokens.refusal(
        start,
        `Only an assignment can use ${name}. A field's name stands between single quotes.`,
      );
    }
    this.#tokens.take();
    if (name === 'LOOKUP') return this.#built(this.#inParentheses(() => this.#lookup()));
    if (name === 'PROCESS') return this.#inParentheses(() => takeProcess(this.#tokens, this.#scope));
    if (name === 'SQL') return this.#inParentheses(() => takeSql(this.#tokens, this.#scope));
    return this.#built({ kind: 'function', name, arguments: this.#inParentheses(() => this.#arguments()) });
  }

  #arguments(): Expression[] {
    const values: Expression[] = [];
    if (this.#tokens.sees(')')) return values;
    do values.push(this.#value(() => this.#sum()));
    while (this.#tokens.accept(','));
    return values;
  }

  /** `"Schema" [ON "server"], 'Field' [, qualification] [, IF NONE …] [, IF MANY …]` */
  #lookup(): Lookup | PeerLookup {
    const tokens = this.#tokens;
    const outer = this.#scope;
    const { text: schema, start } = this.#quotedName('a schema');
    const server = tokens.accept('ON') ? this.#quotedName('a server').text : undefined;
    const searched = outer.findSchema?.(schema);
    if (server !== undefined) this.#scope = peerScope(outer);
    else if (searched) this.#scope = lookupScope(searched, outer);
    else
      throw tokens.refusal(start, `There is no schema ${quote(schema)}.`, 'noSuchSchema', { schema: excerpt(schema) });

    const taken = tokens.accept(',') ? tokens.next : undefined;
    if (taken?.kind !== 'name') throw tokens.expected('a comma and the field to take, between single quotes');
    let lookup: Lookup | PeerLookup;
    if (server === undefined) {
      const take = takeName(tokens, this.#scope);
      if (take.source !== 'entry') {
        throw tokens.refusal(taken.start, 'A look-up cannot use TR. or DB.', 'transactionValueNotAllowed');
      }
      lookup = { kind: 'lookup', schema, take, ...usualMatchRules };
    } else {
      lookup = { kind: 'peerLookup', server, schema, take: peerOperandNamed(tokens.take().text), ...usualMatchRules };
    }

    for (let isFirst = true; tokens.accept(','); isFirst = false) {
      if (isFirst && !tokens.sees('IF')) lookup = { ...lookup, qualification: this.#condition(this.#or()) };
      else lookup = { ...lookup, ...takeMatchRule(tokens) };
    }
    this.#scope = outer;
    return lookup;
  }

  #quotedName(of: string): Token {
    if (this.#tokens.next.kind !== 'text') throw this.#tokens.expected(`the name of ${of}, between double quotes`);
    return this.#tokens.take();
  }
}

/** Blank text is no qualification, and matches every entry. */
export const parseQualification = (text: string, scope: Scope): Qualification | undefined =>
  text.trim() === '' ? undefined : new Parser(text, scope, 'qualification').wholeQualification();

export const parseExpression = (text: string, scope: Scope): Expression =>
  new Parser(text, scope, scope.use === 'assignment' ? 'assignment' : 'expression').wholeExpression();
