import { quote, type Action, type Catalog, type CheckFinding, type Filter, type Operation } from '@redress/model';
import { ownSchema } from '@redress/workflow';

/** An operation on a schema, which sets off filters. */
type Event = `${Operation} ${string}`;

/** A push or a service call that one event's filters make. */
interface Hop {
  readonly filter: string;
  readonly from: Event;
  readonly to: readonly Event[];
  /** No qualification stands in its way, and it always leads to one of `to`. */
  readonly certain: boolean;
}

function effectOf(action: Action, schema: string): Pick<Hop, 'to' | 'certain'> | undefined {
  if (action.kind !== 'service' && action.kind !== 'pushFields') return undefined;
  const target = action.schema === ownSchema ? schema : action.schema;
  if (action.kind === 'service') return { to: [`service ${target}`], certain: true };

  const creates = action.noMatch === 'create';
  const sets = action.qualification !== undefined && action.matches !== 'nothing';
  const to = [...(creates ? [`create ${target}` as const] : []), ...(sets ? [`set ${target}` as const] : [])];
  return { to, certain: action.noMatch !== 'nothing' && (sets || !action.qualification) };
}

/** The actions that a filter can reach, through guides too, and whether each is free of qualifications. */
function reachOf(first: Filter, catalog: Catalog): { action: Action; always: boolean }[] {
  const reached = [];
  const filters = new Map([[first, true]]);
  for (const [filter, always] of filters) {
    const branches = filter.qualification
      ? [...filter.actions, ...filter.elseActions].map((action) => ({ action, always: false }))
      : filter.actions.map((action) => ({ action, always }));
    for (const branch of branches) {
      reached.push(branch);
      const guide = branch.action.kind === 'callGuide' ? catalog.named('guide').find(branch.action.guide) : undefined;
      for (const { kind, name } of guide?.steps ?? []) {
        const member = kind === 'member' ? catalog.named('filter').find(name) : undefined;
        if (member?.enabled && !filters.has(member)) filters.set(member, branch.always);
      }
    }
  }
  return reached;
}

function hopsIn(catalog: Catalog): Hop[] {
  const filters = catalog.named('filter').all();
  return filters.flatMap((filter) =>
    (filter.enabled ? reachOf(filter, catalog) : []).flatMap(({ action, always }) =>
      filter.schemas.flatMap((schema) => {
        const effect = effectOf(action, schema);
        if (!effect || effect.to.length === 0) return [];
        const hop = { filter: filter.name, to: effect.to, certain: always && effect.certain };
        return filter.operations.map((operation): Hop => ({ ...hop, from: `${operation} ${schema}` }));
      }),
    ),
  );
}

function reachableFrom(start: Event, next: ReadonlyMap<Event, readonly Event[]>): Set<Event> {
  const reached = new Set(next.get(start));
  for (const event of reached) for (const each of next.get(event) ?? []) reached.add(each);
  return reached;
}

/** The hops of each set of events that all lead to each other. */
function circlesIn(hops: readonly Hop[]): Hop[][] {
  const [forward, backward] = [new Map<Event, Event[]>(), new Map<Event, Event[]>()];
  const link = (links: Map<Event, Event[]>, from: Event, to: Event) =>
    links.get(from)?.push(to) ?? links.set(from, [to]);
  for (const { from, to } of hops) {
    for (const event of to) {
      link(forward, from, event);
      link(backward, event, from);
    }
  }

  const placed = new Set<Event>();
  return [...forward.keys()].flatMap((start) => {
    const ahead = placed.has(start) ? undefined : reachableFrom(start, forward);
    if (!ahead?.has(start)) return [];
    const circle = new Set([...reachableFrom(start, backward)].filter((event) => ahead.has(event)));
    for (const event of circle) placed.add(event);
    return [hops.filter(({ from, to }) => circle.has(from) && to.some((event) => circle.has(event)))];
  });
}

/** The hops that are certain to lead to another of them, and so never end. */
function endlessAmong(hops: readonly Hop[]): Hop[] {
  for (let left = hops.filter(({ certain }) => certain); ;) {
    const events = new Set(left.map(({ from }) => from));
    const kept = left.filter(({ to }) => to.every((event) => events.has(event)));
    if (kept.length === left.length) return kept;
    left = kept;
  }
}

const mostNamed = 10;
const inWords = (event: Event) =>
  event.replace(/^(\w+) (.*)$/s, (_, operation: string, schema: string) => `${operation} in ${quote(schema)}`);

function describe(hops: readonly Hop[]): string {
  const steps = [
    ...new Set(
      hops.map((hop) => `on ${inWords(hop.from)}, ${quote(hop.filter)} causes ${hop.to.map(inWords).join(' or ')}`),
    ),
  ];
  return (
    steps.slice(0, mostNamed).join('; ') + (steps.length > mostNamed ? `; and ${steps.length - mostNamed} more` : '')
  );
}

export function pushLoops(catalog: Catalog): CheckFinding[] {
  return circlesIn(hopsIn(catalog)).map((circle) => {
    const endless = endlessAmong(circle);
    const about = { topic: 'loop', kind: 'filter', name: (endless[0] ?? circle[0])?.filter ?? '' } as const;
    if (endless.length > 0) {
      return { ...about, severity: 'error', text: `A push loop has no condition to end it: ${describe(endless)}.` };
    }
    const text = `A push loop is conditional, and ends only if a qualification stops it: ${describe(circle)}.`;
    return { ...about, severity: 'warning', text };
  });
}
