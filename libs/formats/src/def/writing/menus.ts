import type { FieldRef, Menu, MenuItem, MenuSource } from '@redress/model';
import { fileLocations, menuKinds, menuRefreshes } from '../codes.js';
import { thisServer } from '../servers.js';
import { BlockWriter } from './block-writer.js';
import { counted, list, tokens } from './packing.js';
import { packQualification } from './qualifications.js';

export const menuBlock = (menu: Menu): BlockWriter =>
  new BlockWriter(menu.retained)
    .set('name', menu.name)
    .stamp(menu)
    .keep('export-version')
    .set('refresh-code', menuRefreshes.of[menu.refresh])
    .addAll('char-menu', linesOf(menu.source))
    .notes(menu);

const isName = (field: FieldRef) => typeof field === 'string';
const packName = (field: FieldRef) => counted(String(field));

function linesOf(source: MenuSource): string[] {
  const byNames = source.kind === 'peerQuery' && [source.valueField, ...source.labelFields].some(isName);
  const head = tokens(0, menuKinds.of[byNames ? 'queryByNames' : source.kind === 'peerQuery' ? 'query' : source.kind]);
  switch (source.kind) {
    case 'list':
      return itemLines(source.items, 0);
    case 'query':
    case 'peerQuery': {
      const { labelFields, valueField } = source;
      const fields = byNames
        ? list(labelFields, packName) + packName(valueField)
        : tokens(labelFields.join(' '), valueField);
      return [
        head +
          counted(source.schema) +
          counted(source.kind === 'query' ? thisServer : source.server) +
          fields +
          tokens(Number(source.sortOnLabel)) +
          packQualification(source.qualification, 'search'),
      ];
    }
    case 'file':
      return [head + tokens(fileLocations.of[source.location]) + counted(source.file)];
    case 'sql':
      return [
        head + counted(thisServer) + tokens(source.labelColumns.join(' '), source.valueColumn) + counted(source.sql),
      ];
  }
}

/** A value lacks its last backslash. */
const itemLines = (items: readonly MenuItem[], depth: number): string[] =>
  items.flatMap((item) => {
    const line = tokens(depth, menuKinds.of.list) + counted(item.label);
    return item.kind === 'value'
      ? line + counted(item.value).slice(0, -1)
      : [line, ...itemLines(item.items, depth + 1)];
  });
