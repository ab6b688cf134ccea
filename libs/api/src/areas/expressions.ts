import {
  functionNames,
  type AsWritten,
  type Comparison,
  type Expression,
  type FieldDefault,
  type FieldOperand,
  type Lookup,
  type PeerLookup,
  type PeerOperand,
  type Qualification,
  type Resolved,
  type StatusHistoryOperand,
} from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { inputValue } from './values.js';

type Body<Node> = Omit<Node, 'kind'>;
type Kind<Name> = Body<Extract<Expression, { kind: Name }>>;

/** A constant or a keyword. It is in no entry, so no field's checks will see it, and it is checked here. */
export const fieldDefault: map.Mapping<FieldDefault, wire.Value> = {
  toWire(given) {
    map.assertObject(given);
    const kind: string = given.kind;
    if (kind !== 'value' && kind !== 'keyword') throw map.malformed('must be of kind "value" or "keyword"');
    return inputValue.toWire(given.kind === 'value' ? given.value : { type: 'keyword', keyword: given.keyword });
  },
  fromWire(given) {
    const value = inputValue.fromWire(given);
    if (value?.type === 'keyword') return { kind: 'keyword', keyword: value.keyword };
    if (value?.type === 'diary' || value?.type === 'statusHistory' || value?.type === 'attachment') {
      throw map.malformed('cannot be a diary, a status history or an attachment');
    }
    if (value?.type === 'character') map.withoutNul(value.value);
    if (value?.type === 'real') map.finite.fromWire(value.value);
    return { kind: 'value', value };
  },
};

export const literal = map.narrowed(
  fieldDefault,
  (given): given is Extract<Expression, { kind: 'value' | 'keyword' }> =>
    given.kind === 'keyword' || given.value?.type !== 'currency',
  'cannot be a currency value; write one as text, such as "10.24 EUR"',
);

export const expression = map.treeNode<Expression, wire.Expression>({
  toWire: (model) => ({ kind: expressionKind(model) }),
  fromWire: (given) => expressionOf(given?.kind),
});

export const condition = map.treeNode<Qualification, wire.Condition>({
  toWire: (model) => ({ kind: conditionKind(model) }),
  fromWire: (given) => conditionOf(given?.kind),
});

const atLeast = <Model, Wire>(count: number, item: map.Mapping<Model, Wire>) =>
  map.narrowed(
    map.list(item),
    (items): items is readonly Model[] => items.length >= count,
    `must hold at least ${count}`,
  );

const source = map.defaulting(map.enumeration(wire.FieldSource), 'entry');

const field = map.message<Body<FieldOperand>, wire.FieldOperand>({ fieldId: map.count, source });

const statusHistory = map.message<Body<StatusHistoryOperand>, wire.StatusHistoryOperand>({
  status: map.int32,
  part: map.enumeration(wire.StatusHistoryPart),
  source: map.narrowed(source, (given) => given === 'entry' || given === 'current', 'must be entry or current'),
});

const { ADD, SUBTRACT, MULTIPLY, DIVIDE, MODULO } = wire.ArithmeticOperator;
const arithmetic = map.message<Kind<'arithmetic'>, wire.Arithmetic>({
  operator: map.numbered({ '+': ADD, '-': SUBTRACT, '*': MULTIPLY, '/': DIVIDE, '%': MODULO }),
  operands: atLeast(2, expression),
});

const functionCall = map.message<Kind<'function'>, wire.FunctionCall>({
  name: map.word(functionNames, 'function'),
  arguments: map.list(expression),
});

const ifNotOneMatch = {
  noMatch: map.defaulting(map.enumeration(wire.LookupNoMatch), 'error'),
  multipleMatches: map.defaulting(map.enumeration(wire.LookupMultipleMatches), 'error'),
};

const lookup = map.message<Body<Lookup>, wire.Lookup>({
  schema: map.text,
  qualification: map.optional(condition),
  take: map.narrowed(
    expression,
    (given) => given.kind === 'field' || given.kind === 'statusHistory',
    'must be a field or a part of the status history',
  ),
  ...ifNotOneMatch,
});

export const peerOperand = map.narrowed(
  expression,
  (given): given is PeerOperand =>
    given.kind === 'field' || given.kind === 'statusHistory' || given.kind === 'peerName',
  'must be a field, a part of the status history or a name',
);

const peerLookup = map.message<Body<PeerLookup>, wire.PeerLookup>({
  server: map.text,
  schema: map.text,
  qualification: map.optional(condition),
  take: peerOperand,
  ...ifNotOneMatch,
});

const peerName = map.message<Kind<'peerName'>, wire.PeerName>({ name: map.text });

const processValue = map.message<Kind<'process'>, wire.ProcessValue>({ command: map.text });

const sqlValue = map.message<Kind<'sql'>, wire.SqlValue>({
  sql: map.text,
  column: map.defaulting(map.count, 1),
  ...ifNotOneMatch,
});

const { EQUAL, NOT_EQUAL, LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL, LIKE } = wire.ComparisonOperator;
const comparison = map.message<Body<Comparison>, wire.Comparison>({
  operator: map.numbered({
    '=': EQUAL,
    '!=': NOT_EQUAL,
    '<': LESS,
    '<=': LESS_OR_EQUAL,
    '>': GREATER,
    '>=': GREATER_OR_EQUAL,
    LIKE,
  }),
  left: expression,
  right: expression,
});

const terms = map.message<{ terms: readonly Qualification[] }, wire.Terms>({ terms: atLeast(1, condition) });

const unknownKind = (model: never) => map.malformed(`has the unknown kind "${(model as Expression).kind}"`);

function expressionKind(model: Expression): wire.Expression['kind'] {
  map.assertObject(model);
  switch (model.kind) {
    case 'value':
    case 'keyword':
      return { $case: 'value', value: literal.toWire(model) };
    case 'field':
      return { $case: 'field', value: field.toWire(model) };
    case 'statusHistory':
      return { $case: 'statusHistory', value: statusHistory.toWire(model) };
    case 'arithmetic':
      return { $case: 'arithmetic', value: arithmetic.toWire(model) };
    case 'negate':
      return { $case: 'negate', value: map.at('operand', expression.toWire, model.operand) };
    case 'function':
      return { $case: 'function', value: functionCall.toWire(model) };
    case 'lookup':
      return { $case: 'lookup', value: lookup.toWire(model) };
    case 'peerLookup':
      return { $case: 'peerLookup', value: peerLookup.toWire(model) };
    case 'peerName':
      return { $case: 'peerName', value: peerName.toWire(model) };
    case 'process':
      return { $case: 'process', value: processValue.toWire(model) };
    case 'sql':
      return { $case: 'sql', value: sqlValue.toWire(model) };
    default:
      throw unknownKind(model);
  }
}

function expressionOf(kind: wire.Expression['kind']): Expression {
  switch (kind?.$case) {
    case 'value':
      return map.at(kind.$case, literal.fromWire, kind.value);
    case 'field':
      return { kind: 'field', ...map.at(kind.$case, field.fromWire, kind.value) };
    case 'statusHistory':
      return { kind: 'statusHistory', ...map.at(kind.$case, statusHistory.fromWire, kind.value) };
    case 'arithmetic':
      return { kind: 'arithmetic', ...map.at(kind.$case, arithmetic.fromWire, kind.value) };
    case 'negate':
      return { kind: 'negate', operand: map.at(kind.$case, expression.fromWire, kind.value) };
    case 'function':
      return { kind: 'function', ...map.at(kind.$case, functionCall.fromWire, kind.value) };
    case 'lookup':
      return { kind: 'lookup', ...map.at(kind.$case, lookup.fromWire, kind.value) };
    case 'peerLookup':
      return { kind: 'peerLookup', ...map.at(kind.$case, peerLookup.fromWire, kind.value) };
    case 'peerName':
      return { kind: 'peerName', ...map.at(kind.$case, peerName.fromWire, kind.value) };
    case 'process':
      return { kind: 'process', ...map.at(kind.$case, processValue.fromWire, kind.value) };
    case 'sql':
      return { kind: 'sql', ...map.at(kind.$case, sqlValue.fromWire, kind.value) };
    case undefined:
      throw map.noneSet([
        'value',
        'field',
        'statusHistory',
        'arithmetic',
        'negate',
        'function',
        'lookup',
        'process',
        'sql',
        'peerLookup',
        'peerName',
      ]);
  }
}

function conditionKind(model: Qualification): wire.Condition['kind'] {
  map.assertObject(model);
  switch (model.kind) {
    case 'and':
      return { $case: 'all', value: terms.toWire(model) };
    case 'or':
      return { $case: 'any', value: terms.toWire(model) };
    case 'not':
      return { $case: 'negation', value: map.at('term', condition.toWire, model.term) };
    case 'comparison':
      return { $case: 'comparison', value: comparison.toWire(model) };
    default:
      throw unknownKind(model);
  }
}

function conditionOf(kind: wire.Condition['kind']): Qualification {
  switch (kind?.$case) {
    case 'all':
      return { kind: 'and', ...map.at(kind.$case, terms.fromWire, kind.value) };
    case 'any':
      return { kind: 'or', ...map.at(kind.$case, terms.fromWire, kind.value) };
    case 'negation':
      return { kind: 'not', term: map.at(kind.$case, condition.fromWire, kind.value) };
    case 'comparison':
      return { kind: 'comparison', ...map.at(kind.$case, comparison.fromWire, kind.value) };
    case undefined:
      throw map.noneSet(['all', 'any', 'negation', 'comparison']);
  }
}

interface TextOrTree<Tree> {
  form: { $case: 'text'; value: string } | { $case: 'tree'; value: Tree } | undefined;
}

const textOrTree = <Model extends object, Tree>(
  tree: map.Mapping<Model, Tree>,
): map.Mapping<Model | string, TextOrTree<Tree>> => ({
  toWire: (model) => ({
    form:
      typeof model === 'string'
        ? { $case: 'text', value: map.text.toWire(model) }
        : { $case: 'tree', value: tree.toWire(model) },
  }),
  fromWire(given) {
    const form = given?.form;
    if (!form) throw map.noneSet(['text', 'tree']);
    return form.$case === 'text' ? map.text.fromWire(form.value) : map.at('tree', tree.fromWire, form.value);
  },
});

export const qualification = textOrTree(condition);
export const formula = textOrTree(expression);

export const qualificationTree = map.narrowed(qualification, (given) => typeof given !== 'string', 'must be a tree');
export const formulaTree = map.narrowed(formula, (given) => typeof given !== 'string', 'must be a tree');

/** The mappings for the parts in which stored workflow differs from what an administrator sends. */
export interface FormMappings<Form extends AsWritten> {
  readonly qualification: map.Mapping<Form['qualification'], wire.Qualification>;
  readonly expression: map.Mapping<Form['expression'], wire.Formula>;
  readonly field: map.Mapping<Form['field'], string>;
}

export const resolved: FormMappings<Resolved> = {
  qualification: qualificationTree,
  expression: formulaTree,
  field: map.fieldId,
};
export const asWritten: FormMappings<AsWritten> = { qualification, expression: formula, field: map.fieldRef };
