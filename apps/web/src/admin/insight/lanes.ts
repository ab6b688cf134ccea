import { collecting, type Action, type Named, type Operation, type Schema, type WorkflowKind } from '@redress/model';
import { actionsOf, isFieldEvent, operandsIn, ownSchema, specialCommandOf } from '@redress/workflow';
import type { ShownKind } from '../kinds.js';
import {
  actionsText,
  byRunningOrder,
  eventGroups,
  eventLabels,
  operationLabels,
  operationsOffered,
  scheduleText,
} from '../workflow/wording.js';
import type { AllWorkflow } from './all-workflow.js';

type Rule = Named<WorkflowKind>;

/** A definition on the map, with what it leads to. */
export interface Stop {
  readonly kind: ShownKind;
  readonly name: string;
  readonly order?: number;
  readonly note?: string;
  readonly disabled?: boolean;
  readonly branches: readonly Branch[];
}

export interface Branch {
  /** Such as `looks up`. */
  readonly label: string;
  readonly stop: Stop;
}

/** One operation or event, with what it sets off, in order. */
export interface Lane {
  readonly key: string;
  readonly label: string;
  readonly group: 'On the server' | 'In the window';
  /** Whether one rule follows the other. */
  readonly ordered: boolean;
  readonly rules: readonly Rule[];
  /** The workflow that causes the operation here. */
  readonly sources: readonly Branch[];
}

interface Reach {
  readonly label: string;
  readonly schema: string;
  readonly causes: readonly Operation[];
}

function reachesOf(action: Action): Reach[] {
  const reaches = operandsIn(action).flatMap((operand): Reach[] =>
    operand.kind === 'lookup' ? [{ label: 'looks up', schema: operand.schema, causes: [] }] : [],
  );
  if (action.kind === 'pushFields') {
    const causes: Operation[] = action.noMatch === 'create' ? ['create'] : [];
    if (action.qualification && action.matches !== 'nothing') causes.push('set');
    reaches.push({ label: 'pushes to', schema: action.schema, causes });
  }
  if (action.kind === 'service') reaches.push({ label: 'calls', schema: action.schema, causes: ['service'] });
  if (action.kind === 'openWindow') reaches.push({ label: 'opens', schema: action.schema, causes: [] });
  if (action.kind === 'runProcess') {
    for (const { kind, word } of collecting([], () => specialCommandOf(action.command))?.names ?? []) {
      if (kind === 'schema') reaches.push({ label: 'deletes in', schema: word.text, causes: ['delete'] });
    }
  }
  return reaches;
}

function sourcesOf({ name }: Schema, rules: readonly Rule[]): (Branch & Pick<Reach, 'causes'>)[] {
  return rules.flatMap(({ kind, body }) =>
    actionsOf(body)
      .flatMap(reachesOf)
      .filter(({ schema }) => (schema === ownSchema ? body.schemas.includes(name) : schema === name))
      .map(({ label, causes }) => ({
        label,
        causes,
        stop: { kind, name: body.name, note: `On ${body.schemas.join(', ')}`, disabled: !body.enabled, branches: [] },
      })),
  );
}

const distinct = (branches: readonly Branch[]): Branch[] => [
  ...new Map(branches.map((it) => [[it.label, it.stop.kind, it.stop.name].join('\n'), it])).values(),
];

export function lanesOf(schema: Schema, all: AllWorkflow): Lane[] {
  const isHere = ({ schemas }: { schemas: readonly string[] }) => schemas.includes(schema.name);
  const filters = all.filters.filter(isHere).sort(byRunningOrder);
  const links = all.links.filter(isHere).sort(byRunningOrder);
  const asFilter = (body: (typeof filters)[number]): Rule => ({ kind: 'filter', body });
  const asLink = (body: (typeof links)[number]): Rule => ({ kind: 'activeLink', body });
  const sources = sourcesOf(schema, all.rules);

  const onServer = { group: 'On the server', ordered: true, sources: [] } as const;
  const inWindow = { ...onServer, group: 'In the window' } as const;
  const lanes: Lane[] = [
    ...operationsOffered.map((operation) => ({
      ...onServer,
      key: operation,
      label: operationLabels[operation],
      rules: filters.filter(({ operations }) => operations.includes(operation)).map(asFilter),
      sources: distinct(sources.filter(({ causes }) => causes.includes(operation))),
    })),
    {
      ...onServer,
      key: 'schedule',
      label: 'On a schedule',
      ordered: false,
      rules: all.escalations.filter(isHere).map((body) => ({ kind: 'escalation', body })),
    },
    {
      ...onServer,
      key: 'called',
      label: 'Only when called',
      ordered: false,
      rules: [
        ...filters.filter(({ operations }) => operations.length === 0).map(asFilter),
        ...links.filter(({ executeOn }) => executeOn.length === 0).map(asLink),
      ],
    },
    ...eventGroups
      .flatMap(({ events }) => events)
      .flatMap((event) => {
        const fieldOf = ({ buttonField, focusField }: (typeof links)[number]) =>
          event === 'button' ? buttonField : isFieldEvent(event) ? focusField : undefined;
        const some = links.filter(({ executeOn }) => executeOn.includes(event));
        return [...new Set(some.map(fieldOf))].map((id) => ({
          ...inWindow,
          key: ['link', event, id].filter(Boolean).join('-'),
          label: [eventLabels[event], id && (schema.find(id)?.name ?? id)].filter(Boolean).join(': '),
          ordered: event !== 'button' || id !== undefined,
          rules: some.filter((link) => fieldOf(link) === id).map(asLink),
        }));
      }),
  ];
  return lanes.filter((lane) => lane.rules.length + lane.sources.length > 0);
}

/** Guides can call each other without end. This is as far as a reader follows. */
const deepest = 6;

/** A lane's rules with all that they lead to. What is reached twice is spelled out the first time only. */
export function stopsOf(lane: Lane, schema: Schema, all: AllWorkflow): Stop[] {
  const rules = new Map(all.rules.map((rule) => [`${rule.kind} ${rule.body.name}`, rule]));
  const guides = new Map(all.guides.map((guide) => [guide.name, guide]));
  const followed = new Set<string>();

  function reached(kind: 'filter' | 'activeLink' | 'guide', name: string, depth: number): Stop {
    const key = `${kind} ${name}`;
    const [rule, guide] = [rules.get(key), kind === 'guide' ? guides.get(name) : undefined];
    const follows = depth < deepest && !followed.has(key);
    if (follows) followed.add(key);
    if (rule) return { ...stopOf(rule, depth, follows), order: undefined };
    if (!guide) return { kind, name, note: 'Missing', branches: [] };
    const members = follows ? guide.steps.filter((step) => step.kind === 'member') : [];
    const branches = members.map((step, at) => ({
      label: `step ${at + 1}`,
      stop: reached(guide.type, step.name, depth + 1),
    }));
    return { kind, name, note: 'Guide', branches };
  }

  function stopOf({ kind, body }: Rule, depth: number, follows = true): Stop {
    const actions = actionsOf(body);
    const branchesOf = (action: Action): Branch[] => [
      ...reachesOf(action).map(({ label, schema: name }) => ({
        label,
        stop: { kind: 'schema', name: name === ownSchema ? schema.name : name, note: 'Schema', branches: [] } as const,
      })),
      ...(action.kind === 'callGuide' ? [{ label: 'calls', stop: reached('guide', action.guide, depth + 1) }] : []),
    ];
    const branches = follows ? actions.flatMap(branchesOf) : [];
    if (follows && kind === 'filter' && body.errorHandler !== undefined)
      branches.push({ label: 'on error', stop: reached('filter', body.errorHandler, depth + 1) });
    return {
      kind,
      name: body.name,
      order: kind === 'escalation' ? undefined : body.order,
      note: kind === 'escalation' ? `${scheduleText(body.schedule)}: ${actionsText(actions)}` : actionsText(actions),
      disabled: !body.enabled,
      // Of two calls of one guide, the first is the one that is spelled out.
      branches: distinct([...branches, ...branches.toReversed()]),
    };
  }

  return lane.rules.map((rule) => stopOf(rule, 0));
}

export const sizeOf = (stops: readonly Stop[]): number =>
  stops.reduce((sum, { branches }) => sum + 1 + sizeOf(branches.map(({ stop }) => stop)), 0);
