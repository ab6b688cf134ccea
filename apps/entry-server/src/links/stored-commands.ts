import { assertAdministers } from '@redress/access';
import { compileText, type Environment, type Scope } from '@redress/language';
import {
  character,
  limits,
  quote,
  refusal,
  type LinkCommandResult,
  type PeerLookup,
  type SqlValue,
  type Value,
} from '@redress/model';
import {
  compileCommandLine,
  compileSql,
  deletionQualification,
  hasPlaceholder,
  linkCommandOf,
  peerLookupsBySearch,
  peerQueryFor,
  printedValue,
  rowsNeeded,
  specialCommandOf,
  wordsOf,
  type CommandNode,
  type SpecialCommand,
} from '@redress/workflow';
import type { EntryCall } from '../entries/entry-call.js';
import { assertMayDeleteMembers } from '../entries/joined-entries.js';

interface Running {
  readonly call: EntryCall;
  readonly scope: Scope;
  readonly environment: Environment;
  /** All commands of the same action. */
  readonly siblings: readonly CommandNode[];
}

const nothing: LinkCommandResult = { rows: [], more: false };

export async function runStored(node: CommandNode, running: Running): Promise<LinkCommandResult> {
  const { call, scope, environment } = running;
  if (node.kind === 'sql') return query(node, running);
  if (node.kind === 'peerLookup') return lookUp(node, running);
  if (node.kind === 'directSql') {
    await call.outside.sql.query(compileSql(node.sql, scope)(environment), { limit: 0, readOnly: false });
    return nothing;
  }

  const { kind, command } = node;
  if (linkCommandOf(command).kind !== 'server') throw refusal('badRequest', 'The command is not one for the server.');
  const special = specialCommandOf(command);
  if (special) {
    if (kind === 'process') throw refusal('badDefinition', `${special.name} gives no value.`);
    await deleteEntries(special, running);
    return nothing;
  }
  // An import keeps a link that has this flaw.
  if (hasPlaceholder(wordsOf(command)[0]?.text ?? ''))
    throw refusal('badDefinition', 'A value cannot choose the program of a command.');
  const output = await call.run.host.runProcess(compileCommandLine(command, scope)(environment));
  return kind === 'process' ? { rows: [{ values: [printedValue(output)] }], more: false } : nothing;
}

/** Answers for all of the action's values from the same statement, and gives away no more than they would show. */
async function query({ sql }: SqlValue, { call, scope, environment, siblings }: Running): Promise<LinkCommandResult> {
  const group = siblings.filter((it) => it.kind === 'sql').filter((it) => it.sql === sql);
  const picks = group.some(({ multipleMatches }) => multipleMatches === 'pick');
  const options = { limit: picks ? limits.pickList : rowsNeeded(group), readOnly: true };
  const { rows, more } = await call.outside.sql.query(compileSql(sql, scope)(environment), options);

  const takers = group.filter(({ multipleMatches }) => rows.length === 1 || multipleMatches === 'first');
  const shown = (row: readonly Value[], at: number) =>
    row.map((value, index) => (at === 0 && takers.some(({ column }) => column === index + 1) ? value : null));
  return { rows: rows.map((row, at) => ({ values: picks ? row : shown(row, at) })), more: picks && more };
}

/** As `query`, for the look-ups that make the same search at a peer. */
async function lookUp(node: PeerLookup, { call, scope, environment, siblings }: Running): Promise<LinkCommandResult> {
  const group = peerLookupsBySearch(siblings).find((it) => it.includes(node)) ?? [node];
  const picks = group.some(({ multipleMatches }) => multipleMatches === 'pick');
  const { rows, more } = await call.run.host.askPeer(node.server, peerQueryFor(group, scope.schema, environment));

  const isUsed = ({ multipleMatches }: PeerLookup, row: number) =>
    multipleMatches === 'pick' || (row === 0 && (rows.length === 1 || multipleMatches === 'first'));
  const shown = rows.map(({ values, description }, row) => ({
    values: [...group.map((it, at) => (isUsed(it, row) ? (values[at] ?? null) : null)), character(description)],
  }));
  return { rows: shown, more: picks && more };
}

/** Unlike a filter's, these deletions need the caller's own right to delete. */
async function deleteEntries(command: SpecialCommand, { call, scope, environment }: Running): Promise<void> {
  const [name, entryId] = command.words.map(({ text }) => compileText(text)(environment, scope));
  if (name === undefined || (command.kind === 'deleteEntry' && entryId === undefined))
    throw refusal('badDefinition', `The command ${quote(command.name)} needs a schema and the entries to delete.`);
  const schema = call.catalog.schema(name);
  assertAdministers(call.caller.principal, schema, 'delete its entries');
  assertMayDeleteMembers(call, schema);

  const { host } = call.run;
  if (entryId !== undefined) return host.delete(schema, entryId);
  const current = scope.schema;
  const qualification = deletionQualification(command, { schema, current, use: 'search' });
  call.work.begin();
  for (const { id } of await host.findForChange({ schema, qualification, current, environment, fields: [] })) {
    await host.delete(schema, id);
  }
}
