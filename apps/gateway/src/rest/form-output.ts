import { restTimestamp } from '@redress/language';
import type { Described, SchemaDefinition } from '@redress/model';
import type { FastifyRequest } from 'fastify';
import { linkTo } from './links.js';

/** `displayOnly` as `DISPLAY_ONLY`. */
export const constantOf = (name: string): string => name.replace(/[A-Z]/g, '_$&').toUpperCase();

export const describedJson = ({ helpText, owner, lastChangedBy, modifiedTime }: Described) => ({
  help_text: helpText,
  owner,
  last_changed_by: lastChangedBy,
  last_update_time: restTimestamp(modifiedTime),
});

export const formJson = (schema: SchemaDefinition, request: FastifyRequest) => ({
  name: schema.name,
  form_type: constantOf(schema.shape.kind),
  ...describedJson(schema),
  _links: {
    self: [{ href: linkTo(request, 'entry', schema.name) }],
    fields: [{ href: linkTo(request, 'fields', schema.name) }],
  },
});
