import { compileExpression, operandsOf, type Scope } from '@redress/language';
import {
  character,
  coreFields,
  quote,
  warning,
  type Expression,
  type Fetched,
  type Lookup,
  type PeerLookup,
  type ProcessValue,
  type SqlValue,
  type Value,
} from '@redress/model';
import { Change } from '../change.js';
import { compileCommandLine } from '../commands/command-line.js';
import { compileComputed } from '../commands/computed-commands.js';
import { specialCommandOf } from '../commands/special-commands.js';
import { compileSql } from '../commands/sql-statement.js';
import { ChangeEnvironment } from '../environment.js';
import { targetSchema } from '../scopes.js';
import type { StepContext } from '../step.js';
import {
  chosen,
  chosenColumn,
  lookupsBySearch,
  peerLookupsBySearch,
  queriesByStatement,
  rowsNeeded,
  type Some,
} from './matches.js';
import { chosenAtPeer, peerQueryFor } from './peer-lookups.js';

type Fetch = (context: StepContext, into: Map<Fetched, Value>) => Promise<void>;

/** Compiles the look-ups, processes and queries in some expressions. Those that ask the same thing ask it once. */
export function compileFetches(
  expressions: readonly Expression[],
  scope: Scope,
): ((context: StepContext) => Promise<Map<Fetched, Value>>) | undefined {
  const operands = expressions.flatMap((expression) => [...operandsOf(expression)]);
  const fetches = [
    ...lookupsBySearch(operands).map(fromEntries),
    ...peerLookupsBySearch(operands).map(fromPeer),
    ...queriesByStatement(operands).map((group) => fromSql(group, scope)),
    ...operands.filter((it) => it.kind === 'process').map((it) => fromProcess(it, scope)),
  ];
  if (fetches.length === 0) return undefined;

  return async (context) => {
    const values = new Map<Fetched, Value>();
    for (const fetch of fetches) await fetch(context, values);
    return values;
  };
}

const fromEntries =
  (lookups: Some<Lookup>): Fetch =>
  async ({ host, environment }, into) => {
    const { change } = environment;
    const [{ schema: name, qualification }] = lookups;
    const schema = targetSchema(host.catalog, name, change.schema);
    const fieldIds = lookups.map(({ take }) => (take.kind === 'field' ? take.fieldId : coreFields.statusHistory));
    const fields = [...new Set(fieldIds)].map((id) => schema.field(id));
    const limit = rowsNeeded(lookups);
    const matches = await host.find({ schema, qualification, current: change.schema, environment, fields, limit });

    for (const lookup of lookups) {
      const entry = chosen(lookup, matches, `A look-up in schema ${quote(schema.name)}`, { schema: schema.name });
      const found = new ChangeEnvironment(new Change(schema, 'get', entry, change.user, change.time), host);
      into.set(lookup, compileExpression(lookup.take, { schema, use: 'condition' })(found));
    }
  };

const fromPeer =
  (lookups: Some<PeerLookup>): Fetch =>
  async ({ host, environment }, into) => {
    const { rows } = await host.askPeer(
      lookups[0].server,
      peerQueryFor(lookups, environment.change.schema, environment),
    );
    for (const [column, lookup] of lookups.entries()) into.set(lookup, chosenAtPeer(lookup, column, rows));
  };

function fromSql(queries: Some<SqlValue>, scope: Scope): Fetch {
  const statementFor = compileSql(queries[0].sql, scope);
  return async ({ host, environment }, into) => {
    const rows = await host.querySql(statementFor(environment), rowsNeeded(queries));
    for (const query of queries) into.set(query, chosenColumn(query, rows));
  };
}

/** What a program printed, without its last line end. */
export function printedValue(output: string): Value {
  const text = output.replace(/\r?\n$/, '');
  return text === '' ? null : character(text);
}

function fromProcess(process: ProcessValue, scope: Scope): Fetch {
  const special = specialCommandOf(process.command);
  const compute = special && compileComputed(special, scope);
  const commandLineFor = compileCommandLine(process.command, scope);

  return async (context, into) => {
    const { host, environment } = context;
    if (compute) {
      into.set(process, compute(environment));
    } else if (host.dryRun) {
      context.report(warning('notRunInDryRun', 'A dry run starts no process, so a value that comes from one is null.'));
    } else {
      into.set(process, printedValue(await host.runProcess(commandLineFor(environment))));
    }
  };
}
