import type { MailConfig, TemplateBlock } from '@redress/formats';
import { quote, refusal } from '@redress/model';

/** The name of the schema that a request is for. Mail never chooses a host to connect to: its server must be this one. */
export function targetOf(block: TemplateBlock, config: MailConfig, serverName: string): string {
  const { requiredServer, defaultServer, requiredSchema } = config;
  const server = block.server ?? defaultServer;
  const among = (...names: (string | undefined)[]) =>
    names.some((name) => name?.toLowerCase() === server?.toLowerCase());
  if (requiredServer !== undefined && !among(requiredServer)) {
    throw refusal('mailNotAccepted', `The line "Server:" must name ${quote(requiredServer)}.`);
  }
  if (server !== undefined && !among(serverName, defaultServer, requiredServer, 'localhost')) {
    throw refusal(
      'mailNotAccepted',
      `This mailbox serves ${quote(defaultServer ?? serverName)}, not ${quote(server)}.`,
    );
  }

  const schema = block.schema ?? config.defaultSchema;
  if (requiredSchema !== undefined && schema !== requiredSchema) {
    throw refusal('mailNotAccepted', `The line "Schema:" must name ${quote(requiredSchema)}.`);
  }
  if (schema === undefined) throw refusal('mailNotAccepted', 'The line "Schema:" must name a schema.');
  return schema;
}
