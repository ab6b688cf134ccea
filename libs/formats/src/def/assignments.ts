import type {
  Assignment,
  Expression,
  FieldOperand,
  PushFieldsAction,
  Qualification,
  SetFieldsAction,
  StatusHistoryOperand,
} from '@redress/model';
import { deeper, readExpression, type Operands } from './arithmetic.js';
import * as codes from './codes.js';
import type { Attribute } from './continuation.js';
import { Fault, Unrepresentable } from './faults.js';
import { codeIn, counts, ids, integerIn } from './numbers.js';
import { readSearch } from './qualifications.js';
import { known, unpack, type Tokens } from './tokens.js';
import { readConstant } from './values.js';

/** What the assignments of one action share. */
interface Scope {
  /** The schemas that the workflow runs on. */
  readonly schemas: ReadonlySet<string>;
  /** By packed text. Every assignment repeats its action's qualification, which is then one object. */
  readonly searches: Map<string, Qualification | undefined>;
}

/** A field of the entries that a search finds. */
interface Reference {
  readonly schema: string;
  readonly field: FieldOperand | StatusHistoryOperand;
  readonly qualification: Qualification | undefined;
  readonly noMatch: number;
  readonly matches: number;
}

const ownSchema = '@';
const currentEntry = '*';
const noMatchOption = 'no-match option';
const matchesOption = 'multiple-match option';

export function setFieldsIn(lines: readonly Attribute[], schemas: ReadonlySet<string>): SetFieldsAction {
  const assignments = readEach(lines, schemas, (reader) => reader.readAssignment(reader.readFieldId()));
  return { kind: 'setFields', assignments };
}

export function pushFieldsIn(lines: readonly Attribute[], schemas: ReadonlySet<string>): PushFieldsAction {
  const pushes = readEach(lines, schemas, (reader) => {
    const target = reader.readReference(0);
    if (target.field.kind !== 'field') throw new Unrepresentable('a status history as its target');
    return { target, assignment: reader.readAssignment(target.field.fieldId) };
  });

  const first = pushes[0]?.target;
  const settings = ['schema', 'qualification', 'noMatch', 'matches'] as const;
  if (!first || pushes.some(({ target }) => settings.some((setting) => target[setting] !== first[setting]))) {
    throw new Unrepresentable('several targets');
  }
  if (first.schema === currentEntry) throw new Unrepresentable('the current entry as its target');
  return {
    kind: 'pushFields',
    schema: first.schema,
    ...(first.qualification && { qualification: first.qualification }),
    noMatch: known(codes.pushNoMatch, first.noMatch, noMatchOption),
    matches: known(codes.pushMatches, first.matches, matchesOption),
    assignments: pushes.map(({ assignment }) => assignment),
  };
}

function readEach<T>(
  lines: readonly Attribute[],
  schemas: ReadonlySet<string>,
  read: (reader: AssignmentReader) => T,
): T[] {
  const scope: Scope = { schemas, searches: new Map() };
  const seen = new Set<number>();
  return lines.map((line) =>
    unpack(line, (tokens) => {
      const index = tokens.integer(counts);
      if (seen.has(index)) throw new Fault(line.line, `The action has a second assignment numbered ${index}.`);
      seen.add(index);
      return read(new AssignmentReader(tokens, scope));
    }),
  );
}

const foreignSources = { process: 'a process', dde: 'DDE', sql: 'SQL', plugIn: 'a plug-in' } as const;

class AssignmentReader implements Operands {
  constructor(
    private readonly tokens: Tokens,
    private readonly scope: Scope,
  ) {}

  readAssignment(field: number): Assignment {
    return { field, value: readExpression(this.tokens, this, 0) };
  }

  readFieldId(): number {
    const id = this.tokens.integer(ids);
    if (id === codes.matchingIds) throw new Unrepresentable('all fields of matching ids');
    return id;
  }

  readReference(depth: number): Reference {
    const { tokens } = this;
    const { searches } = this.scope;
    // The server's name: every schema is taken to be on this one.
    tokens.string();
    const schema = tokens.string();
    if (schema === '') throw new Unrepresentable('a schema without a name');
    if (/^\$-?\d+\$$/.test(schema)) throw new Unrepresentable('a schema that is chosen at run time');
    const field = this.#referencedField();

    const start = tokens.position;
    const search = readSearch(tokens, depth);
    const packed = tokens.since(start);
    if (!searches.has(packed)) searches.set(packed, search);
    return { schema, field, qualification: searches.get(packed), noMatch: tokens.integer(), matches: tokens.integer() };
  }

  skipArithmeticTag(): boolean {
    const { arithmetic } = codes.assignmentTypes.of;
    return this.tokens.skip(arithmetic + codes.assignmentTagOffset) || this.tokens.skip(arithmetic);
  }

  readTerm(depth: number): Expression {
    const { tokens } = this;
    const tag = tokens.integer(counts);
    const code = tag >= codes.assignmentTagOffset ? tag - codes.assignmentTagOffset : tag;
    const type = known(codes.assignmentTypes, code, 'an assignment of type');
    switch (type) {
      case 'value':
        return readConstant(tokens);
      case 'field':
        return this.#fieldValue(this.readReference(depth + 1));
      case 'function': {
        const name = tokens.knownCode(codes.functions, 'function');
        const inner = deeper(tokens, depth);
        return { kind: type, name, arguments: tokens.list(() => readExpression(tokens, this, inner)) };
      }
      case 'arithmetic':
        throw tokens.fault('has a malformed arithmetic operation');
      default:
        throw new Unrepresentable(foreignSources[type]);
    }
  }

  #referencedField(): Reference['field'] {
    const { tokens } = this;
    const tag = tokens.knownCode(codes.operandTags, 'a reference of type');
    if (tag === 'field') return { kind: tag, fieldId: this.readFieldId(), source: 'entry' };
    if (tag === 'currencyPart') throw new Unrepresentable('a part of a currency value');
    if (tag !== 'statusHistory') throw tokens.fault('refers to something that is not a field');

    const [status = '', part = '', surplus] = tokens.next().split(' ');
    if (surplus !== undefined) throw tokens.fault('has a malformed reference to the status history');
    return {
      kind: tag,
      status: integerIn(tokens.attribute, undefined, status),
      part: codeIn(tokens.attribute, codes.statusHistoryParts, part),
      source: 'entry',
    };
  }

  #fieldValue({ schema, field, qualification, noMatch, matches }: Reference): Expression {
    // Filters have no pick lists, so with that option a schema of their own is a name for the entry at hand.
    const own = schema === ownSchema || (matches === codes.pickList && this.scope.schemas.has(schema));
    if (schema === currentEntry || (own && !qualification)) return { ...field, source: 'current' };
    return {
      kind: 'lookup',
      schema,
      ...(qualification && { qualification }),
      take: field,
      noMatch: known(codes.lookupNoMatch, noMatch, noMatchOption),
      multipleMatches: known(codes.lookupMatches, matches, matchesOption),
    };
  }
}
