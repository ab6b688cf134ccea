import type { Action, Assignment, AsWritten, Filter, FilterCalls, FilterDraft, Resolved } from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { described, drafted, listDefinitions } from './definitions.js';
import { operation } from './entries.js';
import { formula, formulaTree, qualification, qualificationTree } from './expressions.js';
import { messages, messageType } from './messages.js';
import { pageResponse } from './pages.js';

function actionsIn<Form extends AsWritten>(form: {
  qualification: map.Mapping<Form['qualification'], wire.Qualification>;
  expression: map.Mapping<Form['expression'], wire.Formula>;
  field: map.Mapping<Form['field'], string>;
}) {
  const assignments = map.list(
    map.message<Assignment<Form>, wire.Assignment>({ field: form.field, value: form.expression }),
  );
  return map.list(
    map.oneOf<Action<Form>, wire.Action>({
      message: map.message({ type: messageType, number: map.int32, text: map.text }),
      setFields: map.message({ assignments }),
      pushFields: map.message({
        schema: map.text,
        qualification: map.optional(form.qualification),
        noMatch: map.defaulting(map.enumeration(wire.PushNoMatch), 'error'),
        matches: map.defaulting(map.enumeration(wire.PushMatches), 'error'),
        assignments,
      }),
      unsupported: map.message({ description: map.text, afterCommit: map.flag, source: map.text }),
    }),
  );
}

const storedActions = actionsIn<Resolved>({
  qualification: qualificationTree,
  expression: formulaTree,
  field: map.fieldId,
});
const writtenActions = actionsIn<AsWritten>({ qualification, expression: formula, field: map.fieldRef });

const trigger = {
  schemas: map.list(map.text),
  operations: map.list(operation),
  order: map.defaulting(map.int32, 0),
  enabled: map.flag,
};

const filter = map.message<Filter, wire.Filter>({
  ...described,
  ...trigger,
  qualification: map.optional(qualificationTree),
  actions: storedActions,
  elseActions: storedActions,
});

const draft = map.draft<FilterDraft, wire.FilterDraft>(wire.FilterDraft, {
  ...drafted,
  ...trigger,
  qualification: map.nullable(qualification),
  actions: writtenActions,
  elseActions: writtenActions,
});

const address = { name: map.text };
const answer = { filter, messages };

export const filterService = service<FilterCalls, wire.FilterServiceDefinition>(
  wire.FilterServiceDefinition,
  'admin-server',
  {
    createFilter: { request: map.message({ filter: draft }), response: map.message(answer) },
    getFilter: { request: map.message(address), response: map.message({ ...answer, qualificationText: map.text }) },
    setFilter: { request: map.update(address, draft), response: map.message(answer) },
    deleteFilter: { request: map.message(address), response: map.message({ messages }) },
    listFilters: {
      request: map.message({ ...listDefinitions, schema: map.nonEmptyText }),
      response: map.message({ filters: map.list(filter), ...pageResponse }),
    },
  },
);
