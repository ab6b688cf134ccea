import type { BundledSchema, Index, SchemaShape } from '@redress/model';
import { schemaAccess, schemaTypes, sortOrders } from '../codes.js';
import { nextFreeId } from '../schemas.js';
import { BlockWriter, exportVersion } from './block-writer.js';
import { viewBlock } from './displays.js';
import { fieldBlock, fieldViewBlock } from './fields.js';
import { counted, list, tokens } from './packing.js';
import { packQualification } from './qualifications.js';

const coreVersion = 2;

export function schemaBlock({ schema, fields, part }: BundledSchema): BlockWriter {
  const { shape, views, listFields, sort } = schema;
  const block = new BlockWriter(part === 'view' ? [] : schema.retained)
    .set('name', schema.name)
    .set('redress-part', part)
    .keep('core-version', coreVersion)
    .keep('upgrade-version')
    .set('num-fields', fields.length)
    .stamp(schema)
    .keep('default-vui')
    .set('num-vuis', views.length)
    .keep('export-version', exportVersion);

  if (part !== 'view') {
    const packedFields = list(listFields, ({ field, width, separator }) => tokens(field, width) + counted(separator));
    const packedSort = list(sort, (it) => tokens(it.field, sortOrders.of[it.descending ? 'descending' : 'ascending']));
    writeShape(block, shape)
      .set('next-field-id', nextFreeId(schema.nextFieldId, fields))
      .addAll(
        'permission',
        schema.permissions.map((it) => `${it.group}\\${schemaAccess.of[it.hidden ? 'hidden' : 'visible']}`),
      )
      .addAll('schema-admin', schema.subadministratorGroups)
      .set('get-list-flds', listFields.length > 0 ? packedFields : undefined)
      .set('sort-list', sort.length > 0 ? packedSort : undefined)
      .addAll('index', schema.indexes.map(packIndex))
      .set('redress-history', schema.history ? undefined : 0)
      .notes(schema)
      .keepRest();
  }
  for (const view of views) block.part('vui  {', viewBlock(view));
  for (const field of fields.toSorted((a, b) => a.id - b.id)) {
    block.part('field {', part === 'view' ? fieldViewBlock(field) : fieldBlock(field, shape));
  }
  return block;
}

const packIndex = ({ fields, unique }: Index): string => tokens(fields.length, fields.join(' ')) + (unique ? '1' : '0');

function writeShape(block: BlockWriter, shape: SchemaShape): BlockWriter {
  block.set('schema-type', schemaTypes.of[shape.kind === 'system' ? 'view' : shape.kind]);
  if (shape.kind !== 'join') return block;
  return block
    .set('primary', shape.primary)
    .set('secondary', shape.secondary)
    .set('join-option', shape.outer ? 1 : 0)
    .set('join-query', shape.qualification && packQualification(shape.qualification, 'search'));
}
