import {
  integer,
  quote,
  refusal,
  type Assignment,
  type Expression,
  type Lookup,
  type PeerOperand,
  type PushFieldsAction,
  type Qualification,
} from '@redress/model';
import * as codes from '../codes.js';
import { thisServer } from '../servers.js';
import { counted, list, packConstant, tokens } from './packing.js';
import { packExpression, packQualification, type Term } from './qualifications.js';

const ownSchema = '@';
const one: Expression = { kind: 'value', value: integer(1) };
const always: Qualification = { kind: 'comparison', operator: '=', left: one, right: one };

const tagOf = (type: keyof typeof codes.assignmentTypes.of) =>
  codes.assignmentTypes.of[type] + codes.assignmentTagOffset;

export const packValue = (value: Expression, inMapping = false): string =>
  packExpression(value, tagOf('arithmetic'), (term) => packTerm(term, inMapping));

export const setFieldLines = (assignments: readonly Assignment[]): string[] =>
  assignments.map(({ field, value }, index) => tokens(index, field) + packValue(value));

export function pushFieldLines({ schema, qualification, noMatch, matches, assignments }: PushFieldsAction): string[] {
  const rules = tokens(codes.pushNoMatch.of[noMatch], codes.pushMatches.of[matches]);
  return assignments.map(({ field: fieldId, value }, index) => {
    const target = packReference(schema, { kind: 'field', fieldId, source: 'entry' }, qualification);
    return tokens(index) + target + rules + packValue(value);
  });
}

export const packMapping = (assignments: readonly Assignment[]): string =>
  assignments.length > 0 ? list(assignments, ({ field, value }) => tokens(field) + packValue(value, true)) : '';

function packTaken(take: PeerOperand): string {
  if (take.kind === 'peerName') return counted(take.name);
  return tokens(take.kind === 'field' ? take.fieldId : `${take.status} ${codes.statusHistoryParts.of[take.part]}`);
}

function packReference(schema: string, take: PeerOperand, search: Qualification | undefined, server = thisServer) {
  const field = tokens(codes.operandTags.of[take.kind]) + packTaken(take);
  return counted(server) + counted(schema) + field + packQualification(search, 'search');
}

const packRules = ({ noMatch, multipleMatches }: Pick<Lookup, 'noMatch' | 'multipleMatches'>): string =>
  tokens(codes.lookupNoMatch.of[noMatch], codes.lookupMatches.of[multipleMatches]);

function packTerm(term: Term, inMapping: boolean): string {
  switch (term.kind) {
    case 'value':
    case 'keyword':
      return tokens(tagOf('value')) + packConstant(term);
    case 'field':
    case 'statusHistory': {
      const filler = packRules({ noMatch: 'error', multipleMatches: 'pick' });
      return tokens(tagOf('field')) + packReference(ownSchema, term, undefined) + filler;
    }
    case 'peerName':
      throw refusal('unsupported', `An assignment holds the name ${quote(term.name)} outside a look-up at a peer.`);
    case 'lookup':
    case 'peerLookup': {
      // Without a qualification, these would be read as a field of the entry at hand.
      const needsOne = inMapping || term.schema === ownSchema || term.multipleMatches === 'pick';
      const qualification = term.qualification ?? (needsOne ? always : undefined);
      const server = term.kind === 'lookup' ? thisServer : term.server;
      return tokens(tagOf('field')) + packReference(term.schema, term.take, qualification, server) + packRules(term);
    }
    case 'function':
      return (
        tokens(tagOf(term.kind), codes.functions.of[term.name]) + list(term.arguments, (it) => packValue(it, inMapping))
      );
    case 'process':
      return tokens(tagOf(term.kind)) + counted(term.command);
    case 'sql':
      return tokens(tagOf(term.kind)) + counted(thisServer) + counted(term.sql) + tokens(term.column) + packRules(term);
  }
}
