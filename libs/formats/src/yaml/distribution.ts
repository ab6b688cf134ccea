import {
  duplicateActions,
  fieldRefIn,
  mappingDefaults as usual,
  noTls,
  rulesOf,
  transferModes,
  UnseenSchema,
  updateTimes,
  type DistributedMapping,
  type FieldMap,
  type FieldRef,
  type MapRule,
  type OpenSchema,
  type Peer,
  type PeerTls,
} from '@redress/model';
import { described, helpText } from './described.js';
import { converted, either, leaf, pairs, type Form } from './forms.js';
import { assignments, expression } from './formulas.js';
import { schemaNamed, within, type Place } from './place.js';
import { inheriting, object, optional, record, required, usually } from './records.js';
import { duration, flag, text, textShape, word } from './scalars.js';

const tlsSettings = object<PeerTls>({
  enabled: usually(true, flag),
  serverName: usually('', text),
  authorities: usually('', text),
  clientCertificate: usually('', text),
});

/** `true` alone, where the rest is as usual. */
const tls: Form<PeerTls> = {
  shape: flag.shape.or(tlsSettings.shape),
  read: (node, place) =>
    node.kind === 'scalar' ? { ...noTls, enabled: flag.read(node, place) } : tlsSettings.read(node, place),
  write: (given, place) =>
    given.serverName || given.authorities || given.clientCertificate ? tlsSettings.write(given, place) : given.enabled,
};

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
  (given) => fieldRefIn(String(given)),
  (ref) => ref,
);

type Matched = Exclude<FieldMap, { kind: 'custom' }>;

const fieldMap = (rules: Form<readonly MapRule[]>) =>
  either<FieldMap, Matched>(
    converted(
      word('sameIds', 'sameNames'),
      (kind): Matched => ({ kind }),
      ({ kind }) => kind,
    ),
    (node) => node.kind === 'scalar',
    (map) => map.kind !== 'custom',
    converted(rules, (all) => ({ kind: 'custom', rules: all }) as const, rulesOf),
  );

const outwardRules = converted(
  pairs(remoteField, expression),
  (entries): readonly MapRule[] => entries.map(([target, value]) => ({ target, value })),
  (rules) => rules.map(({ target, value }) => [target, value] as const),
);

const returnRules = converted(
  assignments,
  (all): readonly MapRule[] => all.map(({ field, value }) => ({ target: field, value })),
  (rules) => rules.map(({ target, value }) => ({ field: Number(target), value })),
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
    toSchema: inheriting(({ own }) => own.name, text),
    isDefault: usually(usual.isDefault, flag, 'default'),
    transferMode: usually(usual.transferMode, word(...transferModes)),
    update: usually(usual.update, word(...updateTimes)),
    duplicateAction: usually(usual.duplicateAction, word(...duplicateActions)),
    matchQualification: optional(text, 'match'),
    retrySeconds: usually(usual.retrySeconds, duration, 'retryFor'),
    enforcePatterns: usually(usual.enforcePatterns, flag),
    enforceRequired: usually(usual.enforceRequired, flag),
    map: usually(usual.map, fieldMap(outwardRules)),
    returnMap: usually(usual.returnMap, fieldMap(returnRules)),
    ...described,
  },
  {
    toSchema: sending,
    map: sending,
    returnMap: (earlier, place) => ({ ...sending(earlier, place), own: new UnseenSchema(earlier.toSchema ?? '') }),
  },
);
