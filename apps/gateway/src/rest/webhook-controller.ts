import { randomBytes } from 'node:crypto';
import { Controller, Delete, Get, Post, Put, Req, Res } from '@nestjs/common';
import type { OutgoingContext } from '@redress/client';
import { excerpt, messageNumbers, quote, Refusal, refusal } from '@redress/model';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Backends } from '../backends/backends.js';
import { contextOf } from '../http/call-context.js';
import { bodyOf } from '../http/json.js';
import { withMessages } from '../http/messages.js';
import { allFieldsOf } from './field-lists.js';
import { exactJsonIn, shaped } from './json-body.js';
import { linkTo } from './links.js';
import { read } from './reading.js';
import { under } from './routes.js';
import { defaultTimeout } from './timeouts.js';
import {
  filterFor,
  registration,
  registrationOf,
  webhookActionOf,
  withoutSecrets,
  withSecrets,
  type Registration,
} from './webhooks.js';

type WebhookRequest = FastifyRequest<{ Params: { id: string } }>;

/** Fifteen characters, as Remedy's are. */
const newId = () => `WBH${randomBytes(6).toString('hex').toUpperCase()}`;

const noSuchWebhook = (id: string) =>
  refusal('noSuchWebhook', `There is no webhook ${quote(id)}.`, { value: excerpt(id) });

/** The admin server lets only administrators see and change the filters behind these routes. */
@Controller(under('webhook'))
export class WebhookController {
  constructor(private readonly backends: Backends) {}

  @Post()
  async register(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const context = contextOf(request, defaultTimeout);
    const draft = await read(this.backends, request, () =>
      filterFor(withSecrets(shaped(registration, exactJsonIn(bodyOf(request))))),
    );
    const { filter, messages } = await this.filters.createFilter(context, { filter: { ...draft, name: newId() } });

    withMessages(reply, messages)
      .code(201)
      .header('location', linkTo(request, 'webhook', filter.name))
      .send();
  }

  @Get(':id')
  async get(@Req() request: WebhookRequest): Promise<object> {
    const { id } = request.params;
    return { webhook_id: id, ...withoutSecrets(await this.registered(contextOf(request, defaultTimeout), id)) };
  }

  /** Changes the members that the body has. */
  @Put(':id')
  async set(@Req() request: WebhookRequest, @Res() reply: FastifyReply): Promise<void> {
    const { id } = request.params;
    const context = contextOf(request, defaultTimeout);
    const before = await this.registered(context, id);
    const given = shaped(registration.partial(), exactJsonIn(bodyOf(request)));
    const changes = filterFor(withSecrets({ ...before, ...given }, before));
    const { messages } = await this.filters.setFilter(context, { name: id, changes });

    withMessages(reply, messages).code(204).send();
  }

  @Delete(':id')
  async delete(@Req() request: WebhookRequest, @Res() reply: FastifyReply): Promise<void> {
    const context = contextOf(request, defaultTimeout);
    const { filter } = await this.stored(context, request.params.id);
    const { messages } = await this.filters.deleteFilter(context, { name: filter.name });

    withMessages(reply, messages).code(204).send();
  }

  private get filters() {
    return this.backends.calls('FilterService');
  }

  private async stored(context: OutgoingContext, id: string) {
    const found = await this.filters.getFilter(context, { name: id }).catch((thrown: unknown) => {
      throw thrown instanceof Refusal && thrown.number === messageNumbers.noSuchFilter ? noSuchWebhook(id) : thrown;
    });
    const action = webhookActionOf(found.filter);
    if (!action) throw noSuchWebhook(id);
    return { ...found, action };
  }

  private async registered(context: OutgoingContext, id: string): Promise<Registration> {
    const { filter, action, qualificationText } = await this.stored(context, id);
    const fields = await allFieldsOf(this.backends, context, filter.schemas[0] ?? '');
    return registrationOf(filter, action, qualificationText, fields);
  }
}
