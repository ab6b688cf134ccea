import { Anchor, Button } from '@mantine/core';
import { columnsOf, labelOf, withCell, type Cell } from '@redress/forms';
import { printQualification } from '@redress/language';
import { coreFields, isPassword, isStored, type Field, type LayoutType, type Schema } from '@redress/model';
import { IconPlus } from '@tabler/icons-react';
import { FormulaEditor } from '../../../queries/formula-editor.js';
import { useSchema } from '../../../server/definitions.js';
import { FieldPicker, SchemaPicker } from '../../../ui/pickers.js';
import { focusProperties } from '../canvas/arrangement.js';
import { rearranged, restyled, withCondition, withField, withoutOwnFields, type Design } from '../design/design.js';
import { OrderedRows } from '../ordered-rows.js';
import { deleteField } from './deleting.js';
import { editsOf, type FieldProps, type FormDesigning } from './form-designing.js';
import { OptionalNumber } from './inputs.js';
import { columnBlueprint, pageBlueprint, withNewField } from './new-fields.js';

type CellOf<Kind> = Extract<Cell, { kind: Kind }>;

interface HeldProps<Item> {
  readonly on: FormDesigning;
  readonly items: readonly Item[];
  readonly idOf: (item: Item) => number;
  readonly cellWith: (items: Item[]) => Cell;
  /** For those that can stand on the form alone. Others are deleted. */
  readonly releases?: boolean;
}

/** The pages, columns or attachments of a cell. */
function Held<Item>({ on, items, idOf, cellWith, releases }: HeldProps<Item>) {
  const fieldOf = (item: Item) => on.schema.field(idOf(item));
  const nameOf = (item: Item) => labelOf(fieldOf(item), on.viewId);
  return (
    <OrderedRows
      items={items}
      keyOf={idOf}
      nameOf={nameOf}
      onChange={(next) => on.rearrange((layout) => withCell(layout, cellWith(next)))}
      onRemove={releases ? undefined : (item) => void deleteField(on, fieldOf(item))}
    >
      {(item) => (
        <Anchor
          component="button"
          flex={1}
          ta="start"
          truncate
          onClick={() => {
            on.select(idOf(item));
            focusProperties();
          }}
        >
          {nameOf(item)}
        </Anchor>
      )}
    </OrderedRows>
  );
}

export function PagesInputs({ on, cell }: { on: FormDesigning; cell: CellOf<'pages'> }) {
  const add = () => {
    const [design, { id }] = withNewField(on.design, on.viewId, pageBlueprint(cell.field));
    const pages = [...cell.pages, { field: id, sections: [] }];
    on.change(() => rearranged(design, on.viewId, (layout) => withCell(layout, { ...cell, pages })));
    on.select(id);
    focusProperties();
  };
  return (
    <>
      <Held on={on} items={cell.pages} idOf={({ field }) => field} cellWith={(pages) => ({ ...cell, pages })} />
      <Button variant="default" size="xs" leftSection={<IconPlus size={14} />} onClick={add}>
        Add a page
      </Button>
    </>
  );
}

export const PoolInputs = ({ on, cell }: { on: FormDesigning; cell: CellOf<'attachments'> }) => (
  <Held
    on={on}
    releases
    items={cell.attachments}
    idOf={(id) => id}
    cellWith={(attachments) => ({ ...cell, attachments })}
  />
);

function useListed(own: Schema, name = ''): Schema | undefined {
  const other = useSchema(name === own.name ? '' : name).data;
  return name === own.name ? own : other;
}

const isListable = (field: Field) => isStored(field) && !isPassword(field) && field.id !== coreFields.statusHistory;

export function TableInputs({ cell, type, ...props }: FieldProps & { cell: CellOf<'table'>; type: LayoutType }) {
  const { on, field } = props;
  const { table } = type;
  const listed = useListed(on.schema, table?.schema);
  const scope = listed && ({ schema: listed, current: on.schema, use: 'search' } as const);

  const list = (schema: string) => (design: Design) => {
    const emptied = withoutOwnFields(
      design,
      columnsOf(on.schema, field.id).map(({ id }) => id),
    );
    return withCondition(withField(emptied, field.id, { type: { ...type, table: { schema } } }), field.id, '');
  };
  const addColumn = (shown: Field) => (design: Design) => {
    const [added, { id }] = withNewField(design, on.viewId, columnBlueprint(field.id, shown));
    const placed = rearranged(added, on.viewId, (it) => withCell(it, { ...cell, columns: [...cell.columns, id] }));
    return restyled(placed, id, on.viewId, (display) => ({ ...display, label: shown.name }));
  };

  return (
    <>
      <SchemaPicker
        label="Lists entries of"
        description={cell.columns.length > 0 && 'Choosing another schema deletes the columns.'}
        value={table?.schema}
        onChange={(schema) => schema && schema !== table?.schema && on.change(list(schema))}
      />
      {table && scope && (
        <>
          <FormulaEditor
            kind="qualification"
            label="Where"
            description="'Name' is a field of that schema, and $Name$ one of this form."
            placeholder="All entries"
            scope={scope}
            value={on.design.conditions.get(field.id) ?? printQualification(table.qualification, scope)}
            onChange={(text) => on.change((design) => withCondition(design, field.id, text), `condition ${field.id}`)}
          />
          <OptionalNumber
            label="Most rows"
            placeholder="All"
            value={table.maxRows}
            onChange={(maxRows) => editsOf(props).set({ type: { ...type, table: { ...table, maxRows } } })}
          />
          <FieldPicker
            label="Add a column"
            placeholder="Choose a field"
            schema={listed}
            only={isListable}
            value={undefined}
            onChange={(id) => id !== undefined && on.change(addColumn(listed.field(id)))}
          />
        </>
      )}
      <Held on={on} items={cell.columns} idOf={(id) => id} cellWith={(columns) => ({ ...cell, columns })} />
    </>
  );
}

export function ColumnInputs({ type, ...props }: FieldProps & { type: LayoutType }) {
  const { column } = type;
  const parent = props.on.schema.find(column?.table ?? 0)?.type;
  const listed = useListed(props.on.schema, parent?.kind === 'layout' ? parent.table?.schema : '');
  if (!column) return null;
  const set = (changes: Partial<typeof column>) =>
    editsOf(props).set({ type: { ...type, column: { ...column, ...changes } } }, changes);
  return (
    <>
      <FieldPicker
        label="Shows"
        schema={listed}
        only={isListable}
        value={column.field}
        onChange={(field = column.field) => set({ field })}
      />
      <OptionalNumber
        label="Most characters"
        placeholder="All"
        value={column.length}
        onChange={(length) => set({ length })}
      />
    </>
  );
}
