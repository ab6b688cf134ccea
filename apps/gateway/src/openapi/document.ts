import { productVersion } from '@redress/model';

// What the two OpenAPI documents share.

export type JsonSchema = Readonly<Record<string, unknown>>;

export const ref = (name: string): JsonSchema => ({ $ref: `#/components/schemas/${name}` });
export const arrayOf = (items: JsonSchema): JsonSchema => ({ type: 'array', items });
export const mapOf = (values: JsonSchema): JsonSchema => ({ type: 'object', additionalProperties: values });
export const text: JsonSchema = { type: 'string' };
export const textOrNull: JsonSchema = { type: ['string', 'null'] };
export const whole: JsonSchema = { type: 'integer' };

type Properties = Readonly<Record<string, JsonSchema>>;

export const objectOf = (required: Properties, optional: Properties = {}): JsonSchema => ({
  type: 'object',
  properties: { ...required, ...optional },
  required: Object.keys(required),
});

export const asJson = (schema: JsonSchema) => ({ 'application/json': { schema } });

export const failure = { $ref: '#/components/responses/Failure' };

const errors = arrayOf(
  objectOf({
    messageType: { enum: ['ERROR', 'WARNING', 'NOTE'] },
    messageText: text,
    messageAppendedText: textOrNull,
    messageNumber: whole,
  }),
);

export const documentOf = (title: string, description: string, paths: object, schemas: Properties): object => ({
  openapi: '3.1.0',
  info: { title, description, version: productVersion },
  servers: [{ url: '/' }],
  security: [{ token: [] }],
  paths,
  components: {
    schemas: { ...schemas, Errors: errors },
    responses: { Failure: { description: 'A refusal, with the errors first.', content: asJson(ref('Errors')) } },
    securitySchemes: {
      token: {
        type: 'http',
        scheme: 'bearer',
        bearerFormat: 'JWT',
        description: 'The token of a login. `AR-JWT` works in place of `Bearer`.',
      },
    },
  },
});
