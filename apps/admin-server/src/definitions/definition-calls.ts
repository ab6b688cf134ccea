import type { CallContext, DefinitionCalls, Draft, ListDefinitions, NamedKind, NamedKinds } from '@redress/model';
import { qualificationText } from '../workflow/workflow.js';
import type { NamedDefinitions } from './named-definitions.js';
import type { Rules } from './rules.js';

/** A kind's five calls, under the names and keys that its service gives them: `createMenu({ menu })` and so on. */
export function definitionCalls<Kind extends NamedKind, Changes extends Draft>(
  definitions: NamedDefinitions,
  rules: Rules<Kind, Changes>,
) {
  const { kind } = rules;
  const title = kind.charAt(0).toUpperCase() + kind.slice(1);
  const keyed = <Answer extends { body: unknown }>({ body, ...rest }: Answer) => ({ ...rest, [kind]: body });

  const calls: Record<string, (context: CallContext, request: never) => Promise<object>> = {
    [`create${title}`]: (context, request: Record<Kind, Changes>) =>
      definitions.create(context, rules, request[kind]).then(keyed),
    [`get${title}`]: async (context, { name }: { name: string }) => {
      const { body, caller, messages } = await definitions.get(context, rules, name);
      return keyed({
        body,
        messages,
        qualificationText: 'actions' in body ? qualificationText(caller.catalog, body) : '',
      });
    },
    [`set${title}`]: (context, request: { name: string; changes: Changes }) =>
      definitions.set(context, rules, request).then(keyed),
    [`delete${title}`]: (context, { name }: { name: string }) => definitions.delete(context, rules, name),
    [`list${title}s`]: async (context, request: ListDefinitions) => {
      const { items, ...rest } = await definitions.list(context, rules, request);
      return { ...rest, [`${kind}s`]: items };
    },
  };
  // The compiler cannot follow keys that are computed.
  return calls as DefinitionCalls<Kind, NamedKinds[Kind], Changes, { schema?: string }, { qualificationText: string }>;
}
