import type {
  ActiveLinkDraft,
  AdminExtensionDraft,
  CalendarDraft,
  DailyPeriod,
  EscalationDraft,
  FilterDraft,
  GuideDraft,
  Holiday,
  MappingDraft,
  MenuDraft,
  EditableKind,
  NamedKinds,
  Outcome,
  PeerCredentials,
  PeerDraft,
  PeerTest,
  PeerTls,
  RegisteredPeer,
  TranslationDraft,
  Workflow,
} from '@redress/model';
import { since, type Changed } from './definitions.js';
import { allPages, type Listed } from './pages.js';
import type { CallOptions, ClientCalls } from './session.js';

/** The parts of actions, schedules and menu sources that have a default. */
type Defaulted =
  | ('noMatch' | 'matches' | 'multipleMatches' | 'inputs' | 'outputs' | 'column')
  | ('mechanism' | 'priority' | 'subject' | 'fields' | 'headers')
  | ('all' | 'focus' | 'properties' | 'parameters' | 'mode')
  | ('monthDays' | 'weekdays' | 'minute')
  | ('labelFields' | 'sortOnLabel' | 'location' | 'labelColumns' | 'valueColumn');

type Sparse<Whole> = Whole extends readonly (infer Item)[]
  ? readonly Sparse<Item>[]
  : Whole extends object
    ? { [Key in keyof Whole as Exclude<Key, Defaulted>]: Sparse<Whole[Key]> } & Partial<
        Pick<Whole, keyof Whole & Defaulted>
      >
    : Whole;

/** Times can be "09:00" or "24:00". No days means every day. */
type PlainPeriod = Partial<Pick<DailyPeriod, 'days'>> & Readonly<Record<'from' | 'to', number | string>>;

/** Dates can be "2026-12-25". No `last` means one day. */
interface PlainHoliday extends Partial<Pick<Holiday, 'name' | 'yearly'>> {
  readonly first: number | string;
  readonly last?: number | string;
}

export interface Drafts {
  filter: Sparse<FilterDraft>;
  escalation: Sparse<EscalationDraft>;
  activeLink: Sparse<ActiveLinkDraft>;
  guide: GuideDraft;
  menu: Sparse<MenuDraft>;
  adminExtension: AdminExtensionDraft;
  peer: Omit<PeerDraft, 'tls'> & { readonly tls?: Partial<PeerTls> };
  mapping: MappingDraft;
  translation: TranslationDraft;
  calendar: Omit<CalendarDraft, 'hours' | 'breaks' | 'holidays'> & {
    readonly hours?: readonly PlainPeriod[];
    readonly breaks?: readonly PlainPeriod[];
    readonly holidays?: readonly PlainHoliday[];
  };
}

type Returned = Omit<NamedKinds, 'peer'> & { peer: RegisteredPeer };

/** The five calls of a kind of definition. */
export interface Definitions<Kind extends EditableKind, Body = Returned[Kind]> {
  create: (draft: Drafts[Kind]) => Promise<Body & Outcome>;
  get: (name: string) => Promise<Body & Outcome & (Body extends Workflow ? { qualificationText: string } : unknown)>;
  /** What is left out keeps its value. */
  set: (name: string, changes: Drafts[Kind]) => Promise<Body & Outcome>;
  delete: (name: string) => Promise<Outcome>;
  list: (
    options?: Changed &
      ([Body] extends [{ schemas: unknown } | { fromSchema: unknown } | { schema: unknown }]
        ? { schema?: string }
        : unknown),
  ) => Promise<Listed<Body>>;
}

export function definitionsOn<Kind extends EditableKind>(calls: ClientCalls, kind: Kind): Definitions<Kind> {
  type Body = Returned[Kind];
  type Answer = Record<Kind, Body> &
    Record<`${Kind}s`, Body[]> &
    Outcome & { nextPageToken?: string; qualificationText?: string };

  const title = kind.charAt(0).toUpperCase() + kind.slice(1);
  // The compiler cannot follow names that are computed.
  const call = (name: string, request: object) =>
    (calls[name as keyof ClientCalls] as (request: object) => Promise<Answer>)(request);

  const bodyIn = (answer: Record<Kind, Body>): Body => answer[kind];
  const withMessages = (answer: Answer) => ({ ...bodyIn(answer), messages: answer.messages });

  return {
    create: (draft) => call(`create${title}`, { [kind]: draft }).then(withMessages),
    async get(name) {
      const answer = await call(`get${title}`, { name });
      const { qualificationText } = answer;
      const printed = qualificationText === undefined ? {} : { qualificationText };
      return { ...withMessages(answer), ...printed } as Awaited<ReturnType<Definitions<Kind>['get']>>;
    },
    set: (name, changes) => call(`set${title}`, { name, changes }).then(withMessages),
    delete: (name) => call(`delete${title}`, { name }),
    list: (options?: Changed) =>
      allPages(
        (pageToken) => call(`list${title}s`, { ...options, changedSince: since(options ?? {}), pageToken }),
        (page): Body[] => page[`${kind}s`],
      ),
  };
}

export const peersOn = (calls: ClientCalls) => ({
  ...definitionsOn(calls, 'peer'),
  /** What is left out stays, and what is empty is removed. No call returns them. */
  async setCredentials(name: string, credentials: PeerCredentials): Promise<RegisteredPeer & Outcome> {
    const { peer, messages } = await calls.setPeerCredentials({ ...credentials, name });
    return { ...peer, messages };
  },
  /** Calls the peer. It resolves whatever it finds: `problem` is unset if all is well. */
  async test(name: string, options?: CallOptions): Promise<PeerTest & Outcome> {
    const { test, messages } = await calls.testPeer({ name }, options);
    return { ...test, messages };
  },
});

export const adminExtensionsOn = (calls: ClientCalls) => ({
  ...definitionsOn(calls, 'adminExtension'),
  /** Runs the command on the server. `output` is what it printed. */
  execute: (name: string, options?: CallOptions) => calls.executeAdminExtension({ name }, options),
});
