import { Text, Title } from '@mantine/core';
import type { Cell, Row, Section } from '@redress/forms';
import type { Field } from '@redress/model';
import type { CSSProperties } from 'react';
import { ButtonCell } from './buttons.js';
import { FieldCell, PoolCell } from './field-cell.js';
import classes from './form.module.css';
import { PagesCell } from './pages-cell.js';
import { usePresentation } from './presentation.js';
import { TableCell } from './table-cell.js';

function TrimText({ field }: { field: Field }) {
  const form = usePresentation();
  const isHeading = /^header/i.test(form.lookOf(field)?.trimStyle ?? '');
  return (
    <Text fw={isHeading ? 600 : undefined} c={isHeading ? undefined : 'dimmed'} className="verbatim">
      {form.labelOf(field)}
    </Text>
  );
}

function CellContent({ cell }: { cell: Cell }) {
  const field = usePresentation().field(cell.field);
  switch (cell.kind) {
    case 'field':
      return <FieldCell field={field} />;
    case 'button':
      return <ButtonCell field={field} />;
    case 'text':
      return <TrimText field={field} />;
    case 'table':
      return <TableCell field={field} columns={cell.columns} />;
    case 'attachments':
      return <PoolCell field={field} attachments={cell.attachments} />;
    case 'pages':
      return (
        <PagesCell field={field} pages={cell.pages}>
          {(sections) => <Sections sections={sections} />}
        </PagesCell>
      );
  }
}

const widthOf = ({ span }: Cell): CSSProperties & { '--span': number } => ({ '--span': span });

/** Several fields share the width of their row, so that those which are hidden leave no hole. */
function RowOfCells({ row }: { row: Row }) {
  const fields = row.filter(({ kind }) => kind === 'field').length;
  return (
    <div className={classes.row} data-labelled={fields > 0 || undefined} data-fills={fields > 1 || undefined}>
      {row.map((cell) => (
        <div key={cell.field} className={classes.cell} data-kind={cell.kind} style={widthOf(cell)}>
          <CellContent cell={cell} />
        </div>
      ))}
    </div>
  );
}

const keyOf = (row: Row | undefined) => row?.[0]?.field;

function SectionOfRows({ section }: { section: Section }) {
  const form = usePresentation();
  const { heading, unplaced } = section;
  const headingText = heading === undefined ? undefined : form.state.adjustments.get(heading);
  const title = headingText?.hidden ? undefined : (headingText?.label ?? section.title);
  const rows = (
    <div className={classes.rows}>
      {section.rows.map((row) => (
        <RowOfCells key={keyOf(row)} row={row} />
      ))}
    </div>
  );

  return unplaced === 'optional' ? (
    <details className={classes.section}>
      <summary>{title}</summary>
      {rows}
    </details>
  ) : (
    <section className={classes.section}>
      {title && (
        <Title order={2} size="h3" mb="xs">
          {title}
        </Title>
      )}
      {rows}
    </section>
  );
}

export const Sections = ({ sections }: { sections: readonly Section[] }) => (
  <div className={classes.sections}>
    {sections.map((section) => (
      <SectionOfRows key={keyOf(section.rows[0])} section={section} />
    ))}
  </div>
);
