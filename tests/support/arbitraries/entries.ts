import fc from 'fast-check';
import { among, answer, flag, name, on, page, paging, shape, size, some, text, time } from './basics.js';
import { sort } from './definitions.js';
import { condition, formula, qualification } from './expressions.js';
import { roles } from './rights.js';
import { entry, inputValues, projection, value } from './values.js';

export const origin = shape({ kind: among('filter', 'escalation', 'activeLink'), name: text });

const traceStep = (depth) =>
  shape(
    {
      kind: among('operation', 'filter', 'action'),
      name: text,
      seen: some(shape({ name: text }, { value: text })),
      changes: some(shape({ field: text }, { before: text, after: text })),
      microseconds: fc.maxSafeNat(),
      steps: depth === 0 ? among([]) : some(traceStep(depth - 1)),
    },
    { detail: text, matched: flag, error: text },
  );
const traced = { trace: traceStep(2), refused: on };
const rehearsable = { trace: on, dryRun: on };

const address = { schema: text, entryId: text };
const written = (more = {}) => answer({ entryId: text, version: size, ...more }, { entry, ...traced });
const creating = { idempotencyKey: name, returning: projection, ...rehearsable };
const search = { schema: text, sort: sort(text), projection };
const change = shape({ fieldId: size, field: text, before: value, after: value }, { setBy: origin });
const revision = shape({
  version: size,
  time,
  user: text,
  operation: among('create', 'set', 'merge'),
  changes: some(change),
});
const extract = shape({ fieldId: size, field: text, runs: some(shape({ text, hit: flag })) });
const hit = shape({ schema: text, entryId: text, title: text, weight: size, extracts: some(extract) });
const statistic = among('count', 'sum', 'average', 'minimum', 'maximum');
const mode = among('error', 'newId', 'overwrite', 'update', 'alwaysNewId');

export const calls = {
  createEntry: [shape({ schema: text, values: inputValues }, creating), written()],
  getEntry: [shape({ ...address, projection }, { trace: on }), answer({ entry, roles }, traced)],
  setEntry: [
    shape(
      { ...address, values: inputValues },
      { getTime: time, version: size, idempotencyKey: name, returning: projection, ...rehearsable },
    ),
    written(),
  ],
  deleteEntry: [shape(address, { getTime: time, version: size, ...rehearsable }), answer({}, traced)],
  callService: [
    shape({ schema: text, values: inputValues, projection }, { entryId: name, ...rehearsable }),
    answer({ entry }, traced),
  ],
  mergeEntry: [
    shape(
      { schema: text, values: inputValues, mode },
      { ...creating, skipRequired: on, skipPatterns: on, skipFilters: on, qualification, firstMatch: on },
    ),
    written({ created: flag }),
  ],
  getEntryHistory: [shape({ ...address, fields: some(text) }, paging), page({ revisions: some(revision) })],
  listEntries: [
    shape(search, { ...paging, qualification, plainLike: on, runFilters: on, offset: size, count: on, trace: on }),
    page({ entries: some(entry) }, { total: fc.maxSafeNat(), ...traced }),
  ],
  streamEntries: [shape(search, { qualification, plainLike: on, runFilters: on }), answer({ entries: some(entry) })],
  getStatistics: [
    shape(
      { schema: text, statistic, groupBy: some(text) },
      {
        qualification,
        plainLike: on,
        target: formula,
        periods: fc.array(shape({ field: text, period: fc.constantFrom('day', 'week', 'month', 'year') }), {
          minLength: 1,
          maxLength: 2,
        }),
      },
    ),
    answer({ rows: some(shape({ group: some(value), result: value })) }),
  ],
  searchText: [
    shape({ text, schemas: some(text) }, { ...paging, prefix: on, count: on }),
    page({ hits: some(hit) }, { total: fc.maxSafeNat() }),
  ],
  parseQualification: [shape({ schema: text, qualification }, { view: name }), answer({ text }, { tree: condition })],
};
