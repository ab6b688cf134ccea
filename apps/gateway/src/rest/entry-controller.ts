import { Controller, Delete, Get, Options, Post, Put, Req, Res } from '@nestjs/common';
import type { OutgoingContext } from '@redress/client';
import { limits, type EntryAddress, type ListEntries, type Projection } from '@redress/model';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Backends } from '../backends/backends.js';
import { contextOf, headerOf, untilHangUp } from '../http/call-context.js';
import { bodyOf } from '../http/json.js';
import { withMessages } from '../http/messages.js';
import { valuesIn } from './entry-input.js';
import { entryJson, linksJson, listJson } from './entry-output.js';
import { checkDeleteOptions, countIn, flagIn, projectionIn, sortIn } from './entry-query.js';
import { Links } from './links.js';
import { queryOf, type Parameters } from './parameters.js';
import { entityTag, preconditionOf, refusePrecondition } from './preconditions.js';
import { defaultListTimeout, defaultTimeout } from './timeouts.js';

type SchemaRequest = FastifyRequest<{ Params: { schema: string } }>;
type EntryRequest = FastifyRequest<{ Params: EntryAddress }>;

const json = 'application/json';
const allFields: Projection = { fields: 'all' };

/** Remedy's `/entry` routes. Each makes one call to a server. */
@Controller(['api/arsys/v1/entry', 'api/arsys/v1.0/entry'])
export class EntryController {
  constructor(private readonly backends: Backends) {}

  @Get(':schema')
  async list(@Req() request: SchemaRequest, @Res() reply: FastifyReply): Promise<void> {
    const context = untilHangUp(reply, contextOf(request, defaultListTimeout));
    const search = await this.read(context, () => searchOf(request.params.schema, queryOf(request)));
    const page = await this.backends.calls('SearchService').listEntries(context, search);

    const links = new Links(request, search.schema);
    const entries = search.count ? [] : page.entries;
    const more = page.nextPageToken && !search.count;
    const next = more ? links.pageAt((search.offset ?? 0) + entries.length) : undefined;
    const items = entries.map((entry) => entryJson(entry, links.entry(entry.id)));
    withMessages(reply, page.messages)
      .type(json)
      .send(listJson(items, linksJson(links.thisPage(), next), page.total));
  }

  @Get(':schema/:entryId')
  async get(@Req() request: EntryRequest, @Res() reply: FastifyReply): Promise<void> {
    const { schema, entryId } = request.params;
    const context = contextOf(request, defaultTimeout);
    const projection = await this.read(context, () => projectionIn(queryOf(request)) ?? allFields);
    const { entry, messages } = await this.entries.getEntry(context, { schema, entryId, projection });

    withMessages(reply, messages)
      .header('etag', entityTag(entry.version))
      .type(json)
      .send(entryJson(entry, new Links(request, schema).entry(entry.id)));
  }

  @Post(':schema')
  async create(@Req() request: SchemaRequest, @Res() reply: FastifyReply): Promise<void> {
    const { schema } = request.params;
    const context = contextOf(request, defaultTimeout);
    const creation = await this.read(context, () => ({
      schema,
      values: valuesIn(bodyOf(request), schema),
      returning: projectionIn(queryOf(request)),
      idempotencyKey: headerOf(request, 'idempotency-key'),
    }));
    const { entryId, version, entry, messages } = await this.entries.createEntry(context, creation);

    const links = new Links(request, schema);
    withMessages(reply, messages);
    // A schema that stores nothing makes no id.
    if (entryId === '') reply.code(creation.returning ? 200 : 204);
    else reply.code(201).headers({ location: links.entry(entryId), etag: entityTag(version) });
    if (creation.returning) reply.type(json).send(entryJson(entry, links.schema));
    else reply.send();
  }

  @Put(':schema/:entryId')
  async set(@Req() request: EntryRequest, @Res() reply: FastifyReply): Promise<void> {
    const { schema, entryId } = request.params;
    const context = contextOf(request, defaultTimeout);
    const change = await this.read(context, () => ({
      values: valuesIn(bodyOf(request), schema),
      ...preconditionOf(request),
    }));
    const { version, messages } = await this.entries.setEntry(context, { schema, entryId, ...change });

    withMessages(reply, messages).code(204).header('etag', entityTag(version)).send();
  }

  @Delete(':schema/:entryId')
  async delete(@Req() request: EntryRequest, @Res() reply: FastifyReply): Promise<void> {
    const { schema, entryId } = request.params;
    const context = contextOf(request, defaultTimeout);
    await this.read(context, () => {
      checkDeleteOptions(queryOf(request));
      refusePrecondition(request);
    });
    const { messages } = await this.entries.deleteEntry(context, { schema, entryId });

    withMessages(reply, messages).code(204).send();
  }

  /** Clients use this to see whether a token and a schema are good, and read no more than the status. */
  @Options(':schema')
  async describe(@Req() request: SchemaRequest, @Res() reply: FastifyReply): Promise<void> {
    const { schema, messages } = await this.backends
      .calls('SchemaService')
      .getSchema(contextOf(request, defaultTimeout), { name: request.params.schema });

    withMessages(reply, messages).header('allow', 'GET, POST, OPTIONS').send({ name: schema.name });
  }

  private get entries() {
    return this.backends.calls('EntryService');
  }

  /** Clients log in again on 401, so a bad token outranks whatever else is wrong with a request. */
  private async read<Read>(context: OutgoingContext, reading: () => Read): Promise<Read> {
    try {
      return reading();
    } catch (thrown) {
      await this.backends.calls('SessionService').verifyUser(context, {});
      throw thrown;
    }
  }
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
