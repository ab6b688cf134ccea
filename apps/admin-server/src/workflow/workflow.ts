import { administersAll, assertAdministers, assertAdministrator, type Principal } from '@redress/access';
import { checkQualification, operandsOf, printQualification, type Scope } from '@redress/language';
import {
  collecting,
  error,
  limits,
  messageNumbers,
  nouns,
  quote,
  refuseOnError,
  type Action,
  type Catalog,
  type Described,
  type Message,
  type Named,
  type Workflow,
  type WorkflowDraft,
  type WorkflowKind,
} from '@redress/model';
import {
  actionsOf,
  hasPlaceholder,
  linkCommandOf,
  namesIn,
  operandsIn,
  parseMacro,
  Scopes,
  isDistributed,
  specialCommandOf,
} from '@redress/workflow';
import type { Edit } from '../definitions/editor.js';
import { repeated } from '../definitions/names.js';
import { about, isWithin, type Finding } from '../definitions/rules.js';
import { withMembers } from '../schemas/joins.js';
import { checkAction } from './action-checks.js';
import { actionsFrom, qualificationFrom } from './written-actions.js';

// What the rules of filters, escalations and active links share.

export const usualOrder = 500;

const scopeOf = (kind: WorkflowKind, { condition, schema }: Scopes): Scope =>
  kind === 'escalation' ? { schema, use: 'search', locale: condition.locale } : condition;

export const firstScopes = (catalog: Catalog, { schemas }: Pick<Workflow, 'schemas'>): Scopes =>
  new Scopes(catalog, catalog.schema(schemas[0] ?? ''));

export const qualificationText = (catalog: Catalog, workflow: Workflow): string =>
  printQualification(workflow.qualification, firstScopes(catalog, workflow).condition);

export function reviseWorkflow(
  edit: Edit,
  kind: WorkflowKind,
  before: Workflow | undefined,
  described: Described,
  changes: WorkflowDraft,
  problems: Message[],
): Workflow {
  const base: Workflow = {
    ...described,
    schemas: changes.schemas ?? before?.schemas ?? [],
    enabled: changes.enabled ?? before?.enabled ?? true,
    qualification: before?.qualification,
    actions: before?.actions ?? [],
    elseActions: before?.elseActions ?? [],
  };
  refuseOnError(about(kind, base, [base.schemas.length === 0 && ['badDefinition', 'needs a schema']]));
  assertAdministersAll(edit, base.schemas);

  const scopes = firstScopes(edit.draft, base);
  const { qualification = base.qualification, actions, elseActions } = changes;
  const workflow = {
    ...base,
    qualification: collecting(problems, () => qualificationFrom(qualification ?? undefined, scopeOf(kind, scopes))),
    actions: actions ? actionsFrom(actions, scopes, problems) : base.actions,
    elseActions: elseActions ? actionsFrom(elseActions, scopes, problems) : base.elseActions,
  };
  // With parts missing, further checks would only report what follows from that.
  refuseOnError(problems);
  return workflow;
}

export const orderFinding = (order: number): Finding =>
  !isWithin(order, 0, limits.filterOrder) && [
    'badOrder',
    `has the order ${order}, which is not from 0 to ${limits.filterOrder}`,
  ];

export const workflowFaults = (kind: WorkflowKind, workflow: Workflow, findings: readonly Finding[]): Message[] =>
  about(kind, workflow, [
    workflow.schemas.length === 0 && ['badDefinition', 'needs a schema'],
    Math.max(workflow.actions.length, workflow.elseActions.length) > limits.actions && [
      'tooManyActions',
      `has more than ${limits.actions} actions in one branch`,
    ],
    ...findings,
  ]);

/** Workflow on several schemas is written for the first; the others need not have all its fields. */
export function workflowFlaws(kind: WorkflowKind, workflow: Workflow, catalog: Catalog): Message[] {
  const actions = actionsOf(workflow);
  const flaws = workflow.schemas.flatMap((name, at) => {
    const found: Message[] = [];
    collecting(found, () => {
      const scopes = new Scopes(catalog, catalog.schema(name));
      for (const flaw of checkQualification(workflow.qualification, scopeOf(kind, scopes))) found.push(flaw);
      for (const action of actions) checkAction(action, kind, scopes, found);
    });
    return at === 0 ? found : found.filter(({ number }) => number !== messageNumbers.noSuchField);
  });
  const sources = [...operandsOf(workflow.qualification)].map((it) => it.kind === 'field' && it.source);
  if (kind === 'activeLink' && (sources.includes('transaction') || sources.includes('stored'))) {
    flaws.push(error('transactionValueNotAllowed', 'Only a filter can use TR. and DB.'));
  }

  return [
    ...new Map(
      flaws.map((flaw) => [
        flaw.text,
        { ...flaw, text: `In the ${nouns[kind]} ${quote(workflow.name)}: ${flaw.text}` },
      ]),
    ).values(),
    ...about(kind, workflow, [
      actions.length === 0 && ['badDefinition', 'needs at least one action'],
      ...repeated(workflow.schemas).map((name): Finding => ['badDefinition', `names schema ${quote(name)} twice`]),
    ]),
  ];
}

export function assertAdministersAll({ principal, draft }: Edit, schemas: Iterable<string>): void {
  if (principal.administrator) return;
  for (const name of [...schemas].flatMap((it) => withMembers(draft, it))) {
    assertAdministers(principal, draft.schema(name), 'have workflow reach it');
  }
}

/** A macro runs with the rights of whoever fires its link, who may be an administrator. */
function assertMacroWithinReach(edit: Edit, text: string): void {
  if (edit.principal.administrator) return;
  if (text.trim() === '') assertAdministrator(edit.principal, 'have an active link run a saved macro');
  assertAdministersAll(
    edit,
    parseMacro(text).steps.flatMap((step) => ('schema' in step ? step.schema : [])),
  );
}

/** Workflow runs with every right, so a subadministrator's reaches only their own schemas, and nothing outside. */
export function assertWithinReach(edit: Edit, named: Named<WorkflowKind>): void {
  assertAdministersAll(edit, namesIn(named, 'schema'));
  const isContained = (command: string) =>
    (named.kind === 'activeLink' && linkCommandOf(command).kind !== 'server') ||
    specialCommandOf(command)?.names.every(({ kind, word }) => kind !== 'schema' || !hasPlaceholder(word.text));

  for (const part of actionsOf(named.body).flatMap((action) => [action, ...operandsIn(action)])) {
    if (part.kind === 'webhook') assertAdministrator(edit.principal, 'have workflow call a webhook');
    if (part.kind === 'macro') assertMacroWithinReach(edit, part.text);
    if (part.kind === 'peerLookup') assertAdministrator(edit.principal, 'have workflow read from a peer');
    if ('sql' in part) assertAdministrator(edit.principal, 'have workflow run SQL');
    if ('command' in part && isDistributed(specialCommandOf(part.command)?.kind ?? 'unsupported'))
      assertAdministrator(edit.principal, 'have workflow reach a peer');
    if ('command' in part && !isContained(part.command))
      assertAdministrator(edit.principal, 'have workflow run a process');
  }
}

const originOf = (url: string) => (URL.canParse(url) ? new URL(url).origin : '');

/** A filter or an escalation as a subadministrator gets it, without the parts of a webhook that may hold secrets. */
export function delegatedTo<Body extends Workflow>(
  principal: Principal,
  body: Body,
  catalog: Catalog,
): Body | undefined {
  if (!administersAll(principal, catalog, body.schemas)) return undefined;
  // One that a REST client has registered is for administrators alone.
  if (actionsOf(body).some((action) => action.kind === 'webhook' && action.remedyBody)) return undefined;
  if (!actionsOf(body).some((action) => action.kind === 'webhook')) return body;
  const shown = (action: Action): Action =>
    action.kind === 'webhook'
      ? { ...action, url: originOf(action.url), headers: action.headers.map(({ name }) => ({ name, value: '' })) }
      : action;
  return { ...body, actions: body.actions.map(shown), elseActions: body.elseActions.map(shown) };
}
