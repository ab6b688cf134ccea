import {
  numberIn,
  type Action,
  type Assignment,
  type FieldChoice,
  type GotoAction,
  type NotifyAction,
  type RetainedAttribute,
  type WindowAction,
} from '@redress/model';
import { kindShownBy } from '../actions.js';
import { mappingIn } from '../assignments.js';
import * as codes from '../codes.js';
import { ifReadable } from '../faults.js';
import { thisServer, type Servers } from '../servers.js';
import { ownAttribute } from '../tokens.js';
import { withoutPanes } from '../window-actions.js';
import { packMapping, packValue, pushFieldLines, setFieldLines } from './assignments.js';
import { actionIndent, BlockWriter } from './block-writer.js';
import { packProperties } from './displays.js';
import { counted, tokens } from './packing.js';
import { packQualification } from './qualifications.js';

/** The words by which the reader knows each kind. */
const descriptions: Partial<Record<Action['kind'], string>> = {
  ...{ message: 'message', notify: 'notify', callGuide: 'call guide', service: 'service', macro: 'macro' },
  ...{ openWindow: 'open window', closeWindow: 'close window', commit: 'commit' },
};

/** `retained` is from the action that the file had at this place, which an edit may have replaced by another kind. */
export function actionBlock(action: Action, retained: readonly RetainedAttribute[]): BlockWriter {
  const fits = retained.every(({ label }) => [undefined, descriptions[action.kind]].includes(kindShownBy(label)));
  const block = new BlockWriter(fits && action.kind !== 'unsupported' ? retained : [], actionIndent);
  switch (action.kind) {
    case 'message':
      return block
        .set('message-type', codes.messageTypes.of[action.type])
        .set('message-num', action.number)
        .keep('message-pane')
        .set('message-text', action.text);
    case 'setFields':
      return block.addAll('set-field', setFieldLines(action.assignments));
    case 'pushFields':
      return block.addAll('push-field', pushFieldLines(action));
    case 'service':
      block
        .set('service-server', thisServer)
        .set('service-schema', action.schema)
        .set('svc-rqstId-map', action.entryIdField);
      writeMapping(block, 'svc-InFld-map', action.inputs);
      return writeMapping(block, 'svc-OutFld-map', action.outputs);
    case 'notify':
      return writeNotify(block, action);
    case 'runProcess':
      return block.add('command', action.command);
    case 'log':
      return block.add('log-file', action.file);
    case 'webhook':
      return block
        .add('redress-webhook', action.url)
        .addAll(
          'redress-header',
          action.headers.map(({ name, value }) => counted(name) + counted(value)),
        )
        .set('redress-fields', fieldChoiceText(action.fields))
        .set('redress-remedy-body', action.remedyBody ? 1 : undefined);
    case 'directSql':
      return block.add('direct-sql', counted(thisServer) + counted(action.sql));
    case 'goto':
      return writeGoto(block, action);
    case 'callGuide':
      return block.set('call-server', thisServer).set('call-guide', action.guide);
    case 'exitGuide':
      return block.add('exit guide', Number(action.all));
    case 'gotoLabel':
      return block.add('goto guide', action.label);
    case 'unsupported':
      return block.addSource(action.source);
    default:
      return writeWindowAction(block, action);
  }
}

function writeWindowAction(block: BlockWriter, action: WindowAction): BlockWriter {
  switch (action.kind) {
    case 'changeField':
      return block
        .set('id', action.field)
        .set('char-menu', action.menu)
        .set('focus', Number(action.focus))
        .set('access-opt', codes.accessOptions.of[action.access ?? 'unchanged'])
        .set('display-prop', packProperties(action));
    case 'macro':
      return block
        .add('macro-name', action.name)
        .set('macro-text', action.text)
        .addAll(
          'macro-parms',
          action.parameters.map(({ name, value }) => counted(name) + value),
        );
    case 'openWindow': {
      const exact = codes.windowModes.nameOf(Number(block.take('open-winmod')[0]));
      block
        .set('open-server', thisServer)
        .set('open-schema', action.schema)
        .set('open-vui', action.view)
        .set('open-winmod', codes.windowModes.of[exact && withoutPanes(exact) === action.mode ? exact : action.mode])
        .set('open-query', action.qualification && packQualification(action.qualification, 'search'));
      writeMapping(block, 'open-input', action.inputs);
      return writeMapping(block, 'open-output', action.outputs);
    }
    case 'closeWindow':
      return block.keep('close-wnd', '').set('close-all', Number(action.all));
    case 'commit':
      return block.keep('commit_changes', '');
  }
}

const fieldChoiceText = (fields: FieldChoice): string =>
  fields === 'all' ? '*' : fields === 'changed' ? '@' : fields.join(' ');

function writeNotify(block: BlockWriter, action: NotifyAction): BlockWriter {
  const { recipients, mechanism, mechanismField } = action;
  const mechanisms = codes.notifyMechanisms.of;
  const isMute = block.take('notify-mech').length > 0 && recipients === '';
  if (!isMute) block.take('notify-user');
  return block
    .set('notify-user', recipients)
    .set('notify-mech', mechanisms[isMute ? 'none' : mechanismField ? 'fromField' : mechanism])
    .set('notify-xref', mechanismField)
    .set('redress-mech', mechanismField && mechanism !== 'default' ? mechanisms[mechanism] : undefined)
    .set('notify-pri', action.priority)
    .set('notify-text', action.text)
    .set('notify-subj', action.subject)
    .set('notify-field', fieldChoiceText(action.fields));
}

function writeGoto(block: BlockWriter, { order }: GotoAction): BlockWriter {
  const targets = codes.gotoTargets.of;
  if (order.kind === 'field') return block.add('goto action', tokens(targets.field, order.fieldId));
  const number = order.kind === 'value' && order.value?.type === 'integer' ? (numberIn(order.value) ?? -1) : -1;
  const isPlain = number >= 0 && number < 2 ** 31;
  return isPlain
    ? block.add('goto action', tokens(targets.order, number))
    : block.add('redress-goto', packValue(order));
}

/** A mapping that also says whether fields get their defaults is retained whole, and that part is taken from it. */
function writeMapping(block: BlockWriter, label: string, assignments: readonly Assignment[]): BlockWriter {
  const defaults = block.take(label).flatMap((packed) => defaultsChoiceIn(packed));
  return block.set(label, packMapping([...defaults, ...assignments]));
}

/** Its server names were checked when it was read. */
const anyServer: Servers = { assertHere: () => undefined, peerNamed: () => undefined };

function defaultsChoiceIn(packed: string): Assignment[] {
  const all = ifReadable(() =>
    mappingIn(ownAttribute(packed), { schemas: new Set(), picks: true, servers: anyServer }),
  );
  return all?.filter(({ field }) => field === codes.setDefaults) ?? [];
}
