import { Button, CloseButton } from '@mantine/core';
import { isPlainWords } from '@redress/forms';
import { character, type Message } from '@redress/model';
import { IconForms, IconSearch } from '@tabler/icons-react';
import { useEffectEvent, useId, useLayoutEffect, useRef, useState } from 'react';
import type { FormWindow } from '../entries/windows/form-window.js';
import { useLinkedWindow } from '../entries/windows/use-linked-window.js';
import { recordStep } from '../macros/recording.js';
import { FormulaEditor } from '../queries/formula-editor.js';
import { useCommands } from '../shell/commands.js';
import { criteriaText, noCriteria, readCriteria, searchScope } from './criteria.js';
import { exampleIn, ExamplePanel } from './example-panel.js';
import classes from './list-page.module.css';
import type { ListState } from './list-state.js';
import { withoutWeight } from './weight.js';

interface SearchFormProps {
  readonly list: ListState;
  /** The user has asked for the search that is already shown. */
  readonly onRepeat: () => void;
}

const sentences = (faults: readonly Message[]) => faults.map(({ text }) => text).join(' ');

/** The query bar and the query by example. What is typed is a draft until it is searched for. */
export function SearchForm({ list, onRepeat }: SearchFormProps) {
  const { schema, searchable, criteria, columns, sort } = list;
  const panelId = useId();
  const bar = useRef<{ focus(): void }>(null);
  const [text, setText] = useState(criteria.text);
  const [tried, setTried] = useState(criteria);
  const [panelOpen, setPanelOpen] = useState(false);
  // A search can follow a key before the page has been drawn again.
  const typed = useRef(text);

  function type(next: string) {
    typed.current = next;
    setText(next);
  }

  function search(window: FormWindow): boolean {
    const asked = { ...criteria, text: typed.current, example: exampleIn(window.state.get().edits, searchable) };
    setTried(asked);
    const { qualification, fieldFaults } = readCriteria(schema, searchable, asked);
    if (fieldFaults.length > 0) setPanelOpen(true);
    if (qualification === undefined) return false;
    if (qualification === list.qualification) onRepeat();
    list.change({ criteria: asked });
    recordStep({ kind: 'query', schema: schema.name, qualification, columns, sort: withoutWeight(sort) });
    return true;
  }
  const window = useLinkedWindow(schema, 'search', { onCommit: search });

  // A new URL replaces the draft, unless all that it changes is a column's filter.
  const followUrl = useEffectEvent(() => {
    if (typed.current.trim() !== criteria.text) type(criteria.text);
    setTried(criteria);
    for (const field of searchable) {
      const given = criteria.example.get(field.id);
      if (given !== undefined || window?.state.get().edits.has(field.id)) window?.type(field, character(given ?? ''));
    }
  });
  const followed = criteriaText({ ...criteria, only: noCriteria.only });
  useLayoutEffect(() => followUrl(), [followed, window]);

  const submit = () => void window?.press();
  const togglePanel = () => setPanelOpen(!panelOpen);
  useCommands([
    { label: 'Search this list', icon: IconSearch, keys: '/', run: () => bar.current?.focus() },
    { label: 'Query by example', icon: IconForms, keys: 'E', run: togglePanel },
  ]);

  function clear() {
    type('');
    submit();
    bar.current?.focus();
  }

  const { barFaults, fieldFaults } = readCriteria(schema, searchable, tried);
  return (
    <form
      role="search"
      className={classes.search}
      onSubmit={(event) => {
        event.preventDefault();
        submit();
      }}
    >
      <div className={classes.bar}>
        <FormulaEditor
          ref={bar}
          kind="qualification"
          scope={searchScope(schema)}
          label="Query"
          hideLabel
          placeholder="Words, an id, or 'Field' = &quot;value&quot;"
          value={text}
          onChange={type}
          onSubmit={submit}
          isPlain={isPlainWords}
          error={tried.text === text && sentences(barFaults)}
          leftSection={<IconSearch size={16} />}
          rightSection={text && <CloseButton size="sm" aria-label="Clear the query" onClick={clear} />}
        />
        <Button
          variant={panelOpen ? 'light' : 'default'}
          leftSection={<IconForms size={16} />}
          classNames={{ label: classes.wide, section: classes.icon }}
          aria-label="By example"
          aria-expanded={panelOpen}
          aria-controls={panelOpen ? panelId : undefined}
          onClick={togglePanel}
        >
          By example
        </Button>
        <Button type="submit" variant="default">
          Search
        </Button>
      </div>
      {panelOpen && window && (
        <ExamplePanel id={panelId} window={window} fields={searchable} columns={columns} faults={fieldFaults} />
      )}
    </form>
  );
}
