import {
  autocompletion,
  closeCompletion,
  completionStatus,
  insertCompletionText,
  selectedCompletionIndex,
  setSelectedCompletion,
  type Completion,
  type CompletionSource,
} from '@codemirror/autocomplete';
import { history, historyKeymap, insertNewline, standardKeymap } from '@codemirror/commands';
import type { EditorState, Extension } from '@codemirror/state';
import { Decoration, EditorView, keymap, tooltips } from '@codemirror/view';
import type { Scope } from '@redress/language';
import { isKeyword, type Field } from '@redress/model';
import { styleNonce } from '../ui/style-nonce.js';
import { piecesOf, referencesIn, type FormulaKind, type Piece } from './formula-pieces.js';
import { suggestionsAt, type Suggestions } from './formula-suggestions.js';

/** For a text in which dollars name other things than fields and keywords. */
export interface Dialect {
  readonly piecesOf: (text: string) => Piece[];
  readonly suggestionsAt: (text: string, at: number) => Suggestions | undefined;
}

export interface FormulaSettings {
  readonly kind: FormulaKind;
  readonly scope: Scope;
  readonly dialect?: Dialect;
  /** The field that an expression is assigned to, whose labels are then offered. */
  readonly target?: Field;
  /** Whether a text is plain words, which are neither coloured nor checked. */
  readonly isPlain?: (text: string) => boolean;
  /** Enter calls it. Shift and Enter then start a new line. */
  readonly onSubmit?: () => unknown;
}

const colour = (name: string) => `light-dark(var(--mantine-color-${name}-8), var(--mantine-color-${name}-3))`;
const mono = { fontFamily: 'var(--mantine-font-family-monospace)', fontSize: '0.8125rem' };

const look = EditorView.theme({
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'inherit', lineHeight: '22px', maxHeight: '40vh' },
  '.cm-content': { padding: '6px 0', color: 'var(--mantine-color-text)', caretColor: 'var(--mantine-color-text)' },
  '.cm-line': { padding: '0' },
  '.cm-placeholder': {
    color: 'var(--mantine-color-placeholder)',
    maxWidth: '100%',
    overflow: 'hidden',
    textOverflow: 'ellipsis',
    whiteSpace: 'nowrap',
  },
  '.formula-name': { color: colour('blue') },
  '.formula-reference': { color: colour('violet') },
  '.formula-text': { color: colour('green') },
  '.formula-number': { color: colour('orange') },
  '.formula-word, .formula-symbol': { fontWeight: '600' },
  '.cm-tooltip': {
    zIndex: '1000',
    overflow: 'hidden',
    border: '1px solid var(--line)',
    borderRadius: 'var(--mantine-radius-md)',
    background: 'var(--mantine-color-body)',
    boxShadow: 'var(--mantine-shadow-md)',
  },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': { ...mono, padding: '4px', maxHeight: '260px' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { padding: '5px 8px', borderRadius: 'var(--mantine-radius-sm)' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]': {
    background: 'var(--mantine-primary-color-light)',
    color: 'var(--mantine-primary-color-light-color)',
  },
  '.cm-completionMatchedText': { textDecoration: 'none', fontWeight: '700' },
  '.cm-completionDetail': {
    marginLeft: '1em',
    color: 'var(--mantine-color-dimmed)',
    font: '0.75rem var(--mantine-font-family)',
  },
  '.cm-diagnostic': { maxWidth: '420px' },
});

function colouredPieces(text: string, { kind, scope, dialect, isPlain }: FormulaSettings): Piece[] {
  if (dialect) return dialect.piecesOf(text);
  if (kind !== 'text') return isPlain?.(text) ? [] : piecesOf(text);
  const schema = scope.current ?? scope.schema;
  return referencesIn(text, (name) => name === 'NULL' || isKeyword(name) || schema.find(name) !== undefined);
}

const suggested = ({ doc, selection }: EditorState, settings: FormulaSettings) =>
  (settings.dialect?.suggestionsAt ?? suggestionsAt)(doc.toString(), selection.main.head, settings);

const sourceOf =
  (settings: () => FormulaSettings): CompletionSource =>
  ({ state, pos, explicit }) => {
    const [text, found] = [state.doc.toString(), suggested(state, settings())];
    const amidWords = /\s/.test(text) && settings().isPlain?.(text) && !text.startsWith("'");
    if (!found || (!explicit && (amidWords || text === ''))) return null;
    const options = found.options.map((option): Completion => ({
      ...option,
      apply: (view, _, from, to) =>
        view.dispatch(insertCompletionText(view.state, option.apply ?? option.label, from, to + found.to - pos)),
    }));
    return { from: found.from, options };
  };

/** Within an open quote Enter takes the best match. Elsewhere the text can be whole as it is, so nothing is chosen. */
const choosingInQuotes = (settings: () => FormulaSettings) =>
  EditorView.updateListener.of(({ state, view }) => {
    if (completionStatus(state) !== 'active' || selectedCompletionIndex(state) !== null) return;
    const from = suggested(state, settings())?.from ?? state.selection.main.head;
    const isQuoted = /^['"$]/.test(state.sliceDoc(from, state.selection.main.head));
    if (isQuoted) view.dispatch({ effects: setSelectedCompletion(0) });
  });

/** Left to itself, Chromium gives what replaces coloured text an inline style, which the security policy forbids. */
const typingOverSelection = EditorView.domEventHandlers({
  beforeinput(event, view) {
    // An editor of plain text is told no target ranges.
    const selection = getSelection();
    const range = event.getTargetRanges()[0] ?? (selection?.rangeCount ? selection.getRangeAt(0) : undefined);
    if (event.inputType !== 'insertText' || !event.data || !range || range.collapsed || view.state.readOnly)
      return false;
    const from = view.posAtDOM(range.startContainer, range.startOffset);
    const [to, insert] = [view.posAtDOM(range.endContainer, range.endOffset), view.state.toText(event.data)];
    view.dispatch({
      changes: { from, to, insert },
      selection: { anchor: from + insert.length },
      userEvent: 'input.type',
    });
    return true;
  },
});

export function formulaExtensions(settings: () => FormulaSettings): Extension {
  const enter = (view: EditorView) => {
    const { onSubmit } = settings();
    if (!onSubmit) return insertNewline(view);
    closeCompletion(view);
    onSubmit();
    return true;
  };
  return [
    EditorView.cspNonce.of(styleNonce),
    EditorView.lineWrapping,
    look,
    history(),
    typingOverSelection,
    tooltips({ parent: document.body }),
    autocompletion({ override: [sourceOf(settings)], icons: false, selectOnOpen: false, interactionDelay: 0 }),
    choosingInQuotes(settings),
    keymap.of([{ key: 'Enter', run: enter, shift: insertNewline }, ...standardKeymap, ...historyKeymap]),
    EditorView.decorations.compute(['doc'], ({ doc }) =>
      Decoration.set(
        colouredPieces(doc.toString(), settings()).map(({ kind, from, to }) =>
          Decoration.mark({ class: `formula-${kind}` }).range(from, to),
        ),
      ),
    ),
    // Escape then closes the suggestions, and not the dialog around them.
    EditorView.contentAttributes.of(({ state }) =>
      completionStatus(state) === 'active' ? { 'data-mantine-stop-propagation': 'true' } : null,
    ),
  ];
}
