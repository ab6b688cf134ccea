import {
  fieldRefIn,
  quote,
  type Assignment,
  type Expression,
  type Lookup,
  type MapRule,
  type PeerOperand,
  type PushFieldsAction,
  type Qualification,
  type SetFieldsAction,
} from '@redress/model';
import { deeper, readExpression, type Operands } from './arithmetic.js';
import type { Attributes } from './attributes.js';
import * as codes from './codes.js';
import type { Attribute } from './continuation.js';
import { Fault, Unrepresentable } from './faults.js';
import { codeIn, counts, ids, integerIn } from './numbers.js';
import { readSearch } from './qualifications.js';
import { hasPeerNames, namesOfHere } from './servers.js';
import { fixedName, type Site } from './site.js';
import { known, unpack, type Tokens } from './tokens.js';
import { readConstant } from './values.js';

/** What the assignments of one action share. */
interface Scope extends Site {
  /** The mappings of a service or a window take values from one entry, whatever schema they name. */
  readonly isMapping?: true;
  /** By packed text. Every assignment repeats its action's qualification, which is then one object. */
  readonly searches: Map<string, Qualification | undefined>;
}

/** A field of the entries that a search finds. */
interface Reference {
  readonly server: string;
  readonly schema: string;
  readonly field: PeerOperand;
  readonly qualification: Qualification | undefined;
  readonly noMatch: number;
  readonly matches: number;
}

const ownSchema = '@';
const currentEntry = '*';
const noMatchOption = 'no-match option';
const matchesOption = 'multiple-match option';

export function setFieldsIn(lines: readonly Attribute[], site: Site): SetFieldsAction {
  const assignments = readEach(lines, site, (reader) => reader.readAssignment(reader.readFieldId()));
  return { kind: 'setFields', assignments };
}

export function pushFieldsIn(lines: readonly Attribute[], site: Site): PushFieldsAction {
  const pushes = readEach(lines, site, (reader) => {
    const target = reader.readReference(0);
    site.servers.assertHere(target.server);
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
    matches: matchesIn(codes.pushMatches, first.matches, site),
    assignments: pushes.map(({ assignment }) => assignment),
  };
}

/** The values that go into a service or a window, or come back from it. */
export function readMapping(action: Attributes, label: string, site: Site, unused: string[]): Assignment[] {
  const attribute = action.peek(label);
  if (!attribute?.value) return [];
  const all = mappingIn(attribute, site);
  const assignments = all.filter(({ field }) => field !== codes.setDefaults);
  if (assignments.length === all.length) action.markTaken(attribute);
  else unused.push('its choice of whether fields get their defaults');
  return assignments;
}

export const mappingIn = (attribute: Attribute, site: Site): Assignment[] =>
  unpack(attribute, (tokens) => {
    const reader = new AssignmentReader(tokens, { ...site, isMapping: true, searches: new Map() });
    return tokens.list(() => reader.readAssignment(reader.readFieldId()));
  });

/** Like `mappingIn`, with each field's name or id as a string. */
export const namedMappingIn = (attribute: Attribute, site: Site): MapRule[] =>
  unpack(attribute, (tokens) => {
    const reader = new AssignmentReader(tokens, { ...site, isMapping: true, searches: new Map() });
    return tokens.list(() => ({ target: fieldRefIn(tokens.string()), value: readExpression(tokens, reader, 0) }));
  });

/** A value, as on the right side of an assignment, that is the whole of an attribute. */
export const expressionIn = (attribute: Attribute, site: Site): Expression =>
  unpack(attribute, (tokens) =>
    readExpression(tokens, new AssignmentReader(tokens, { ...site, searches: new Map() }), 0),
  );

function matchesIn<Name extends string>(options: codes.Codes<Name>, code: number, { picks }: Site): Name {
  const option = known(options, code, matchesOption);
  if (option === 'pick' && !picks) throw new Unrepresentable('a pick list');
  return option;
}

function readEach<T>(lines: readonly Attribute[], site: Site, read: (reader: AssignmentReader) => T): T[] {
  const scope: Scope = { ...site, searches: new Map() };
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

const foreignSources = { dde: 'DDE', plugIn: 'a plug-in' } as const;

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
    const server = tokens.string();
    const schema = fixedName(tokens.string(), 'a schema');
    const field = this.#referencedField();

    const start = tokens.position;
    const search = readSearch(tokens, depth);
    const packed = tokens.since(start);
    if (!searches.has(packed)) searches.set(packed, search);
    const qualification = searches.get(packed);
    return { server, schema, field, qualification, noMatch: tokens.integer(), matches: tokens.integer() };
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
      case 'process':
        return { kind: type, command: tokens.string() };
      case 'sql': {
        this.scope.servers.assertHere(tokens.string());
        const query = { sql: tokens.string(), column: tokens.integer(ids) };
        return { kind: type, ...query, ...this.#matchRules(tokens.integer(), tokens.integer()) };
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
    if (tag === 'peerName') return { kind: tag, name: tokens.string() };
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

  #fieldValue({ server, schema, field, qualification, noMatch, matches }: Reference): Expression {
    // Servers fill the options of the entry at hand with a pick list, and may call it by the name of its schema.
    const { isMapping, schemas, servers } = this.scope;
    const own = schema === ownSchema || isMapping || (matches === codes.lookupMatches.of.pick && schemas.has(schema));
    const isAtHand = schema === currentEntry || (own && !qualification);
    if (isAtHand && field.kind !== 'peerName') return { ...field, source: 'current' };

    const peer = servers.peerNamed(server);
    const search = { schema, ...(qualification && { qualification }), ...this.#matchRules(noMatch, matches) };
    if (peer !== undefined) {
      if (schema === ownSchema) throw new Unrepresentable(`its own schema on the other server ${quote(peer)}`);
      return { kind: 'peerLookup', server: peer, take: field, ...search };
    }
    if (field.kind === 'peerName' || hasPeerNames(qualification)) throw namesOfHere();
    return { kind: 'lookup', take: field, ...search };
  }

  #matchRules(noMatch: number, matches: number): Pick<Lookup, 'noMatch' | 'multipleMatches'> {
    return {
      noMatch: known(codes.lookupNoMatch, noMatch, noMatchOption),
      multipleMatches: matchesIn(codes.lookupMatches, matches, this.scope),
    };
  }
}
