import { Table, Text } from '@mantine/core';
import { isPassword, type Field, type InputValue } from '@redress/model';
import { Fragment } from 'react';
import { ValueText } from '../fields/value-text.js';
import type { CheckedFile } from './file-check.js';
import classes from './import.module.css';

function Shown({ value, field }: { value: InputValue | undefined; field: Field }) {
  if (value && isPassword(field)) return '••••••';
  if (value?.type !== 'keyword') return <ValueText value={value} field={field} />;
  return <Text span c="dimmed">{`$${value.keyword}$`}</Text>;
}

export function RowPreview({ checked: { data, preview } }: { checked: CheckedFile }) {
  return (
    <div className={classes.scroller} role="group" aria-label="Rows" tabIndex={0}>
      <Table stickyHeader verticalSpacing={6} aria-label="Preview">
        <Table.Thead>
          <Table.Tr>
            <Table.Th w={52}>Line</Table.Th>
            {data.fields.map(({ id, name }) => (
              <Table.Th key={id}>{name}</Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {preview.map(({ row, values, faults }, at) => (
            <Fragment key={at}>
              <Table.Tr style={faults.length > 0 ? { borderBottom: 0 } : undefined}>
                <Table.Td c="dimmed">{row.line}</Table.Td>
                {data.fields.map((field, place) => (
                  <Table.Td key={field.id}>
                    <div className={classes.cell}>
                      <Shown value={values[place]} field={field} />
                    </div>
                  </Table.Td>
                ))}
              </Table.Tr>
              {faults.length > 0 && (
                <Table.Tr>
                  <Table.Td />
                  <Table.Td
                    colSpan={data.fields.length}
                    pt={0}
                    fz="xs"
                    c="var(--mantine-color-error)"
                    className="verbatim"
                  >
                    Will be rejected. {faults.map(({ text }) => text).join(' ')}
                  </Table.Td>
                </Table.Tr>
              )}
            </Fragment>
          ))}
        </Table.Tbody>
      </Table>
    </div>
  );
}
