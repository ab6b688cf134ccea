import type { ExportDefinitions, ImportedObject, ImportOptions, Outcome, TextHits } from '@redress/model';
import { attachmentsOn } from './attachments.js';
import { Connection } from './connection.js';
import { definitionHistoryOn } from './definition-history.js';
import { fieldsOn, schemasOn, settingsOn } from './definitions.js';
import { groupsOn, usersOn } from './directory.js';
import { distributedOn } from './distributed.js';
import { Entries } from './entries.js';
import { escalationRunsOn } from './escalation-runs.js';
import { eventsOn, translationsOn } from './events.js';
import { exportedFiles, type ExportedFile } from './exported-files.js';
import { importChunks, type DefinitionFile } from './import-chunks.js';
import { fullTextIndexOn } from './full-text-index.js';
import { jobsOn } from './jobs.js';
import { mailOn } from './mail.js';
import { menuExpansionOn } from './menu-expansion.js';
import { adminExtensionsOn, definitionsOn, peersOn, type Definitions } from './named-definitions.js';
import { Notifications } from './notifications.js';
import { savedItemsOn } from './saved-items.js';
import { serverOn } from './server.js';
import { Session, type CallOptions, type ClientCalls, type LoginResult, type SessionOptions } from './session.js';
import { searchText, type TextSearchOptions } from './text-search.js';

export interface ConnectOptions extends SessionOptions {
  /** The gRPC address, as `host:port`. */
  readonly server: string;
}

export interface LoginOptions extends Omit<ConnectOptions, 'token' | 'newToken'> {
  readonly user: string;
  readonly password: string;
}

/** One user's access to an install. A call that fails rejects with a `Refusal`. */
export class Client {
  /** Every RPC, in the model's types. */
  readonly calls: ClientCalls;
  readonly entries: Entries;
  readonly attachments: ReturnType<typeof attachmentsOn>;
  readonly schemas: ReturnType<typeof schemasOn>;
  readonly fields: ReturnType<typeof fieldsOn>;
  readonly filters: Definitions<'filter'>;
  readonly escalations: Definitions<'escalation'>;
  readonly escalationRuns: ReturnType<typeof escalationRunsOn>;
  readonly activeLinks: Definitions<'activeLink'>;
  readonly guides: Definitions<'guide'>;
  readonly menus: Definitions<'menu'> & ReturnType<typeof menuExpansionOn>;
  readonly calendars: Definitions<'calendar'>;
  readonly peers: ReturnType<typeof peersOn>;
  readonly mappings: Definitions<'mapping'>;
  readonly translations: ReturnType<typeof translationsOn>;
  readonly events: ReturnType<typeof eventsOn>;
  readonly adminExtensions: ReturnType<typeof adminExtensionsOn>;
  readonly notifications: Notifications;
  readonly savedItems: ReturnType<typeof savedItemsOn>;
  readonly settings: ReturnType<typeof settingsOn>;
  readonly server: ReturnType<typeof serverOn>;
  readonly users: ReturnType<typeof usersOn>;
  readonly groups: ReturnType<typeof groupsOn>;
  readonly definitionHistory: ReturnType<typeof definitionHistoryOn>;
  readonly fullTextIndex: ReturnType<typeof fullTextIndexOn>;
  readonly distributed: ReturnType<typeof distributedOn>;
  readonly jobs: ReturnType<typeof jobsOn>;
  readonly mail: ReturnType<typeof mailOn>;
  readonly #session: Session;

  constructor(
    readonly connection: Connection,
    session: Session,
  ) {
    const { calls } = session;
    this.#session = session;
    this.calls = calls;
    this.entries = new Entries(calls, connection.closing);
    this.attachments = attachmentsOn(calls);
    this.schemas = schemasOn(calls);
    this.fields = fieldsOn(calls);
    this.filters = definitionsOn(calls, 'filter');
    this.escalations = definitionsOn(calls, 'escalation');
    this.escalationRuns = escalationRunsOn(calls);
    this.activeLinks = definitionsOn(calls, 'activeLink');
    this.guides = definitionsOn(calls, 'guide');
    this.menus = { ...definitionsOn(calls, 'menu'), ...menuExpansionOn(calls) };
    this.calendars = definitionsOn(calls, 'calendar');
    this.peers = peersOn(calls);
    this.mappings = definitionsOn(calls, 'mapping');
    this.translations = translationsOn(calls);
    this.events = eventsOn(calls);
    this.adminExtensions = adminExtensionsOn(calls);
    this.notifications = new Notifications(calls, connection.closing);
    this.savedItems = savedItemsOn(calls);
    this.settings = settingsOn(calls);
    this.server = serverOn(calls);
    this.users = usersOn(calls);
    this.groups = groupsOn(calls);
    this.definitionHistory = definitionHistoryOn(calls);
    this.fullTextIndex = fullTextIndexOn(calls);
    this.distributed = distributedOn(calls);
    this.jobs = jobsOn(calls);
    this.mail = mailOn(calls);
  }

  /** It changes when the client logs in again, or renews its session. */
  get token(): string | undefined {
    return this.#session.token;
  }

  verify(): ReturnType<ClientCalls['verifyUser']> {
    return this.calls.verifyUser({});
  }

  /** Goes on with a token that lasts an hour from now. */
  renewSession(): ReturnType<ClientCalls['renewSession']> {
    return this.calls.renewSession({});
  }

  /** Also ends the user's other sessions. */
  changePassword(currentPassword: string, newPassword: string): Promise<Outcome> {
    return this.calls.changePassword({ currentPassword, newPassword });
  }

  /** One page of the entries, of any schema, that have these words in their full-text fields; the heaviest first. */
  search(text: string, options: TextSearchOptions = {}): Promise<TextHits & Outcome> {
    return searchText(this.calls, text, options);
  }

  /** All or nothing. */
  importDefinitions(
    files: readonly DefinitionFile[],
    options: ImportOptions & CallOptions = {},
  ): Promise<{ objects: readonly ImportedObject[] } & Outcome> {
    return this.calls.importDefinitions(importChunks(files, options), options);
  }

  /** The files are as `importDefinitions` takes them. */
  exportDefinitions(options: ExportDefinitions & CallOptions = {}): Promise<{ files: ExportedFile[] } & Outcome> {
    return exportedFiles(this.calls.exportDefinitions(options, options));
  }

  /** The name is the kind and the name that the import reported, as in `container: Orders`. */
  deleteKeptObject(name: string): Promise<Outcome> {
    return this.calls.deleteKeptObject({ name });
  }

  /** Finds dangling references, type errors, push loops and escalations that no index serves. */
  checkDefinitions(options?: CallOptions): ReturnType<ClientCalls['checkDefinitions']> {
    return this.calls.checkDefinitions({}, options);
  }

  /** Ends the token, and forgets the password. */
  logout(options?: CallOptions): Promise<Outcome> {
    return this.calls.logout({}, options);
  }

  /** Closes the connection. The token stays valid. */
  close(): void {
    this.connection.close();
  }
}

export type LoggedInClient = Client & {
  /** The answer to the first login, with any warning such as that for a guest. */
  readonly identity: LoginResult;
};

/** Nothing is sent until the first call. */
export function connect(options: ConnectOptions): Client {
  const connection = new Connection(options.server);
  return new Client(connection, new Session(connection, options));
}

/** The client keeps the password, and logs in again when its token has expired. */
export async function login({ user, password, ...options }: LoginOptions): Promise<LoggedInClient> {
  const connection = new Connection(options.server);
  const session = new Session(connection, options);
  try {
    const identity = await session.logIn({ login: user, password });
    return Object.assign(new Client(connection, session), { identity });
  } catch (thrown) {
    connection.close();
    throw thrown;
  }
}
