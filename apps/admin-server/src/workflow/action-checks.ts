import { checkAssignment, checkExpression, checkQualification, fieldsInText } from '@redress/language';
import {
  collecting,
  error,
  firstWorkflowMessage,
  limits,
  nouns,
  quote,
  ranges,
  type Action,
  type Expression,
  type Message,
  type WebhookAction,
  type WorkflowKind,
} from '@redress/model';
import {
  assertRunnable,
  deletionQualification,
  describeAction,
  hasPlaceholder,
  isAllowedIn,
  linkCommandOf,
  operandsIn,
  parameterised,
  partsOf,
  distributedOptions,
  isDistributed,
  specialCommandOf,
  wordsOf,
  type Part,
  type Scopes,
} from '@redress/workflow';
import { repeated } from '../definitions/names.js';
import { isWithin, type Finding } from '../definitions/rules.js';

/** Adds what is wrong with an action, on one schema, to `found`. */
export function checkAction(action: Action, kind: WorkflowKind, scopes: Scopes, found: Message[]): void {
  const operands = operandsIn(action);
  const picks =
    (action.kind === 'pushFields' && action.matches === 'pick') ||
    operands.some((it) => 'multipleMatches' in it && it.multipleMatches === 'pick');
  const findings: Finding[] = [
    !isAllowedIn(kind, action.kind) && [
      action.kind === 'message' ? 'messageInEscalation' : 'badDefinition',
      `The action "${describeAction(action)}" cannot be used in ${nouns[kind]}s.`,
    ],
    picks && kind !== 'activeLink' && ['badDefinition', 'Only an active link can let the user pick among matches.'],
    ...(collecting(found, () => ownFindings(action, kind, scopes, found)) ?? []),
    ...operands.flatMap((operand) => collecting(found, () => fetchFindings(operand, kind)) ?? []),
  ];
  for (const finding of findings) if (finding) found.push(error(...finding));
  for (const part of partsOf(action)) collecting(found, () => checkPart(part, scopes, found));
}

function ownFindings(action: Action, kind: WorkflowKind, scopes: Scopes, found: Message[]): Finding[] {
  switch (action.kind) {
    case 'message':
      return [
        !isWithin(action.number, firstWorkflowMessage, ranges.integer.max) && [
          'badMessageNumber',
          `The message number ${action.number} is not allowed: those of workflow start at ${firstWorkflowMessage}.`,
        ],
      ];
    case 'notify':
      return [
        action.recipients.trim() === '' && ['badDefinition', 'A notification needs a recipient.'],
        !isWithin(action.priority, 0, limits.notifyPriority) && [
          'badDefinition',
          `A notification's priority is from 0 to ${limits.notifyPriority}.`,
        ],
      ];
    case 'log':
      return [action.file.trim() === '' && ['badDefinition', 'A log action needs a file.']];
    case 'webhook':
      return webhookFindings(action);
    case 'directSql':
      return sqlFindings(action.sql);
    case 'runProcess': {
      if (checkedForWindow(action.command, kind, 'action')) return [];
      const special = specialCommandOf(action.command);
      const schema = special?.words[0]?.text ?? '';
      if (special?.kind === 'deleteMatches' && !hasPlaceholder(schema)) {
        const search = scopes.search(schema);
        found.push(...checkQualification(deletionQualification(special, search), search));
      }
      if (special?.kind === 'deleteEntry' && special.words.length < 2)
        return [['badDefinition', `${special.name} needs a schema and an entry id.`]];
      if (special && isDistributed(special.kind)) distributedOptions(special.kind, special);
      return commandFindings(action.command, 'action');
    }
    default:
      return [];
  }
}

/** Whether a link's window carries the command out. If so, it is refused where it cannot work. */
function checkedForWindow(text: string, kind: WorkflowKind, use: 'action' | 'value'): boolean {
  const command = kind === 'activeLink' ? linkCommandOf(text) : undefined;
  if (!command || command.kind === 'server') return false;
  assertRunnable(command, use);
  return true;
}

function fetchFindings(operand: Expression, kind: WorkflowKind): Finding[] {
  if (operand.kind === 'process')
    return checkedForWindow(operand.command, kind, 'value') ? [] : commandFindings(operand.command, 'value');
  return operand.kind === 'sql' ? sqlFindings(operand.sql) : [];
}

function commandFindings(command: string, use: 'action' | 'value'): Finding[] {
  const special = specialCommandOf(command);
  if (!special) {
    const program = wordsOf(command)[0]?.text ?? '';
    return [
      hasPlaceholder(program) && [
        'badDefinition',
        'A value can be an argument of a command, but cannot choose its program.',
      ],
    ];
  }
  if (special.kind === 'unsupported')
    return [['unsupported', `Redress does not have the command ${quote(special.name)}.`]];
  const acts = special.kind === 'deleteEntry' || special.kind === 'deleteMatches' || isDistributed(special.kind);
  return [
    acts !== (use === 'action') && [
      'badDefinition',
      `${special.name} ${acts ? 'gives no value' : 'only gives a value, for an assignment'}.`,
    ],
  ];
}

export const sqlFindings = (sql: string): Finding[] => [
  parameterised(sql).sql.trim() === '' && ['badDefinition', 'An SQL statement is empty.'],
];

function webhookFindings({ url, headers }: WebhookAction): Finding[] {
  const origin = /^https?:\/\/[^/?#\\@]+(?=[/?#]|$)/i.exec(url)?.[0];
  const isFixed = origin !== undefined && !origin.includes('$') && URL.canParse(origin);
  return [
    !isFixed && [
      'badDefinition',
      `The webhook URL ${quote(url)} must start with http:// or https:// and a fixed host, without a login.`,
    ],
    ...headers.map(
      ({ name, value }): Finding =>
        !(/^[\w!#$%&'*+.^`|~-]+$/.test(name) && /^[\t -~]*$/.test(value)) && [
          'badDefinition',
          `The webhook header ${quote(name)} is not valid HTTP.`,
        ],
    ),
  ];
}

function checkPart(part: Part, scopes: Scopes, found: Message[]): void {
  const add = (messages: readonly Message[]) => {
    for (const message of messages) found.push(message);
  };
  switch (part.kind) {
    case 'text':
      for (const id of fieldsInText(part.text)) collecting(found, () => scopes.schema.field(id));
      break;
    case 'field':
      scopes.schema.field(part.fieldId);
      break;
    case 'expression':
      add(checkExpression(part.expression, scopes.assignment));
      break;
    case 'search':
      add(checkQualification(part.qualification, scopes.search(part.schema)));
      break;
    case 'assignments': {
      const { schema } = scopes.within(part.target);
      const { assignment } = scopes.within(part.source);
      for (const { field, value } of part.assignments) {
        collecting(found, () => add(checkAssignment(value, { schema, field: schema.field(field) }, assignment)));
      }
      for (const field of repeated(part.assignments.map((it) => it.field)).flatMap((id) => schema.find(id) ?? [])) {
        found.push(error('fieldGivenTwice', `One action sets ${schema.mention(field)} twice.`, schema.subject(field)));
      }
    }
  }
}
