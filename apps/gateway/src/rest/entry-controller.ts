import { Controller, Delete, Get, Options, Post, Put, Req, Res } from '@nestjs/common';
import {
  excerpt,
  limits,
  messageNumbers,
  quote,
  refusal,
  type EntryAddress,
  type EntryPage,
  type Outcome,
  type ListEntries,
  type Projection,
} from '@redress/model';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Backends } from '../backends/backends.js';
import { contextOf, untilHangUp } from '../http/call-context.js';
import { withMessages } from '../http/messages.js';
import { entryBodyOf, valuesOf } from './entry-body.js';
import { entryJson, linksJson, listJson } from './entry-output.js';
import { checkDeleteOptions, countIn, creationOptionsOf, flagIn, projectionIn, sortIn } from './entry-query.js';
import { formJson } from './form-output.js';
import { Links } from './links.js';
import { queryOf, type Parameters } from './parameters.js';
import { entityTag, preconditionOf } from './preconditions.js';
import { read } from './reading.js';
import { under } from './routes.js';
import { defaultListTimeout, defaultTimeout } from './timeouts.js';
import { sendWritten } from './written.js';

type SchemaRequest = FastifyRequest<{ Params: { schema: string } }>;
type EntryRequest = FastifyRequest<{ Params: EntryAddress }>;

const json = 'application/json';
const allFields: Projection = { fields: 'all' };

/** Remedy's `/entry` routes. Each makes one call to a server, and one more for each file. */
@Controller(under('entry'))
export class EntryController {
  constructor(private readonly backends: Backends) {}

  @Get(':schema')
  async list(@Req() request: SchemaRequest, @Res() reply: FastifyReply): Promise<void> {
    const context = untilHangUp(reply, contextOf(request, defaultListTimeout));
    const { search, limit, expanded } = await read(this.backends, request, () => {
      const query = queryOf(request);
      return {
        search: searchOf(request.params.schema, query),
        limit: countIn(query, 'limit'),
        expanded: query.has('expand'),
      };
    });
    const page = await this.backends.calls('SearchService').listEntries(context, search);
    if (limit && !search.count) assertFull(page, limit);

    const links = new Links(request, search.schema);
    const entries = search.count ? [] : page.entries;
    const more = page.nextPageToken && !search.count;
    const next = more ? links.pageAt((search.offset ?? 0) + entries.length) : undefined;
    const items = entries.map((entry) => entryJson(entry, links, { expanded }));
    withMessages(reply, page.messages)
      .type(json)
      .send(listJson(items, linksJson(links.thisPage(), next), page.total));
  }

  @Get(':schema/:entryId')
  async get(@Req() request: EntryRequest, @Res() reply: FastifyReply): Promise<void> {
    const { schema, entryId } = request.params;
    const context = contextOf(request, defaultTimeout);
    const { projection, expanded } = await read(this.backends, request, () => {
      const query = queryOf(request);
      return { projection: projectionIn(query) ?? allFields, expanded: query.has('expand') };
    });
    const { entry, messages } = await this.entries.getEntry(context, { schema, entryId, projection });

    withMessages(reply, messages)
      .header('etag', entityTag(entry.version))
      .type(json)
      .send(entryJson(entry, new Links(request, schema), { expanded }));
  }

  /** No schema has associations. A fault of the token, the schema or the entry comes first. */
  @Get(':schema/:entryId/assoc/:name')
  async associated(@Req() request: FastifyRequest<{ Params: EntryAddress & { name: string } }>): Promise<never> {
    const { schema, entryId, name } = request.params;
    await this.entries.getEntry(contextOf(request, defaultTimeout), { schema, entryId, projection: { fields: [] } });
    const text = `Schema ${quote(schema)} has no association ${quote(name)}.`;
    throw refusal('noSuchAssociation', text, { schema, value: excerpt(name) });
  }

  @Post(':schema')
  async create(@Req() request: SchemaRequest, @Res() reply: FastifyReply): Promise<void> {
    const { schema } = request.params;
    const { body, ...creation } = await read(this.backends, request, async () => {
      const options = creationOptionsOf(request);
      const body = await entryBodyOf(request, this.backends);
      return { body, schema, values: valuesOf(body, schema, 'bring'), ...options };
    });
    const written = await this.entries.createEntry(contextOf(request, defaultTimeout), creation);

    const messages = [...written.messages, ...body.messages];
    sendWritten(reply, new Links(request, schema), { ...written, messages, created: true }, creation.returning);
  }

  @Put(':schema/:entryId')
  async set(@Req() request: EntryRequest, @Res() reply: FastifyReply): Promise<void> {
    const { schema, entryId } = request.params;
    const { body, ...change } = await read(this.backends, request, async () => {
      const precondition = preconditionOf(request);
      const body = await entryBodyOf(request, this.backends);
      return { body, schema, entryId, values: valuesOf(body, schema, 'change'), ...precondition };
    });
    const { version, messages } = await this.entries.setEntry(contextOf(request, defaultTimeout), change);

    withMessages(reply, [...messages, ...body.messages])
      .code(204)
      .header('etag', entityTag(version))
      .send();
  }

  @Delete(':schema/:entryId')
  async delete(@Req() request: EntryRequest, @Res() reply: FastifyReply): Promise<void> {
    const { schema, entryId } = request.params;
    const context = contextOf(request, defaultTimeout);
    const precondition = await read(this.backends, request, () => {
      checkDeleteOptions(queryOf(request));
      return preconditionOf(request);
    });
    const { messages } = await this.entries.deleteEntry(context, { schema, entryId, ...precondition });

    withMessages(reply, messages).code(204).send();
  }

  @Options(':schema')
  async describe(@Req() request: SchemaRequest, @Res() reply: FastifyReply): Promise<void> {
    const { schema } = await this.backends
      .calls('SchemaService')
      .getSchema(contextOf(request, defaultTimeout), { name: request.params.schema });

    reply.header('allow', 'GET, POST, OPTIONS').send(formJson(schema, request));
  }

  private get entries() {
    return this.backends.calls('EntryService');
  }
}

/** A client that gives a limit may add it to its offset, or take a short page for the last. Either would lose entries. */
function assertFull({ entries, nextPageToken, messages }: EntryPage & Outcome, limit: number): void {
  if (!nextPageToken || entries.length >= limit) return;
  if (messages.some(({ number }) => number === messageNumbers.cutByServer)) return;
  const text = `A page holds ${limits.pageBytes / 2 ** 20} MB, which here is ${entries.length} entries and not ${limit}.`;
  throw refusal(
    'pastLimit',
    `${text} Lower "limit", ask for fewer "fields", or give no limit and follow the next links.`,
  );
}

function searchOf(schema: string, query: Parameters): ListEntries {
  const search = { schema, qualification: query.get('q')?.trim() ? query.get('q') : undefined, sort: sortIn(query) };
  if (flagIn(query, 'countOnly')) return { ...search, projection: { fields: [] }, pageSize: 1, count: true };
  const limit = countIn(query, 'limit') ?? 0;
  return {
    ...search,
    projection: projectionIn(query) ?? allFields,
    offset: countIn(query, 'offset'),
    pageSize: limit === 0 ? limits.pageSize : limit,
    runFilters: flagIn(query, 'runfilters'),
  };
}
