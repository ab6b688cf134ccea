import { integer, type GotoAction, type GuideAction, type ServiceAction } from '@redress/model';
import { expressionIn, readMapping } from './assignments.js';
import { gotoTargets } from './codes.js';
import { Unrepresentable } from './faults.js';
import { counts, flags, ids } from './numbers.js';
import { fixedName, isSet, setAmong, type ActionReader } from './site.js';
import { unpack } from './tokens.js';

// The actions that decide which workflow runs next.

export const readGoto: ActionReader<GotoAction> = (action, site) =>
  unpack(action.required('goto action'), (tokens) => {
    const target = tokens.knownCode(gotoTargets, 'a target of type');
    if (target === 'field') {
      return { kind: 'goto', order: { kind: 'field', fieldId: tokens.integer(ids), source: 'current' } };
    }
    const number = tokens.integer(counts);
    const from = target === 'order' ? 0 : site.order;
    if (from === undefined) throw new Unrepresentable('an offset from no order');
    const order = Math.max(0, target === 'back' ? from - number : from + number);
    return { kind: 'goto', order: { kind: 'value', value: integer(order) } };
  });

export const readComputedGoto: ActionReader<GotoAction> = (action, site) => ({
  kind: 'goto',
  order: expressionIn(action.required('redress-goto'), site),
});

const guideSettings = {
  'call-mode': 'its window mode',
  'call-input': 'its input mapping',
  'call-output': 'its output mapping',
};

export const readCallGuide: ActionReader<GuideAction> = (action, { servers }, unused) => {
  servers.assertHere(action.text('call-server'));
  if (isSet(action, 'call-tableid')) throw new Unrepresentable('a loop over a table');
  unused.push(...setAmong(action, guideSettings));
  return { kind: 'callGuide', guide: fixedName(action.text('call-guide'), 'a guide') };
};

export const readExitGuide: ActionReader<GuideAction> = (action) => ({
  kind: 'exitGuide',
  all: action.integer('exit guide', flags) === 1,
});

export const readGotoLabel: ActionReader<GuideAction> = (action) => ({
  kind: 'gotoLabel',
  label: action.text('goto guide'),
});

export const readService: ActionReader<ServiceAction> = (action, site, unused) => {
  site.servers.assertHere(action.text('service-server'));
  const entryIdField = action.integer('svc-rqstId-map', counts);
  return {
    kind: 'service',
    schema: fixedName(action.text('service-schema'), 'a schema'),
    ...(entryIdField ? { entryIdField } : {}),
    inputs: readMapping(action, 'svc-InFld-map', site, unused),
    outputs: readMapping(action, 'svc-OutFld-map', site, unused),
  };
};
