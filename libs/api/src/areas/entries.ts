import type { Entry, EntryCalls, FieldChange, Origin, Projection, Revision } from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { qualification } from './expressions.js';
import { messages } from './messages.js';
import { pageRequest, pageResponse } from './pages.js';
import { roles } from './roles.js';
import { rehearsable, traceable, traced } from './traces.js';
import { inputValues, value, values } from './values.js';

// Written out, because a list maps thousands.
export const entry: map.Mapping<Entry, wire.Entry> = {
  toWire: (model) => ({
    id: model.id,
    version: model.version,
    values: values.toWire(model.values),
    description: model.description,
  }),
  fromWire(given) {
    if (!given) throw map.missing();
    const { id, version, description } = given;
    const model = { id, version, values: values.fromWire(given.values) };
    return description === undefined ? model : { ...model, description };
  },
};

export const fieldRefs = map.list(map.fieldRef);

export const projection: map.Mapping<Projection, wire.Projection> = {
  toWire(model) {
    map.assertObject(model);
    return {
      all: model.fields === 'all',
      fields: model.fields === 'all' ? [] : map.at('fields', fieldRefs.toWire, model.fields),
      keyById: map.at('keyById', map.option.toWire, model.keyById),
    };
  },
  fromWire(given) {
    if (!given) throw map.missing();
    if (given.all && given.fields.length > 0) throw map.malformed('cannot have both "all" and "fields"');
    const fields = given.all ? 'all' : map.at('fields', fieldRefs.fromWire, given.fields);
    return given.keyById ? { fields, keyById: true } : { fields };
  },
};

export const operation = map.enumeration(wire.Operation);

export const origin = map.message<Origin, wire.Origin>({ kind: map.enumeration(wire.WorkflowKind), name: map.text });

const revision = map.message<Revision, wire.Revision>({
  version: map.count,
  time: map.timestamp,
  user: map.text,
  operation: map.narrowed(
    operation,
    (given) => given === 'create' || given === 'set' || given === 'merge',
    'must be a write',
  ),
  changes: map.list(
    map.message<FieldChange, wire.FieldChange>({
      fieldId: map.count,
      field: map.text,
      before: value,
      after: value,
      setBy: map.optional(origin),
    }),
  ),
});

const address = { schema: map.text, entryId: map.text };
const precondition = { getTime: map.optional(map.timestamp), version: map.optional(map.count) };
const returning = map.optional(projection);
const allUnlessGiven = map.defaulting(projection, { fields: 'all' });
const newEntry = { schema: map.text, values: inputValues, idempotencyKey: map.nonEmptyText, returning, ...rehearsable };
const written = { entryId: map.text, version: map.count, entry: map.optional(entry), ...traced, messages };

export const entryService = service<EntryCalls, wire.EntryServiceDefinition>(
  wire.EntryServiceDefinition,
  'entry-server',
  {
    createEntry: { request: map.message(newEntry), response: map.message(written) },
    getEntry: {
      request: map.message({ ...address, projection: allUnlessGiven, ...traceable }),
      response: map.message({ entry, roles, ...traced, messages }),
    },
    setEntry: {
      request: map.message({
        ...address,
        values: inputValues,
        ...precondition,
        idempotencyKey: map.nonEmptyText,
        returning,
        ...rehearsable,
      }),
      response: map.message(written),
    },
    deleteEntry: {
      request: map.message({ ...address, ...precondition, ...rehearsable }),
      response: map.message({ ...traced, messages }),
    },
    callService: {
      request: map.message({
        schema: map.text,
        entryId: map.nonEmptyText,
        values: inputValues,
        projection: allUnlessGiven,
        ...rehearsable,
      }),
      response: map.message({ entry, ...traced, messages }),
    },
    mergeEntry: {
      request: map.message({
        ...newEntry,
        mode: map.defaulting(map.enumeration(wire.MergeMode), 'error'),
        skipRequired: map.option,
        skipPatterns: map.option,
        skipFilters: map.option,
        qualification: map.optional(qualification),
        firstMatch: map.option,
      }),
      response: map.message({ ...written, created: map.flag }),
    },
    getEntryHistory: {
      request: map.message({ ...address, fields: fieldRefs, ...pageRequest }),
      response: map.message({ revisions: map.list(revision), ...pageResponse }),
    },
  },
);
