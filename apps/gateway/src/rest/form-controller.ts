import { Controller, Get, Req } from '@nestjs/common';
import { allPages } from '@redress/client';
import type { FastifyRequest } from 'fastify';
import { Backends } from '../backends/backends.js';
import { contextOf } from '../http/call-context.js';
import { narrowing } from './criteria.js';
import { namesIn } from './entry-query.js';
import { allFieldsOf } from './field-lists.js';
import { fieldJson } from './field-output.js';
import { formJson } from './form-output.js';
import { queryOf } from './parameters.js';
import { read } from './reading.js';
import { under } from './routes.js';
import { defaultTimeout } from './timeouts.js';

/** What schemas there are, and their fields. */
@Controller()
export class FormController {
  constructor(private readonly backends: Backends) {}

  @Get(under('form'))
  async forms(@Req() request: FastifyRequest): Promise<object[]> {
    const context = contextOf(request, defaultTimeout);
    const schemas = await allPages(
      (pageToken) => this.backends.calls('SchemaService').listSchemas(context, { pageToken }),
      (page) => page.schemas,
    );
    return schemas.map((schema) => formJson(schema, request));
  }

  @Get(under('fields/:schema'))
  async fields(@Req() request: FastifyRequest<{ Params: { schema: string } }>): Promise<object[]> {
    const { context, query, schema, narrow } = await this.begin(request);
    const ids = new Set(namesIn(query.get('field_ids') ?? ''));
    const fields = await allFieldsOf(this.backends, context, schema.name);
    return fields.filter(({ id }) => ids.size === 0 || ids.has(String(id))).map((it) => narrow(fieldJson(it, schema)));
  }

  @Get(under('fields/:schema/:field'))
  async field(@Req() request: FastifyRequest<{ Params: { schema: string; field: string } }>): Promise<object> {
    const { context, schema, narrow } = await this.begin(request);
    const { field } = await this.backends
      .calls('FieldService')
      .getField(context, { schema: schema.name, field: request.params.field });
    return narrow(fieldJson(field, schema));
  }

  private async begin(request: FastifyRequest<{ Params: { schema: string } }>) {
    const context = contextOf(request, defaultTimeout);
    const query = await read(this.backends, request, () => queryOf(request));
    const { schema } = await this.backends.calls('SchemaService').getSchema(context, { name: request.params.schema });
    return { context, query, schema, narrow: narrowing(query.get('field_criteria')) };
  }
}
