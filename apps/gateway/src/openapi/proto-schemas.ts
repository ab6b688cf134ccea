import { ScalarType, type DescEnum, type DescField, type DescMessage } from '@bufbuild/protobuf';
import { arrayOf, mapOf, ref, text, type JsonSchema } from './document.js';
import { commentOn } from './proto-comments.js';

/** Those that proto3 JSON does not write as objects of their fields. */
const wellKnown: Readonly<Record<string, JsonSchema>> = {
  'google.protobuf.Timestamp': { type: 'string', format: 'date-time' },
  'google.protobuf.Duration': { type: 'string', pattern: '^-?\\d+(\\.\\d+)?s$' },
  'google.protobuf.FieldMask': { type: 'string', description: 'Paths in lowerCamelCase, with commas between them.' },
  'google.protobuf.NullValue': { type: 'null' },
  'google.protobuf.Struct': { type: 'object' },
  'google.protobuf.ListValue': { type: 'array' },
  'google.protobuf.Value': {},
};

function scalarSchema(scalar: ScalarType): JsonSchema {
  switch (scalar) {
    case ScalarType.STRING:
      return text;
    case ScalarType.BOOL:
      return { type: 'boolean' };
    case ScalarType.BYTES:
      return { type: 'string', contentEncoding: 'base64' };
    case ScalarType.DOUBLE:
    case ScalarType.FLOAT:
      return { type: 'number' };
    case ScalarType.INT32:
    case ScalarType.SINT32:
    case ScalarType.SFIXED32:
      return { type: 'integer', format: 'int32' };
    case ScalarType.UINT32:
    case ScalarType.FIXED32:
      return { type: 'integer', minimum: 0 };
    case ScalarType.INT64:
    case ScalarType.SINT64:
    case ScalarType.SFIXED64:
    case ScalarType.UINT64:
    case ScalarType.FIXED64:
      return { type: ['string', 'integer'], pattern: '^-?\\d+$' };
  }
}

/** The JSON Schemas of proto3 JSON, gathered as they are referred to. */
export class ProtoSchemas {
  readonly byName: Record<string, JsonSchema> = {};

  refTo(type: DescMessage | DescEnum): JsonSchema {
    const known = wellKnown[type.typeName];
    if (known) return known;
    if (!(type.typeName in this.byName)) {
      // Messages can hold themselves.
      this.byName[type.typeName] = {};
      const schema =
        type.kind === 'enum' ? { type: 'string', enum: type.values.map(({ name }) => name) } : this.#message(type);
      this.byName[type.typeName] = { description: commentOn(type), ...schema };
    }
    return ref(type.typeName);
  }

  #message({ fields, oneofs }: DescMessage): JsonSchema {
    const property = (field: DescField) =>
      [field.jsonName, { ...this.#field(field), description: commentOn(field) }] as const;
    // Each member of a oneof rules out the others.
    const exclusions = oneofs.flatMap(({ fields: members }) =>
      members.slice(0, -1).map(({ jsonName }, at) => {
        const later = members.slice(at + 1).map((other) => [other.jsonName, false] as const);
        return [jsonName, { properties: Object.fromEntries(later) }] as const;
      }),
    );
    return {
      type: 'object',
      properties: Object.fromEntries(fields.map(property)),
      additionalProperties: false,
      ...(exclusions.length > 0 && { dependentSchemas: Object.fromEntries(exclusions) }),
    };
  }

  #field(field: DescField): JsonSchema {
    const type = field.message ?? field.enum;
    const one = type ? this.refTo(type) : scalarSchema(field.scalar ?? ScalarType.STRING);
    return field.fieldKind === 'list' ? arrayOf(one) : field.fieldKind === 'map' ? mapOf(one) : one;
  }
}
