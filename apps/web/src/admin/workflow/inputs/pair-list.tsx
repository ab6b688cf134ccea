import { Box, Input, TextInput } from '@mantine/core';
import type { Schema } from '@redress/model';
import { TemplateInput } from './formula-inputs.js';
import { AddButton, Row, RowList } from './row-list.js';

interface Pair {
  readonly name: string;
  readonly value: string;
}

interface PairListProps {
  readonly label: string;
  readonly noun: string;
  /** Lets the values hold its fields. */
  readonly schema?: Schema;
  readonly value: readonly Pair[];
  readonly onChange: (value: Pair[]) => void;
}

/** Names with values, such as headers. */
export const PairList = ({ label, noun, schema, value, onChange }: PairListProps) => (
  <Input.Wrapper label={label} labelElement="div">
    <RowList
      items={value}
      onChange={onChange}
      noun={noun}
      adder={(add) => <AddButton onClick={() => add({ name: '', value: '' })}>Add a {noun}</AddButton>}
    >
      {({ item, name, change, controls }) => (
        <Row controls={controls}>
          <TextInput
            aria-label={`Name of ${name}`}
            placeholder="Name"
            flex="1 1 180px"
            value={item.name}
            onChange={({ target }) => change({ ...item, name: target.value })}
          />
          <Box flex="4 1 280px" miw={0}>
            {schema ? (
              <TemplateInput
                label={`Value of ${name}`}
                hideLabel
                placeholder="Value"
                schema={schema}
                value={item.value}
                onChange={(text) => change({ ...item, value: text })}
              />
            ) : (
              <TextInput
                aria-label={`Value of ${name}`}
                placeholder="Value"
                value={item.value}
                onChange={({ target }) => change({ ...item, value: target.value })}
              />
            )}
          </Box>
        </Row>
      )}
    </RowList>
  </Input.Wrapper>
);
