import { Box, Input } from '@mantine/core';
import { valueTypeOf, type AsWritten, type Assignment, type Field, type FieldRef, type Schema } from '@redress/model';
import { capitalised } from '../../../ui/capitals.js';
import { FieldPicker } from '../../../ui/pickers.js';
import { ExpressionInput } from './expression-input.js';
import { AddButton, Row, RowList } from './row-list.js';

/** Pickers give ids, so a name in a draft is the blank of a field that is not chosen yet. */
export const idIn = (ref: FieldRef | null | undefined): number | undefined =>
  typeof ref === 'number' ? ref : undefined;

export const blankAssignment: Assignment<AsWritten> = { field: '', value: '' };

interface AssignmentListProps {
  readonly label?: string;
  /** What one row is called. */
  readonly noun?: string;
  /** Whose fields are set. */
  readonly target: Schema;
  /** Whose fields the expressions read. */
  readonly source: Schema;
  readonly canPick: boolean;
  readonly value: readonly Assignment<AsWritten>[];
  readonly onChange: (value: Assignment<AsWritten>[]) => void;
}

export function AssignmentList({
  label,
  noun = 'field',
  target,
  source,
  canPick,
  value,
  onChange,
}: AssignmentListProps) {
  const isFree = (own: FieldRef) => (field: Field) =>
    valueTypeOf(field) !== undefined && (field.id === own || !value.some((other) => other.field === field.id));
  return (
    <Input.Wrapper label={label} labelElement="div">
      <RowList
        items={value}
        onChange={onChange}
        noun={noun}
        adder={(add) => (
          <AddButton onClick={() => add(blankAssignment)}>
            Add {/^[aeiou]/.test(noun) ? 'an' : 'a'} {noun}
          </AddButton>
        )}
      >
        {({ item, name, change, controls }) => (
          <Row controls={controls}>
            <FieldPicker
              aria-label={capitalised(name)}
              placeholder="Field"
              error={item.field === '' && item.value !== '' && 'Choose the field that gets this value.'}
              flex="1 1 180px"
              schema={target}
              only={isFree(item.field)}
              value={idIn(item.field)}
              onChange={(field = 0) => change({ ...item, field })}
            />
            <Box flex="4 1 280px" miw={0}>
              <ExpressionInput
                label={`Value of ${name}`}
                hideLabel
                schema={source}
                target={target.find(item.field)}
                canPick={canPick}
                value={item.value}
                onChange={(next) => change({ ...item, value: next })}
              />
            </Box>
          </Row>
        )}
      </RowList>
    </Input.Wrapper>
  );
}
