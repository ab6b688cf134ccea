import {
  error,
  excerpt,
  quote,
  textFault,
  type Comparison,
  type Expression,
  type Lookup,
  type PeerLookup,
  type ProcessValue,
  type Qualification,
  type ScalarValue,
  type SqlValue,
} from '@redress/model';
import { keywordType } from '../keywords.js';
import { lookupScope, peerScope } from '../scope.js';
import { fieldsInText } from '../substitution.js';
import { operandsOf } from '../trees.js';
import { scalarTypeOf } from '../values/types.js';
import { isInRange, malformation, outOfRange } from '../values/validity.js';
import { bindArithmetic, bindNegation } from './bind-arithmetic.js';
import { bindComparison, isEquality, nullTest } from './bind-comparison.js';
import { bindField, bindStatusHistory } from './bind-fields.js';
import { bindFunction } from './bind-function.js';
import { Binding } from './binding.js';
import { literal, type Term, type Test } from './terms.js';

function bindLiteral(value: ScalarValue | null, binding: Binding): Term {
  const fault = value && malformation(value);
  if (!value || (!fault && isInRange(value))) return literal(value);
  const text = `the value ${quote(String(value.value))} ${fault ?? outOfRange(value.type)}`;
  return binding.fail(fault ? 'wrongType' : 'outsideLimits', text);
}

function bindLookup(lookup: Lookup, binding: Binding): Term {
  const schema = binding.scope.findSchema?.(lookup.schema);
  if (!schema) {
    const text = `A look-up names the schema ${quote(lookup.schema)}, which does not exist.`;
    binding.note(error('noSuchSchema', text, { schema: excerpt(lookup.schema) }));
    return { kind: 'fetched', node: lookup, type: undefined, perEntry: false };
  }
  const inner = new Binding(lookupScope(schema, binding.scope), binding);
  if (lookup.qualification) bindQualification(lookup.qualification, inner);
  const taken = bindExpression({ ...lookup.take, source: 'entry' }, inner);
  if (taken.kind === 'fault') return taken;
  return {
    kind: 'fetched',
    node: lookup,
    type: taken.type === 'currency' ? taken.type : taken.type && scalarTypeOf(taken.type),
    origin: taken.origin,
    perEntry: false,
  };
}

/** Notes the faults of what this install puts into a search at a peer. The peer checks the rest when it is asked. */
export function checkAtPeer(node: Qualification | Expression | undefined, binding: Binding): void {
  for (const operand of operandsOf(node)) {
    if (operand.kind === 'peerName') {
      if (operand.name.trim() === '') binding.fail('badSyntax', "the name of a peer's field is empty");
    } else if (operand.kind !== 'arithmetic' && operand.kind !== 'negate') {
      if (!('source' in operand) || operand.source === 'current') bindExpression(operand, binding);
      else if (operand.source !== 'entry') binding.fail('transactionValueNotAllowed', 'a search cannot use TR. or DB');
    }
  }
}

/** Its type is known only once the peer has answered. */
function bindPeerLookup(lookup: PeerLookup, binding: Binding): Term {
  if (lookup.server.trim() === '' || lookup.schema.trim() === '')
    return binding.fail('badSyntax', 'a look-up at a peer needs the names of a server and a schema');
  const { take, qualification } = lookup;
  const inner = new Binding(peerScope(binding.scope), binding);
  checkAtPeer(qualification, inner);
  if (take.kind === 'peerName') checkAtPeer(take, inner);
  return { kind: 'fetched', node: lookup, type: undefined, perEntry: false };
}

/** A process gives text. The type of an SQL column is known only once the query has run. */
function bindExternal(node: ProcessValue | SqlValue, binding: Binding): Term {
  const [what, text] = node.kind === 'sql' ? ['an SQL query', node.sql] : ['a process', node.command];
  if (binding.scope.use !== 'assignment') return binding.fail('badSyntax', `only an assignment can use ${what}`);
  const fault = text.trim() === '' ? 'is empty' : textFault(text);
  if (fault) return binding.fail('badSyntax', `the text of ${what} ${fault}`);
  if (node.kind === 'sql' && !(Number.isInteger(node.column) && node.column >= 1)) {
    return binding.fail(
      'badSyntax',
      `the columns of an SQL query are counted from 1, so there is no column ${node.column}`,
    );
  }
  for (const fieldId of fieldsInText(text)) bindField({ kind: 'field', fieldId, source: 'current' }, binding);
  return { kind: 'fetched', node, type: node.kind === 'sql' ? undefined : 'character', perEntry: false };
}

export function bindExpression(expression: Expression, binding: Binding): Term {
  const bindAll = (expressions: readonly Expression[]) => expressions.map((part) => bindExpression(part, binding));
  const inAssignment = binding.scope.use === 'assignment';
  switch (expression.kind) {
    case 'value':
      return bindLiteral(expression.value, binding);
    case 'keyword':
      if (expression.keyword === 'DEFAULT') {
        return binding.fail('defaultKeywordNotAllowed', 'the keyword $DEFAULT$ can only be the whole of an assignment');
      }
      return { ...expression, type: keywordType(expression.keyword), perEntry: false };
    case 'field':
      return bindField(expression, binding);
    case 'statusHistory':
      return bindStatusHistory(expression, binding);
    case 'arithmetic':
      return bindArithmetic(expression.operator, bindAll(expression.operands), binding);
    case 'negate':
      return bindNegation(bindExpression(expression.operand, binding), binding);
    case 'function':
      if (!inAssignment) return binding.fail('badSyntax', `only an assignment can use the function ${expression.name}`);
      return bindFunction(expression.name, bindAll(expression.arguments), binding);
    case 'peerName':
      return binding.fail(
        'badSyntax',
        `only a search at a peer can hold the unresolved name ${quote(expression.name)}`,
      );
    case 'lookup':
    case 'peerLookup':
      if (!inAssignment) return binding.fail('badSyntax', 'only an assignment can use a look-up');
      return expression.kind === 'lookup' ? bindLookup(expression, binding) : bindPeerLookup(expression, binding);
    case 'process':
    case 'sql':
      return bindExternal(expression, binding);
  }
}

const isNull = (expression: Expression) => expression.kind === 'value' && expression.value === null;

function bindSides({ operator, left, right }: Comparison, binding: Binding): Test {
  const bindSide = (side: Expression) => {
    binding.fieldOperations.onSide = 0;
    return bindExpression(side, binding);
  };
  if (isEquality(operator) && (isNull(left) || isNull(right))) {
    return nullTest(bindSide(isNull(left) ? right : left), operator);
  }
  return bindComparison(operator, bindSide(left), bindSide(right), binding);
}

export function bindQualification(qualification: Qualification, binding: Binding): Test {
  switch (qualification.kind) {
    case 'and':
    case 'or':
      if (qualification.terms.length === 0) return binding.fail('badSyntax', 'an AND or an OR needs at least one term');
      return { kind: qualification.kind, tests: qualification.terms.map((term) => bindQualification(term, binding)) };
    case 'not':
      return { kind: 'not', test: bindQualification(qualification.term, binding) };
    case 'comparison':
      return bindSides(qualification, binding);
  }
}
