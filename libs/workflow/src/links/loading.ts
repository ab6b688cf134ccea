import { Schema, type ActiveLink, type Calendar, type Guide, type Settings } from '@redress/model';
import type { LinkServer } from './ports.js';

/** What one user's links on one schema run from. It is plain data, which any number of windows can share. */
export interface LinkDefinitions {
  readonly links: readonly ActiveLink[];
  readonly guides: readonly Guide[];
  readonly login: string;
  readonly groupNames: readonly string[];
  readonly settings: Pick<Settings, 'serverName' | 'caseSensitive'>;
}

export async function everyPage<Page extends { nextPageToken?: string }>(
  fetchPage: (pageToken: string | undefined) => Promise<Page>,
): Promise<Page[]> {
  const pages: Page[] = [];
  do pages.push(await fetchPage(pages.at(-1)?.nextPageToken));
  while (pages.at(-1)?.nextPageToken);
  return pages;
}

async function loadUser(server: LinkServer) {
  const { login } = (await server.verifyUser({})).user;
  const { groups } = await server.listGroups({ login });
  return { login, groupNames: groups.flatMap(({ names }) => names) };
}

/** Loads the links and guides that the user gets on a schema, and what their keywords need. */
export async function loadLinks(server: LinkServer, schema: string): Promise<LinkDefinitions> {
  const [links, guides, user, { settings }] = await Promise.all([
    everyPage((pageToken) => server.listActiveLinks({ schema, pageToken })),
    everyPage((pageToken) => server.listGuides({ pageToken })),
    loadUser(server),
    server.getSettings({}),
  ]);
  return {
    links: links.flatMap((page) => page.activeLinks),
    guides: guides.flatMap((page) => page.guides),
    ...user,
    settings,
  };
}

export async function loadSchema(server: Pick<LinkServer, 'getSchema' | 'listFields'>, name: string): Promise<Schema> {
  const [{ schema: definition }, pages] = await Promise.all([
    server.getSchema({ name }),
    everyPage((pageToken) => server.listFields({ schema: name, pageToken })),
  ]);
  const fields = pages.flatMap((page) => page.fields);
  // The id names tables, which a client never sees.
  return new Schema(0, definition, fields);
}

/** The schemas and calendars that a window's links reach, each loaded when it is first needed. */
export class ReachedDefinitions {
  readonly #schemas = new Map<string, Schema>();
  #calendars: readonly Calendar[] | undefined;

  constructor(
    private readonly server: LinkServer,
    own: Schema,
  ) {
    this.#schemas.set(own.name, own);
  }

  /** Only those that are loaded. */
  findSchema(name: string): Schema | undefined {
    return this.#schemas.get(name);
  }

  findCalendar(name: string): Calendar | undefined {
    return this.#calendars?.find((calendar) => calendar.name === name);
  }

  async loadSchema(name: string): Promise<Schema> {
    const known = this.#schemas.get(name);
    if (known) return known;
    const schema = await loadSchema(this.server, name);
    this.#schemas.set(name, schema);
    return schema;
  }

  async loadCalendars(): Promise<void> {
    if (this.#calendars) return;
    const pages = await everyPage((pageToken) => this.server.listCalendars({ pageToken }));
    this.#calendars = pages.flatMap((page) => page.calendars);
  }
}
