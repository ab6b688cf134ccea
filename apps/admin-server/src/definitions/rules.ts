import type { Principal } from '@redress/access';
import {
  error,
  nouns,
  quote,
  type Catalog,
  type Described,
  type Draft,
  type Group,
  type Message,
  type MessageName,
  type NamedKind,
  type NamedKinds,
} from '@redress/model';
import type { Edit } from './editor.js';

/** All that is particular to one of the kinds of definition that stand alone. `faults` and `flaws` are as in `Kind`. */
export interface Rules<Kind extends NamedKind, Changes extends Draft> {
  readonly kind: Kind;
  /** Whether anyone but administrators and subadministrators can have one of these. */
  readonly public: boolean;
  revise(
    edit: Edit,
    before: NamedKinds[Kind] | undefined,
    described: Described,
    changes: Changes,
    problems: Message[],
  ): NamedKinds[Kind];
  faults(body: NamedKinds[Kind]): Message[];
  flaws(body: NamedKinds[Kind], edit: Edit): Message[];
  /** What someone who is not an administrator gets of it, if anything. If absent, they learn not even its name. */
  shownTo?(principal: Principal, body: NamedKinds[Kind], catalog: Catalog): NamedKinds[Kind] | undefined;
  /** Refuses a subadministrator who may not have it so. If absent, the kind is for administrators only. */
  assertDelegated?(edit: Edit, body: NamedKinds[Kind]): void;
}

/** For someone who is not an administrator. */
export const maySeeSome = (
  principal: Principal,
  rules: { readonly public: boolean; readonly shownTo?: unknown },
): boolean => rules.shownTo !== undefined && (rules.public || principal.subadministrator);

export const missing: Record<NamedKind, MessageName> = {
  filter: 'noSuchFilter',
  escalation: 'noSuchEscalation',
  activeLink: 'noSuchActiveLink',
  guide: 'noSuchGuide',
  menu: 'noSuchMenu',
  adminExtension: 'noSuchAdminExtension',
  calendar: 'noSuchCalendar',
  peer: 'noSuchPeer',
  mapping: 'noSuchMapping',
  translation: 'noSuchTranslation',
  kept: 'noSuchKeptObject',
};

export const nameTaken = <Kind extends NamedKind>(kind: Kind) => `${kind}NameTaken` as const;

export const withArticle = (kind: NamedKind): string => `${/^[aeiou]/.test(nouns[kind]) ? 'an' : 'a'} ${nouns[kind]}`;

/** A message's name, and the rest of a sentence about a definition. */
export type Finding = readonly [name: MessageName, text: string] | false | undefined;

export const about = (kind: NamedKind, { name }: Described, findings: readonly Finding[]): Message[] =>
  findings.flatMap((finding) => (finding ? error(finding[0], `The ${nouns[kind]} ${quote(name)} ${finding[1]}.`) : []));

export const unknownGroups = (ids: readonly number[], groups: ReadonlyMap<number, Group>): Finding[] =>
  ids.map((id) => !groups.has(id) && ['noSuchGroup', `has a permission for group ${id}, which does not exist`]);

export const isWithin = (value: number, min: number, max: number): boolean =>
  Number.isInteger(value) && value >= min && value <= max;
