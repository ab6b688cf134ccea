import { printQualification, printText, type Scope } from '@redress/language';
import type { Qualification, Schema } from '@redress/model';
import { useState, type ReactNode } from 'react';
import { FormulaEditor } from '../../../queries/formula-editor.js';
import { rewritten } from '../drafts.js';
import { textScope } from './scopes.js';

interface Labelled {
  readonly label: string;
  readonly hideLabel?: boolean;
  readonly placeholder?: string;
  readonly description?: ReactNode;
}

type Written = Qualification | string | undefined;

interface QualificationInputProps extends Labelled {
  readonly scope: Scope;
  readonly value: Written;
  readonly onChange: (value: Written) => void;
}

export function QualificationInput({ scope, value, onChange, ...rest }: QualificationInputProps) {
  const [first] = useState(value);
  const print = (written: Written) => (typeof written === 'string' ? written : printQualification(written, scope));
  return (
    <FormulaEditor
      {...rest}
      kind="qualification"
      scope={scope}
      value={print(value)}
      onChange={(text) => onChange(rewritten(first, print, text))}
    />
  );
}

interface TemplateInputProps extends Labelled {
  /** Whose fields `$Name$` means. Without one there are only keywords. */
  readonly schema?: Schema;
  readonly value: string;
  readonly onChange: (value: string) => void;
  readonly multiline?: boolean;
}

/** A text that is stored with `$8$` in it, and shown with `$Summary$`. */
export function TemplateInput({ schema, value, onChange, multiline, ...rest }: TemplateInputProps) {
  const [first] = useState(value);
  const [typed, setTyped] = useState<string>();
  const scope = textScope(schema);
  const print = (text: string) => printText(text, scope.schema);
  return (
    <FormulaEditor
      {...rest}
      kind="text"
      scope={scope}
      value={value === typed ? typed : print(value)}
      onSubmit={multiline ? undefined : () => undefined}
      onChange={(text) => {
        setTyped(text);
        onChange(rewritten(first, print, text));
      }}
    />
  );
}
