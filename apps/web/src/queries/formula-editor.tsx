import { setDiagnostics } from '@codemirror/lint';
import { Annotation, Compartment, EditorState } from '@codemirror/state';
import { EditorView, placeholder as placeholderOf } from '@codemirror/view';
import { Input } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { useEffect, useId, useImperativeHandle, useLayoutEffect, useRef, type ReactNode, type Ref } from 'react';
import { formulaExtensions, type FormulaSettings } from './formula-extensions.js';
import { faultsIn } from './formula-faults.js';

export interface FormulaEditorProps extends FormulaSettings {
  readonly value: string;
  readonly onChange: (value: string) => void;
  readonly label: string;
  /** The label is then for screen readers only. */
  readonly hideLabel?: boolean;
  readonly placeholder?: string;
  readonly description?: ReactNode;
  /** Shown in place of the faults that the editor finds by itself. */
  readonly error?: ReactNode;
  readonly required?: boolean;
  readonly readOnly?: boolean;
  readonly leftSection?: ReactNode;
  readonly rightSection?: ReactNode;
  readonly ref?: Ref<{ focus(): void }>;
}

const attributes = new Compartment();
const fromOutside = Annotation.define<boolean>();

/** A formula is faulty for most of the time that it is being typed. */
const pauseBeforeFaults = 600;

/** A qualification, an expression, or a text with `$Field$` in it: with completion, colours and inline errors. */
export function FormulaEditor(props: FormulaEditorProps) {
  const { kind, scope, value, label, placeholder = '', readOnly = false, isPlain } = props;
  const id = useId();
  const host = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(undefined);
  const latest = useRef(props);
  const focus = () => editor.current?.focus();
  useImperativeHandle(props.ref, () => ({ focus }));

  useLayoutEffect(() => {
    latest.current = props;
  });

  useLayoutEffect(() => {
    const reporting = EditorView.updateListener.of(({ transactions, state }) => {
      const isTyped = transactions.some((it) => it.docChanged && !it.annotation(fromOutside));
      if (isTyped) latest.current.onChange(state.doc.toString());
    });
    // A disabled fieldset locks the browser's own inputs, but not this one.
    const locking = EditorState.changeFilter.of(
      (change) => change.annotation(fromOutside) ?? !host.current?.closest('fieldset:disabled'),
    );
    const extensions = [formulaExtensions(() => latest.current), attributes.of([]), locking, reporting];
    const view = new EditorView({ doc: latest.current.value, extensions, parent: host.current ?? undefined });
    editor.current = view;
    return () => view.destroy();
  }, []);

  useLayoutEffect(() => {
    const view = editor.current;
    if (!view || view.state.doc.eq(view.state.toText(value))) return;
    view.dispatch({
      changes: { from: 0, to: view.state.doc.length, insert: value },
      annotations: fromOutside.of(true),
    });
  }, [value]);

  const [settled] = useDebouncedValue(value, pauseBeforeFaults);
  const faults = settled !== value || isPlain?.(value) ? [] : faultsIn(value, kind, scope);
  const error = props.error || faults.map(({ message }) => message).join(' ');
  const [invalid, faultsKey] = [Boolean(error), JSON.stringify(faults)];

  useEffect(() => {
    const view = editor.current;
    const found = faultsKey === '[]' ? [] : faultsIn(view?.state.doc.toString() ?? '', kind, latest.current.scope);
    const diagnostics = found.map((fault) => ({ ...fault, severity: 'error' as const }));
    view?.dispatch(setDiagnostics(view.state, diagnostics));
  }, [faultsKey, kind]);

  useLayoutEffect(() => {
    const effects = attributes.reconfigure([
      EditorView.contentAttributes.of({
        'aria-label': label,
        'aria-invalid': String(invalid),
        'aria-describedby': `${id}-error ${id}-description`,
        tabindex: '0',
      }),
      placeholder ? placeholderOf(placeholder) : [],
      EditorState.readOnly.of(readOnly),
    ]);
    editor.current?.dispatch({ effects });
  }, [id, label, invalid, placeholder, readOnly]);

  return (
    <Input.Wrapper
      id={id}
      label={props.hideLabel ? undefined : label}
      labelElement="div"
      labelProps={{ onClick: focus }}
      description={props.description}
      required={props.required}
      error={error}
      errorProps={{ role: 'alert', className: 'verbatim' }}
      miw={0}
    >
      <Input
        component="div"
        ref={host}
        multiline
        withAria={false}
        error={invalid}
        variant={readOnly ? 'filled' : 'default'}
        leftSection={props.leftSection}
        rightSection={props.rightSection}
        rightSectionPointerEvents="all"
        styles={{ input: { paddingBlock: 0, cursor: 'text' } }}
      />
    </Input.Wrapper>
  );
}
