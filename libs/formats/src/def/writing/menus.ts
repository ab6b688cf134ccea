import type { Menu, MenuItem, MenuSource } from '@redress/model';
import { fileLocations, menuKinds, menuRefreshes } from '../codes.js';
import { thisServer } from '../servers.js';
import { BlockWriter } from './block-writer.js';
import { counted, tokens } from './packing.js';
import { packQualification } from './qualifications.js';

export const menuBlock = (menu: Menu): BlockWriter =>
  new BlockWriter(menu.retained)
    .set('name', menu.name)
    .stamp(menu)
    .keep('export-version')
    .set('refresh-code', menuRefreshes.of[menu.refresh])
    .addAll('char-menu', linesOf(menu.source))
    .notes(menu);

function linesOf(source: MenuSource): string[] {
  const head = tokens(0, menuKinds.of[source.kind]);
  switch (source.kind) {
    case 'list':
      return itemLines(source.items, 0);
    case 'query': {
      const fields = tokens(source.labelFields.join(' '), source.valueField, Number(source.sortOnLabel));
      return [
        head +
          counted(source.schema) +
          counted(thisServer) +
          fields +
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
