import { Box, Text, TextInput } from '@mantine/core';
import { printExpression, type Scope } from '@redress/language';
import {
  fieldRefIn,
  isPassword,
  isStored,
  type AsWritten,
  type Field,
  type FieldMap,
  type MapRule,
  type Schema,
} from '@redress/model';
import { useState } from 'react';
import { FormulaEditor } from '../../queries/formula-editor.js';
import { FieldPicker } from '../../ui/pickers.js';
import { rewritten } from '../workflow/drafts.js';
import { idIn } from '../workflow/inputs/assignment-list.js';
import { Choice } from '../workflow/inputs/plain-inputs.js';
import { AddButton, Row, RowList, type RowParts } from '../workflow/inputs/row-list.js';

type Rule = MapRule<AsWritten>;

interface Ends {
  /** Whose fields the rules read. */
  readonly source: Schema;
  /** Whose fields they set. Unset if that is the peer's, which cannot be seen from here. */
  readonly target?: Schema;
}

const isSettable = (field: Field) => isStored(field) && !isPassword(field);

function RuleRow({ item, name, change, controls, source, target }: RowParts<Rule> & Ends) {
  const [first] = useState(item.value);
  const scope: Scope = { schema: source, use: 'assignment' };
  const print = (value: Rule['value']) => (typeof value === 'string' ? value : printExpression(value, scope));
  const field = { 'aria-label': `Field of ${name}`, flex: '1 1 180px' };
  return (
    <Row controls={controls}>
      {target ? (
        <FieldPicker
          {...field}
          placeholder="Field here"
          schema={target}
          only={isSettable}
          value={idIn(item.target)}
          onChange={(id) => change({ ...item, target: id ?? '' })}
        />
      ) : (
        <TextInput
          {...field}
          placeholder="Name or id at the peer"
          defaultValue={item.target}
          onChange={(event) => change({ ...item, target: fieldRefIn(event.target.value.trim()) })}
        />
      )}
      <Box flex="4 1 280px" miw={0}>
        <FormulaEditor
          kind="expression"
          scope={scope}
          label={`Value of ${name}`}
          hideLabel
          placeholder={target ? '$8$, "text", or a calculation' : '$Field$, "text", or a calculation'}
          // The types of the peer's fields are unknown, so a check would find faults that are none.
          isPlain={() => target !== undefined}
          value={print(item.value)}
          onChange={(text) => change({ ...item, value: rewritten(first, print, text) })}
        />
      </Box>
    </Row>
  );
}

interface FieldMapInputProps extends Ends {
  readonly label: string;
  /** What one rule is called. */
  readonly noun: string;
  readonly value: FieldMap<AsWritten>;
  readonly onChange: (value: FieldMap<AsWritten>) => void;
}

export function FieldMapInput({ label, noun, value, onChange, ...ends }: FieldMapInputProps) {
  const blank: Rule = { target: '', value: '' };
  // Trying another kind loses no rule.
  const [kept, keep] = useState<readonly Rule[]>([blank]);
  return (
    <>
      <Choice
        label={label}
        maw={360}
        options={[
          ['sameIds', 'The field with the same id'],
          ['sameNames', 'The field with the same name'],
          ['custom', 'Rules of your own'],
        ]}
        value={value.kind}
        onChange={(kind) => {
          if (kind === value.kind) return;
          if (value.kind === 'custom') keep(value.rules);
          onChange(kind === 'custom' ? { kind, rules: kept } : { kind });
        }}
      />
      {value.kind === 'custom' && (
        <>
          <Text size="xs" c="dimmed">
            {ends.target
              ? "Each rule sets a field here. It names the peer's fields by their ids, as in $8$."
              : 'Each rule sets a field at the peer, from the fields here.'}{' '}
            A field without a rule is not sent.
          </Text>
          <RowList
            items={value.rules}
            onChange={(rules) => onChange({ kind: 'custom', rules })}
            noun={noun}
            adder={(add) => <AddButton onClick={() => add(blank)}>Add a {noun}</AddButton>}
          >
            {(row) => <RuleRow {...row} {...ends} />}
          </RowList>
        </>
      )}
    </>
  );
}
