import {
  badPageToken,
  error,
  newDescribed,
  pageSizeOf,
  nameFaults,
  quote,
  refuseOnError,
  type Described,
  type Draft,
  type ListDefinitions,
  type Message,
  type MessageName,
} from '@redress/model';
import type { Edit } from './editor.js';

/** What is particular to one kind of definition. The rest of creating, changing and listing is the same for all. */
export interface Kind<Body extends Described, Changes extends Draft> {
  /** Such as `a filter`. */
  readonly noun: string;
  readonly nameTaken: MessageName;
  find(name: string): Body | undefined;
  /** Applies the kind's own changes, turning names into ids and text into trees. Faults go to `problems`. */
  revise(before: Body | undefined, described: Described, changes: Changes, problems: Message[]): Body;
  /** What the server could not work with. */
  faults(body: Body, before: Body | undefined): Message[];
  /** What is wrong but does no harm. Remedy sites live with such flaws, so an import keeps them; an edit adds none. */
  flaws(body: Body, asItWas?: boolean): Message[];
  put(body: Body, before: Body | undefined): void;
}

export function describedAfter({ stamp }: Edit, before: Described | undefined, changes: Draft): Described {
  const base = before ?? newDescribed('', stamp);
  const note = changes.changeNote ? [{ ...stamp, text: changes.changeNote }] : [];
  return {
    name: changes.name ?? base.name,
    helpText: changes.helpText ?? base.helpText,
    owner: (changes.owner ?? base.owner) || stamp.user,
    lastChangedBy: stamp.user,
    modifiedTime: stamp.time,
    fileTime: undefined,
    changeDiary: [...base.changeDiary, ...note],
    retained: base.retained,
  };
}

/** Creates a definition, or changes the one given as `before`. */
export function save<Body extends Described, Changes extends Draft>(
  edit: Edit,
  kind: Kind<Body, Changes>,
  before: NoInfer<Body> | undefined,
  changes: NoInfer<Changes>,
): Body {
  const described = describedAfter(edit, before, changes);
  const { name, owner } = described;
  const problems = [...nameFaults(name, kind.noun), ...nameFaults(owner, 'an owner')];
  const namesake = kind.find(name);
  if (name !== before?.name && namesake && namesake.name !== before?.name) {
    problems.push(error(kind.nameTaken, `There is already ${kind.noun} named ${quote(name)}.`));
  }

  const body = kind.revise(before, described, changes, problems);
  const faults = kind.faults(body, before);
  const oldFlaws = new Set(before && kind.flaws({ ...before, name }, true).map(({ text }) => text));
  const flaws = faults.length > 0 ? [] : kind.flaws(body).filter(({ text }) => !oldFlaws.has(text));
  refuseOnError([...problems, ...faults, ...flaws]);

  kind.put(body, before);
  return body;
}

/** One page of definitions, in order of `keyOf`. */
export function listPage<Body extends Described>(
  all: readonly Body[],
  { changedSince = 0, pageSize, pageToken }: ListDefinitions,
  keyOf: (body: Body) => string = ({ name }) => name,
): { items: Body[]; nextPageToken?: string } {
  const limit = pageSizeOf(pageSize, 1000);
  const after = Buffer.from(pageToken ?? '', 'base64url').toString();
  if (Buffer.from(after).toString('base64url') !== (pageToken ?? '')) throw badPageToken();

  const rest = all
    .filter((body) => body.modifiedTime >= changedSince && keyOf(body) > after)
    .sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
  const last = rest.length > limit ? rest[limit - 1] : undefined;
  return { items: rest.slice(0, limit), nextPageToken: last && Buffer.from(keyOf(last)).toString('base64url') };
}
