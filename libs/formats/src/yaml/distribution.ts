import {
  duplicateActions,
  mappingDefaults as usual,
  noSchema,
  noTls,
  transferModes,
  updateTimes,
  type DistributedMapping,
  type FieldMap,
  type FieldRef,
  type OpenSchema,
  type Peer,
  type PeerTls,
} from '@redress/model';
import { described, helpText } from './described.js';
import { converted, either, leaf, pairs, type Form } from './forms.js';
import { expression } from './formulas.js';
import { fieldName } from './names.js';
import { schemaNamed, within, type Place } from './place.js';
import { object, optional, record, required, usually } from './records.js';
import { count, flag, text, textShape, word } from './scalars.js';

const tls = object<PeerTls>({
  enabled: usually(true, flag),
  serverName: usually('', text),
  authorities: usually('', text),
  clientCertificate: usually('', text),
});

const openSchemas = converted(
  pairs(text, word('read', 'write')),
  (entries): readonly OpenSchema[] => entries.map(([schema, access]) => ({ schema, access })),
  (all) => all.map(({ schema, access }) => [schema, access] as const),
);

export const peer = record<Peer>({
  name: required(text, 'peer'),
  helpText,
  enabled: usually(true, flag),
  address: usually('', text),
  knownAs: usually('', text),
  tls: usually(noTls, tls),
  openSchemas: usually([], openSchemas),
  user: usually('', text),
  ...described,
});

/** Nothing here can tell which name goes with which id at the peer. */
const remoteField: Form<FieldRef> = leaf(
  "a field's name or id",
  textShape,
  (given) => (/^\d{1,10}$/.test(String(given)) ? Number(given) : String(given)),
  (ref) => ref,
);

const localField = converted(
  fieldName,
  (id): FieldRef => id,
  (ref) => Number(ref),
);

type Matched = Exclude<FieldMap, { kind: 'custom' }>;

const fieldMap = (target: Form<FieldRef>) =>
  either<FieldMap, Matched>(
    converted(
      word('sameIds', 'sameNames'),
      (kind): Matched => ({ kind }),
      ({ kind }) => kind,
    ),
    (node) => node.kind === 'scalar',
    (map) => map.kind !== 'custom',
    converted(
      pairs(target, expression),
      (entries) => ({ kind: 'custom', rules: entries.map(([field, value]) => ({ target: field, value })) }) as const,
      ({ rules }) => rules.map((rule) => [rule.target, rule.value] as const),
    ),
  );

const sending = ({ fromSchema }: Partial<DistributedMapping>, place: Place) =>
  within(place, schemaNamed(place, fromSchema));

export const distributedMapping = record<DistributedMapping>(
  {
    name: required(text, 'mapping'),
    helpText,
    enabled: usually(usual.enabled, flag),
    fromSchema: required(text),
    toServer: required(text),
    toSchema: required(text),
    isDefault: usually(usual.isDefault, flag, 'default'),
    transferMode: usually(usual.transferMode, word(...transferModes)),
    update: usually(usual.update, word(...updateTimes)),
    duplicateAction: usually(usual.duplicateAction, word(...duplicateActions)),
    matchQualification: optional(text, 'match'),
    retrySeconds: usually(usual.retrySeconds, count),
    enforcePatterns: usually(usual.enforcePatterns, flag),
    enforceRequired: usually(usual.enforceRequired, flag),
    map: usually(usual.map, fieldMap(remoteField)),
    returnMap: usually(usual.returnMap, fieldMap(localField)),
    ...described,
  },
  { map: sending, returnMap: (earlier, place) => ({ ...sending(earlier, place), own: noSchema }) },
);
