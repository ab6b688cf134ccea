import { compileExpression, formatValue, operandsOf } from '@redress/language';
import {
  coreFields,
  quote,
  textIn,
  type Expression,
  type Lookup,
  type PeerLookup,
  type SqlValue,
  type Value,
} from '@redress/model';
import {
  chosen,
  chosenColumn,
  lookupsBySearch,
  peerLookupsBySearch,
  queriesByStatement,
  rowsNeeded,
  type Some,
} from '../actions/matches.js';
import { chosenAtPeer } from '../actions/peer-lookups.js';
import { findMatches, pickEntry, pickRow } from './link-searches.js';
import type { LinkStep } from './link-step.js';
import { commandValue, runOnServer } from './running-commands.js';
import type { WindowEnvironment } from './window-environment.js';

const picks = ({ multipleMatches }: Lookup | PeerLookup | SqlValue): boolean => multipleMatches === 'pick';

/** Gets all that some expressions need into `environment`. Those that ask the same thing share one pick list. */
export async function fetchValues(
  step: LinkStep,
  expressions: readonly Expression[],
  environment: WindowEnvironment,
): Promise<void> {
  const operands = expressions.flatMap((expression) => [...operandsOf(expression)]);
  if (operands.some((it) => it.kind === 'function' && it.name.startsWith('BUSINESS_')))
    await step.reached.loadCalendars();
  for (const lookups of lookupsBySearch(operands)) await fromEntries(step, lookups, environment);
  for (const lookups of peerLookupsBySearch(operands)) await fromPeer(step, lookups, environment);
  for (const queries of queriesByStatement(operands)) await fromSql(step, queries, environment);
  for (const operand of operands) {
    if (operand.kind === 'process') environment.fetched.set(operand, await commandValue(step, operand, environment));
  }
}

async function fromEntries(step: LinkStep, lookups: Some<Lookup>, environment: WindowEnvironment): Promise<void> {
  const [{ schema: name, qualification }] = lookups;
  const schema = await environment.reach(name);
  const taken = lookups.map(({ take }) => (take.kind === 'field' ? take.fieldId : coreFields.statusHistory));
  const fields = [...new Set(taken)].map((id) => schema.field(id).id);
  const most = lookups.some(picks) ? 'pick' : rowsNeeded(lookups);
  const found = await findMatches(step, { schema, qualification, fields, most }, environment);
  const picked = most === 'pick' ? await pickEntry(step, schema, found) : [];

  for (const lookup of lookups) {
    const what = `A look-up in schema ${quote(schema.name)}`;
    const entry = chosen(lookup, picks(lookup) ? picked : found.entries, what, { schema: schema.name });
    const read = compileExpression(lookup.take, { schema, use: 'condition' });
    environment.fetched.set(lookup, read(environment.on(schema, (id) => entry?.values.get(`${id}`))));
  }
}

async function fromPeer(step: LinkStep, lookups: Some<PeerLookup>, environment: WindowEnvironment): Promise<void> {
  const { rows, more } = await runOnServer(step, lookups[0], environment);
  step.last.count = rows.length;
  const picked = lookups.some(picks) ? await pickRow(step, rows, (it) => textIn(it.values.at(-1)) ?? '', { more }) : [];
  for (const [column, lookup] of lookups.entries())
    environment.fetched.set(lookup, chosenAtPeer(lookup, column, picks(lookup) ? picked : rows));
}

async function fromSql(step: LinkStep, queries: Some<SqlValue>, environment: WindowEnvironment): Promise<void> {
  const { rows: found, more } = await runOnServer(step, queries[0], environment);
  const rows = found.map(({ values }) => values);
  const describe = (row: readonly Value[]) => row.map((it) => formatValue(it, undefined, step.locale)).join('  ');
  const picked = queries.some(picks) ? await pickRow(step, rows, describe, { more }) : [];
  for (const query of queries) environment.fetched.set(query, chosenColumn(query, picks(query) ? picked : rows));
}
