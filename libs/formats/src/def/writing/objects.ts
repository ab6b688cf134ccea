import { weekdays, type AdminExtension, type Bundled, type Calendar, type DailyPeriod } from '@redress/model';
import { objectKinds } from '../codes.js';
import { BlockWriter, exportVersion } from './block-writer.js';
import { mappingBlock, peerBlock } from './distribution.js';
import { guideBlock } from './guides.js';
import { menuBlock } from './menus.js';
import { counted, maskOf, tokens } from './packing.js';
import { writeGroups } from './permissions.js';
import { schemaBlock } from './schemas.js';
import { translationBlock } from './translations.js';
import { activeLinkBlock, escalationBlock, filterBlock } from './workflow.js';

/** One object's lines, from `begin` to `end`. */
export const objectText = (object: Bundled): string =>
  object.kind === 'kept'
    ? object.body.source.trimEnd()
    : blockOf(object).between(`begin ${objectKinds[object.kind]}`, 'end');

function blockOf(object: Exclude<Bundled, { kind: 'kept' }>): BlockWriter {
  switch (object.kind) {
    case 'schema':
      return schemaBlock(object);
    case 'filter':
      return filterBlock(object.body);
    case 'escalation':
      return escalationBlock(object.body);
    case 'activeLink':
      return activeLinkBlock(object.body);
    case 'guide':
      return guideBlock(object.body);
    case 'menu':
      return menuBlock(object.body);
    case 'adminExtension':
      return adminExtensionBlock(object.body);
    case 'calendar':
      return calendarBlock(object.body);
    case 'peer':
      return peerBlock(object.body);
    case 'mapping':
      return mappingBlock(object.body);
    case 'translation':
      return translationBlock(object.body);
  }
}

function adminExtensionBlock(extension: AdminExtension): BlockWriter {
  const block = new BlockWriter(extension.retained).set('name', extension.name).stamp(extension);
  block.keep('export-version', exportVersion).set('command', extension.command);
  return writeGroups(block, extension.groups, 'bare').notes(extension);
}

const packPeriod = ({ days, from, to }: DailyPeriod): string =>
  tokens(maskOf(days.map((day) => weekdays.indexOf(day))), from, to);

const calendarBlock = (calendar: Calendar): BlockWriter =>
  new BlockWriter(calendar.retained)
    .set('name', calendar.name)
    .stamp(calendar)
    .set('zone', calendar.zone)
    .addAll('hours', calendar.hours.map(packPeriod))
    .addAll('break', calendar.breaks.map(packPeriod))
    .addAll(
      'holiday',
      calendar.holidays.map((it) => counted(it.name) + tokens(it.first, it.last, Number(it.yearly))),
    )
    .notes(calendar);
