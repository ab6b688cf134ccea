import { Autocomplete, type AutocompleteProps } from '@mantine/core';
import { useState } from 'react';

type Props = Omit<AutocompleteProps, 'value' | 'onChange'> & {
  readonly value: string;
  readonly onSettled: (text: string) => void;
};

/** Tells of its text only once the typing is over, since each change has the whole file read again. */
export function SettledInput({ value, onSettled, ...rest }: Props) {
  const [draft, setDraft] = useState<string>();
  function settle(text = draft) {
    if (text !== undefined && text !== value) onSettled(text);
    setDraft(undefined);
  }
  return (
    <Autocomplete
      {...rest}
      value={draft ?? value}
      onChange={setDraft}
      onOptionSubmit={settle}
      onBlur={() => settle()}
      onKeyDown={({ key, currentTarget }) => {
        if (key === 'Enter' && !currentTarget.getAttribute('aria-activedescendant')) settle();
      }}
    />
  );
}
