import fc from 'fast-check';
import { among, answer, on, page, paging, shape, size, some, text, time } from './basics.js';

const number = fc.maxSafeNat();
const only = shape({ kind: among('schema', 'filter', 'activeLink', 'kept'), name: text });
const changes = some(
  shape({ kind: text, name: text, change: among('created', 'changed', 'deleted') }, { difference: text }),
);
const version = shape({ version: number, user: text, time, changes, changeCount: size });
const topic = among('reference', 'type', 'loop', 'index', 'other');
const finding = shape({ severity: among('error', 'warning'), topic, kind: text, name: text, text });

export const calls = {
  listDefinitionVersions: [shape({}, { only, ...paging }), page({ versions: some(version) })],
  getDefinitionVersion: [shape({ version: number }, { only }), answer({ version })],
  rollBackDefinitions: [
    shape({ version: number }, { only, dryRun: on, discardData: on }),
    answer({ changes }, { version: number }),
  ],
  checkDefinitions: [shape({}), answer({ findings: some(finding) })],
};
