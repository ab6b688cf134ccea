import { describedMethods } from '../bridge/json-methods.js';
import { ndjson } from '../http/http-adapter.js';
import { asJson, documentOf, failure } from './document.js';
import { commentOn } from './proto-comments.js';
import { ProtoSchemas } from './proto-schemas.js';

const about = `Every public RPC in proto3 JSON. A stream is NDJSON, and its schema is that of one line. If a streamed \
response fails after its first line, its last line is {"error": […]}.`;

/** Derived from the descriptors, as the bridge itself is. */
export function bridgeDocument(): object {
  const schemas = new ProtoSchemas();
  const tags = new Map<string, string | undefined>();

  const paths = describedMethods().map(({ service, rpc, described }) => {
    tags.set(service.name, commentOn(described.parent));
    const [input, output] = [schemas.refTo(described.input), schemas.refTo(described.output)];
    const post = {
      operationId: rpc.name,
      tags: [service.name],
      description: commentOn(described),
      ...(rpc.name === 'login' && { security: [] }),
      requestBody: {
        content: { ...(rpc.kind === 'clientStream' && { [ndjson]: { schema: input } }), ...asJson(input) },
      },
      responses: {
        200: {
          description: 'Success.',
          content: rpc.kind === 'serverStream' ? { [ndjson]: { schema: output } } : asJson(output),
        },
        default: failure,
      },
    };
    return [`/api/v1/${service.name}/${rpc.rpcName}`, { post }] as const;
  });

  return {
    ...documentOf('Redress JSON bridge', about, Object.fromEntries(paths), schemas.byName),
    tags: Array.from(tags, ([name, description]) => ({ name, description })),
  };
}
