import {
  linkEvents,
  weekdays,
  type ActiveLink,
  type Escalation,
  type Filter,
  type Schedule,
  type Workflow,
} from '@redress/model';
import { operationBits, scheduleTypes } from '../codes.js';
import { bitsOf } from '../numbers.js';
import { actionBlock } from './actions.js';
import { BlockWriter, exportVersion } from './block-writer.js';
import { packDisplay } from './displays.js';
import { maskOf } from './packing.js';
import { writeGroups } from './permissions.js';
import { packQualification, type Place } from './qualifications.js';

export function filterBlock(filter: Filter): BlockWriter {
  const block = opened(filter);
  writeMask(block, 'filter-op', operationBits, filter.operations).set('filter-order', filter.order);
  if (filter.errorHandler) block.set('errhandler-opt', 1).set('errhandler-name', filter.errorHandler);
  return closed(block, filter, 'filter-query', 'filter');
}

export const escalationBlock = (escalation: Escalation): BlockWriter =>
  closed(writeSchedule(opened(escalation), escalation.schedule), escalation, 'escl-query', 'escalation');

export function activeLinkBlock(link: ActiveLink): BlockWriter {
  const block = opened(link).set('actlink-order', link.order);
  writeMask(block, 'actlink-mask', linkEvents, link.executeOn)
    .set('actlink-focus', link.focusField)
    .set('actlink-control', link.buttonField)
    .addAll('display-instance', link.displays.map(packDisplay));
  return closed(writeGroups(block, link.groups, 'bare'), link, 'actlink-query', 'activeLink');
}

const opened = (workflow: Workflow): BlockWriter =>
  new BlockWriter(workflow.retained)
    .set('name', workflow.name)
    .stamp(workflow)
    .keep('export-version', exportVersion)
    .keep('wk-conn-type', 1)
    .addAll('schema-name', [...new Set(workflow.schemas)])
    .keep('schema-name')
    .set('enable', Number(workflow.enabled));

function closed(block: BlockWriter, workflow: Workflow, queryLabel: string, place: Place): BlockWriter {
  const { qualification, actions, elseActions } = workflow;
  block.set(queryLabel, qualification && packQualification(qualification, place));
  for (const [branch, all] of Object.entries({ action: actions, else: elseActions })) {
    all.forEach((action, at) =>
      block.part(`   ${branch} {`, actionBlock(action, block.retainedBy(`${branch} ${at + 1}`))),
    );
  }
  return block.notes(workflow);
}

/** Bits beyond `names` come from the retained mask. */
function writeMask(
  block: BlockWriter,
  label: string,
  names: readonly string[],
  chosen: readonly string[],
): BlockWriter {
  const others = bitsOf(Number(block.take(label)[0] ?? 0)).filter((place) => place >= names.length);
  return block.set(label, maskOf([...chosen.map((name) => names.indexOf(name)), ...others]));
}

function writeSchedule(block: BlockWriter, schedule: Schedule): BlockWriter {
  block.set('escl-tmType', scheduleTypes.of[schedule.kind]);
  if (schedule.kind === 'interval') return block.set('escl-interval', schedule.seconds);
  return block
    .set('escl-monthday', maskOf(schedule.monthDays.map((day) => day - 1)))
    .set('escl-weekday', maskOf(schedule.weekdays.map((day) => weekdays.indexOf(day))))
    .set('escl-hourmask', maskOf(schedule.hours))
    .set('escl-minute', schedule.minute);
}
