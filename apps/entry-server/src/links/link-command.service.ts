import { requireAccess, sharedWith } from '@redress/access';
import { services } from '@redress/api';
import type { Environment } from '@redress/language';
import {
  bySeverity,
  character,
  quote,
  refusal,
  refuseOnError,
  windowKeywords,
  type ActiveLink,
  type CallContext,
  type LinkCommandCalls,
  type Message,
  type RunLinkCommand,
  type Schema,
} from '@redress/model';
import { Serves } from '@redress/service-kit';
import type { Caller } from '@redress/store';
import { blamed, commandsIn, ownSchema } from '@redress/workflow';
import { CallRunner } from '../entries/call-runner.js';
import type { EntryCall } from '../entries/entry-call.js';
import { givenFields, takeValues } from '../entries/input-values.js';
import { runStored } from './stored-commands.js';

@Serves(services.LinkCommandService)
export class LinkCommandService implements LinkCommandCalls {
  constructor(private readonly runner: CallRunner) {}

  runLinkCommand(context: CallContext, request: RunLinkCommand) {
    return this.runner.serve(context, 'calls', async (call) => {
      const { principal, catalog } = call.caller;
      const link = usableLink(call.caller, request);
      const { node, source, siblings } = commandAt(link, request);
      const { schema } = requireAccess(principal, catalog.schema(source === ownSchema ? request.schema : source));
      const environment = environmentOf(call, schema, request);

      // Nothing outside can be undone, so the link and the caller's groups must be known to be current first.
      await call.work.confirm();
      try {
        const scope = { schema, current: schema, use: 'assignment' } as const;
        const result = await runStored(node, { call, scope, environment, siblings });
        return { ...result, messages: bySeverity(call.run.messages) };
      } catch (thrown) {
        throw blamed({ kind: 'activeLink', name: link.name }, thrown, principal.administrator);
      }
    });
  }
}

function usableLink({ principal, catalog }: Caller, { link: name, schema }: RunLinkCommand): ActiveLink {
  requireAccess(principal, catalog.schema(schema));
  const link = catalog.named('activeLink').find(name);
  if (link?.enabled && link.schemas.includes(schema) && sharedWith(principal, link, catalog)) return link;
  const text = `You have no enabled active link ${quote(name)} on schema ${quote(schema)}.`;
  throw refusal('noSuchActiveLink', text, { schema });
}

function commandAt(link: ActiveLink, request: RunLinkCommand) {
  const action = (request.elseBranch ? link.elseActions : link.actions)[request.action];
  const commands = action ? commandsIn(action) : [];
  const command = commands[request.value];
  if (command) return { ...command, siblings: commands.map(({ node }) => node) };
  throw refusal(
    'badRequest',
    `The active link ${quote(link.name)} has no command at that position. If it has changed, open the window again.`,
  );
}

function environmentOf(call: EntryCall, schema: Schema, { values, keywords = {} }: RunLinkCommand): Environment {
  const entry = call.begin(schema, 'get');
  const faults: Message[] = [];
  // As in a merge, the values may include those that the server keeps, such as the entry id.
  takeValues(entry, givenFields(schema, values, 'merge', faults), call.caller.locale, faults);
  refuseOnError(faults);

  const { now, locale, caseSensitive } = entry;
  return {
    now,
    locale,
    caseSensitive,
    field: (id, source) => entry.field(id, source),
    keyword(keyword) {
      if (!windowKeywords.some((it) => it === keyword)) return entry.keyword(keyword);
      const text = keywords[keyword];
      return text ? character(text) : null;
    },
  };
}
