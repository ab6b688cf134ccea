import { Checkbox } from '@mantine/core';
import type { Scope } from '@redress/language';
import type { Schema } from '@redress/model';
import { FormulaEditor } from '../../queries/formula-editor.js';

export const joinScope = (primary: Schema, secondary: Schema): Scope => ({
  schema: secondary,
  current: primary,
  use: 'search',
});

interface JoinConditionProps {
  readonly primary: Schema;
  readonly secondary: Schema;
  readonly text: string;
  readonly outer: boolean;
  readonly onText: (text: string) => void;
  readonly onOuter: (outer: boolean) => void;
}

export const JoinCondition = ({ primary, secondary, text, outer, onText, onOuter }: JoinConditionProps) => (
  <>
    <FormulaEditor
      kind="qualification"
      label="Entries match where"
      description={`$Name$ is a field of ${primary.name}, and 'Name' one of ${secondary.name}.`}
      placeholder="Every entry with every entry"
      scope={joinScope(primary, secondary)}
      value={text}
      onChange={onText}
    />
    <Checkbox
      label={`Also keep the entries of ${primary.name} that match none`}
      checked={outer}
      onChange={({ target }) => onOuter(target.checked)}
    />
  </>
);
