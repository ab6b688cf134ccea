import type { Environment, Scope } from '@redress/language';
import {
  character,
  integer,
  productVersion,
  quote,
  refusal,
  secondsNow,
  type Calendar,
  type Fetched,
  type Keyword,
  type Locale,
  type Schema,
  type Value,
} from '@redress/model';
import { ownSchema } from '../scopes.js';
import type { LinkDefinitions, ReachedDefinitions } from './loading.js';
import type { LinkServer, LinkWindow, WindowMode } from './ports.js';

/** `$LASTID$` and `$LASTCOUNT$`. Links keep it up for their own pushes and searches, and a form for its own. */
export interface LastResults {
  id?: string;
  count?: number;
}

/** All that the links of one window work with. */
export interface Surroundings {
  readonly schema: Schema;
  readonly definitions: LinkDefinitions;
  readonly reached: ReachedDefinitions;
  readonly window: LinkWindow;
  readonly server: LinkServer;
  readonly locale: Locale;
  readonly last: LastResults;
  readonly platform?: { readonly hardware?: string; readonly os?: string };
  /** The labels that links have given to fields. */
  readonly labels: Map<number, string>;
}

const operations: Record<WindowMode, string> = {
  search: 'QUERY',
  submit: 'CREATE',
  modify: 'SET',
  modifyAll: 'SET ALL',
  display: 'GET',
  dialog: 'DIALOG',
};

/** What a link's conditions and assignments see: the window, or an entry that an action has got hold of. */
export class WindowEnvironment implements Environment {
  readonly now = secondsNow();
  readonly locale: Locale;
  readonly caseSensitive: boolean;
  readonly scope: Scope;
  /** The values fetched for the action at hand. */
  readonly fetched = new Map<Fetched, Value>();

  constructor(
    private readonly surroundings: Surroundings,
    private readonly eventData: string | undefined,
    readonly schema = surroundings.schema,
    private readonly read = (fieldId: number) => surroundings.window.getValue(fieldId),
  ) {
    const { locale, definitions, reached } = surroundings;
    const findSchema = (name: string) => (name === ownSchema ? schema : reached.findSchema(name));
    this.locale = locale;
    this.caseSensitive = definitions.settings.caseSensitive;
    this.scope = { schema, current: schema, use: 'assignment', findSchema, locale };
  }

  /** The same, for expressions that read another entry. */
  on(schema: Schema, read: (fieldId: number) => Value | undefined): WindowEnvironment {
    return new WindowEnvironment(this.surroundings, this.eventData, schema, (fieldId) => read(fieldId) ?? null);
  }

  /** Loads a schema that an action names. */
  async reach(name: string): Promise<Schema> {
    return name === ownSchema ? this.schema : this.surroundings.reached.loadSchema(name);
  }

  field(fieldId: number): Value {
    return this.read(fieldId);
  }

  unmasked(fieldId: number): Value {
    return this.read(fieldId);
  }

  keyword(keyword: Keyword): Value {
    const { definitions, window, last, platform } = this.surroundings;
    if (keyword === 'LASTCOUNT') return integer(last.count ?? 0);
    if (keyword === 'ERRNO') return integer(0);
    const texts: Partial<Record<Keyword, string>> = {
      USER: definitions.login,
      GROUPS: definitions.groupNames.join(' '),
      SERVER: definitions.settings.serverName,
      SCHEMA: this.schema.name,
      OPERATION: operations[window.mode],
      VUI: window.view,
      LASTID: last.id,
      EVENTDATA: this.eventData,
      HARDWARE: platform?.hardware,
      OS: platform?.os,
      DATABASE: 'PostgreSQL',
      VERSION: productVersion,
    };
    const text = texts[keyword];
    return text ? character(text) : null;
  }

  lookup(node: Fetched): Value {
    return this.fetched.get(node) ?? null;
  }

  calendar(name: string): Calendar {
    const calendar = this.surroundings.reached.findCalendar(name);
    if (!calendar) throw refusal('noSuchCalendar', `There is no calendar ${quote(name)}.`);
    return calendar;
  }
}
