import { ActionIcon, Menu } from '@mantine/core';
import { printExpression } from '@redress/language';
import { choicesOf, type Expression, type Field, type Schema } from '@redress/model';
import { IconWand } from '@tabler/icons-react';
import { useRef, useState } from 'react';
import { FormulaEditor } from '../../../queries/formula-editor.js';
import { rewritten } from '../drafts.js';
import { appended, askForLookup } from './lookup-dialog.js';
import { useAssignmentScope } from './scopes.js';

type Written = Expression | string;

interface ExpressionInputProps {
  readonly label: string;
  readonly hideLabel?: boolean;
  readonly description?: string;
  /** Whose fields `$Name$` means. */
  readonly schema: Schema;
  /** The field that gets the value. */
  readonly target?: Field;
  /** Whether a look-up may let the user pick among matches. */
  readonly canPick: boolean;
  readonly value: Written;
  readonly onChange: (value: Written) => void;
}

/** Only an assignment as a whole can be this, so the check of an expression does not know it. */
const fieldDefault = '$DEFAULT$';

export function ExpressionInput({ schema, target, canPick, value, onChange, ...rest }: ExpressionInputProps) {
  const [first] = useState(value);
  const editor = useRef<{ focus(): void }>(null);
  const { scope, loading } = useAssignmentScope(schema, value);
  const print = (written: Written) => (typeof written === 'string' ? written : printExpression(written, scope));
  const text = print(value);

  function put(next: string | undefined) {
    if (next !== undefined) onChange(rewritten(first, print, next));
    editor.current?.focus();
  }
  const item = (label: string, next: string) => (
    <Menu.Item key={next} onClick={() => put(next)}>
      {label}
    </Menu.Item>
  );

  const help = (
    <Menu position="bottom-end" returnFocus={false} hideDetached={false}>
      <Menu.Target>
        <ActionIcon aria-label={`Help with ${rest.label.toLowerCase()}`} title="Look-ups and other values">
          <IconWand size={16} />
        </ActionIcon>
      </Menu.Target>
      <Menu.Dropdown mah={360} style={{ overflowY: 'auto' }}>
        <Menu.Item onClick={() => void askForLookup({ scope, value, canPick }, text).then(put)}>
          Look up in another entry…
        </Menu.Item>
        {item('What a program prints', appended(text, 'PROCESS("")'))}
        {item('A column of an SQL query', appended(text, 'SQL("SELECT ", 1)'))}
        <Menu.Label>Replace with</Menu.Label>
        {choicesOf(target).map(({ label }) => item(label, `"${label.replaceAll('"', '""')}"`))}
        {item('No value', '$NULL$')}
        {target && item("The field's default", fieldDefault)}
      </Menu.Dropdown>
    </Menu>
  );
  return (
    <FormulaEditor
      {...rest}
      ref={editor}
      kind="expression"
      scope={scope}
      target={target}
      placeholder={'"Text", $Field$, or a calculation'}
      isPlain={(it) => loading || it.trim() === fieldDefault}
      rightSection={help}
      value={text}
      onChange={(next) => onChange(rewritten(first, print, next))}
    />
  );
}
