import { Controller, Get, Post, Req, Res } from '@nestjs/common';
import type { OutgoingContext } from '@redress/client';
import { messageNumbers, Refusal, type Field, type MenuSource } from '@redress/model';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Backends } from '../backends/backends.js';
import { contextOf, untilHangUp } from '../http/call-context.js';
import { bodyOf } from '../http/json.js';
import { withMessages } from '../http/messages.js';
import { narrowing } from './criteria.js';
import { allFieldsOf } from './field-lists.js';
import { exactJsonIn } from './json-body.js';
import { expansionIn } from './menu-input.js';
import { itemJson, menuJson } from './menu-output.js';
import { queryOf } from './parameters.js';
import { read } from './reading.js';
import { under } from './routes.js';
import { defaultListTimeout, defaultTimeout } from './timeouts.js';

@Controller(under('menu'))
export class MenuController {
  constructor(private readonly backends: Backends) {}

  @Get(':name')
  async get(@Req() request: FastifyRequest<{ Params: { name: string } }>, @Res() reply: FastifyReply): Promise<void> {
    const context = contextOf(request, defaultTimeout);
    const narrow = await read(this.backends, request, () => narrowing(queryOf(request).get('menu_criteria')));
    const { menu, messages } = await this.backends.calls('MenuService').getMenu(context, { name: request.params.name });

    const json = menuJson(menu, await this.searchedFields(context, menu.source));
    withMessages(reply, messages).send(narrow(json));
  }

  @Post('expand')
  async expand(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const context = untilHangUp(reply, contextOf(request, defaultListTimeout));
    const expansion = await read(this.backends, request, () => expansionIn(exactJsonIn(bodyOf(request))));
    const { items, messages } = await this.backends.calls('MenuExpansionService').expandMenu(context, expansion);

    withMessages(reply, messages)
      .code(200)
      .send({ items: items.map(itemJson) });
  }

  /** None if the schema has gone. The qualification is then written with ids. */
  private async searchedFields(context: OutgoingContext, source: MenuSource): Promise<readonly Field[]> {
    if (source.kind !== 'query' || !source.qualification) return [];
    return allFieldsOf(this.backends, context, source.schema).catch((thrown: unknown) => {
      if (thrown instanceof Refusal && thrown.number === messageNumbers.noSuchSchema) return [];
      throw thrown;
    });
  }
}
