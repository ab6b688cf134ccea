import {
  findReference,
  functions,
  lookupScope,
  peerScope,
  schemaOf,
  spellReference,
  type Scope,
} from '@redress/language';
import {
  choicesOf,
  coreFields,
  isPassword,
  isStored,
  keywords,
  valueTypeOf,
  type Field,
  type FieldSource,
  type Schema,
} from '@redress/model';
import { piecesOf, referencesIn, type FormulaKind, type Piece } from './formula-pieces.js';

export interface Suggestion {
  readonly label: string;
  readonly detail?: string;
  /** What is put in, if not the label. */
  readonly apply?: string;
  /** Higher comes first. */
  readonly boost?: number;
}

/** An option takes the place of the text between `from` and `to`. */
export interface Suggestions {
  readonly from: number;
  readonly to: number;
  readonly options: readonly Suggestion[];
}

const comparisons = {
  '=': 'is',
  '!=': 'is not',
  '<': 'is less than',
  '<=': 'is at most',
  '>': 'is more than',
  '>=': 'is at least',
  LIKE: 'matches a pattern, with % for any text',
};
const junctions = { AND: 'both hold', OR: 'either holds' };
const fetches = {
  LOOKUP: `("Schema", 'Field', qualification)`,
  PROCESS: '("command")',
  SQL: '("query", column)',
};

const inWords = (kind: string) => kind.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
const isOperator = ({ kind }: Piece) => kind === 'word' || kind === 'symbol';
const isOneOf = (piece: Piece | undefined, words: readonly string[]) =>
  piece !== undefined && isOperator(piece) && words.includes(piece.text.toUpperCase());
const isComparison = (piece: Piece | undefined) => isOneOf(piece, [...Object.keys(comparisons), '<>', '==']);
const isJunction = (piece: Piece | undefined) => isOneOf(piece, ['AND', 'OR', '&&', '||', ',']);

const operators = (meanings: Record<string, string>): Suggestion[] =>
  Object.entries(meanings).map(([label, detail], at) => ({ label, detail, apply: `${label} `, boost: -at }));

const keywordOptions = (scope: Scope): Suggestion[] =>
  ['NULL', ...keywords.filter((name) => name !== 'DEFAULT' || scope.use === 'assignment')].map((name) => ({
    label: `$${name}$`,
    detail: 'keyword',
    boost: ['NULL', 'USER', 'TIMESTAMP'].includes(name) ? -1 : -3,
  }));

const functionOptions = (): Suggestion[] =>
  [
    ...Object.entries(functions).map(([name, { parameters, variadic }]) => {
      return [name, `(${[...parameters.map(inWords), ...(variadic ? ['…'] : [])].join(', ')})`] as const;
    }),
    ...Object.entries(fetches),
  ].map(([label, detail]) => ({ label, detail, apply: `${label}(`, boost: -2 }));

const holdsValue = (field: Field) => valueTypeOf(field) !== undefined && field.id !== coreFields.statusHistory;

function fieldOptions(schema: Schema, source: FieldSource, storedOnly: boolean): Suggestion[] {
  return schema.fields
    .filter((field) => holdsValue(field) && !isPassword(field) && (!storedOnly || isStored(field)))
    .map(({ id, type }) => ({
      label: spellReference({ kind: 'field', fieldId: id, source }, schema),
      detail: inWords(type.kind),
      boost: source === 'transaction' || source === 'stored' ? -20 : 0,
    }));
}

function historyOptions(schema: Schema, source: 'entry' | 'current'): Suggestion[] {
  if (!schema.find(coreFields.statusHistory)) return [];
  return choicesOf(schema.find(coreFields.status)).flatMap(({ value: status }) =>
    (['time', 'user'] as const).map((part) => ({
      label: spellReference({ kind: 'statusHistory', status, part, source }, schema),
      detail: part === 'time' ? 'when it got this status' : 'who gave it this status',
      boost: -10,
    })),
  );
}

/** Fields between single quotes. */
function nameOptions(scope: Scope): Suggestion[] {
  const schema = schemaOf('entry', scope) ?? scope.schema;
  const prefixed: FieldSource[] = scope.use === 'condition' ? ['transaction', 'stored'] : [];
  return [
    ...fieldOptions(schema, 'entry', scope.use === 'search'),
    ...historyOptions(schema, 'entry'),
    ...prefixed.flatMap((source) => fieldOptions(schema, source, source === 'stored')),
  ];
}

/** Fields and keywords between dollars. */
function referenceOptions(scope: Scope): Suggestion[] {
  const schema = schemaOf('current', scope);
  const fields = schema ? [...fieldOptions(schema, 'current', false), ...historyOptions(schema, 'current')] : [];
  return [...fields, ...keywordOptions(scope)];
}

/** The labels of the field that has just been compared with something, or of the one that is being assigned. */
function labelOptions(before: readonly Piece[], scope: Scope, target: Field | undefined): Suggestion[] {
  const compared = isComparison(before.at(-1)) ? before.at(-2) : undefined;
  const source = compared?.kind === 'reference' ? 'current' : 'entry';
  const schema = schemaOf(source, scope);
  const reference = compared && schema && findReference(compared.text, schema, source, scope.viewId);
  const field = reference?.kind === 'field' ? schema?.find(reference.fieldId) : undefined;
  return choicesOf(before.length === 0 ? target : field).map(({ label }, at) => ({
    label: `"${label.replaceAll('"', '""')}"`,
    boost: Math.max(99 - at, 1),
  }));
}

/** Within the parentheses of a look-up, names are those of the schema that it searches. */
function scopeAfter(before: readonly Piece[], outer: Scope): Scope {
  const scopes = [outer];
  for (const [at, piece] of before.entries()) {
    const scope = scopes.at(-1) ?? outer;
    const isLookup = isOneOf(before[at - 1], ['LOOKUP']);
    const searched = isLookup ? outer.findSchema?.(before[at + 1]?.text ?? '') : undefined;
    const inner =
      isLookup && isOneOf(before[at + 2], ['ON']) ? peerScope(scope) : searched && lookupScope(searched, scope);
    if (isOneOf(piece, ['('])) scopes.push(inner ?? scope);
    else if (isOneOf(piece, [')'])) scopes.pop();
  }
  return scopes.at(-1) ?? outer;
}

function unquotedOptions(before: readonly Piece[], kind: FormulaKind, scope: Scope, target?: Field): Suggestion[] {
  const last = before.at(-1);
  if (last && (!isOperator(last) || last.text === ')')) {
    if (kind === 'expression' && scope.use !== 'search') return [];
    const isCompared = before.slice(before.findLastIndex(isJunction) + 1).some(isComparison);
    return operators(isCompared ? junctions : comparisons);
  }
  const labels = labelOptions(before, scope, target);
  if (scope.use === 'assignment') return [...labels, ...referenceOptions(scope), ...functionOptions()];
  if (isComparison(last)) return [...labels, ...referenceOptions(scope), ...(labels.length ? [] : nameOptions(scope))];
  const startsTerm = kind === 'qualification' && (!last || isJunction(last) || last.text === '(');
  return [
    ...nameOptions(scope),
    ...(startsTerm ? [{ label: 'NOT', apply: 'NOT ', boost: -5 }] : keywordOptions(scope)),
  ];
}

function inText(text: string, at: number, scope: Scope): Suggestions | undefined {
  const schema = scope.current ?? scope.schema;
  const options = [...fieldOptions(schema, 'current', false), ...keywordOptions({ ...scope, use: 'search' })];
  const before = text.slice(0, at);
  const closed = referencesIn(before, (name) => options.some(({ label }) => label === `$${name}$`)).at(-1)?.to ?? 0;
  const from = before.lastIndexOf('$');
  return from >= closed && !/^\$[\s\d]|\n/.test(before.slice(from)) ? { from, to: at, options } : undefined;
}

/** What can be typed at a place in a formula. `target` is the field that an expression is assigned to. */
export function suggestionsAt(
  formula: string,
  at: number,
  { kind, scope: outer, target }: { kind: FormulaKind; scope: Scope; target?: Field },
): Suggestions | undefined {
  if (kind === 'text') return inText(formula, at, outer);
  const pieces = piecesOf(formula.slice(0, at));
  const last = pieces.at(-1);
  const typed = last?.to === at && (last.open || last.kind === 'word') ? last : undefined;
  if (!typed && last?.to === at && (last.kind !== 'symbol' || last.text === ')')) return undefined;

  const before = typed ? pieces.slice(0, -1) : pieces;
  const scope = scopeAfter(before, outer);
  const from = typed?.from ?? at;
  if (!typed?.open) return { from, to: at, options: unquotedOptions(before, kind, scope, target) };

  // The rest of a name that is being changed goes too, but not the text up to the quote that opens the next one.
  const all = piecesOf(formula);
  const to = all.some(({ open }) => open) ? at : (all.find((piece) => piece.from === from)?.to ?? at);
  if (typed.kind === 'text') return { from, to, options: labelOptions(before, scope, target) };
  return { from, to, options: typed.kind === 'name' ? nameOptions(scope) : referenceOptions(scope) };
}
