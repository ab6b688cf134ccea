import { Checkbox, CloseButton, Input, Radio, Select } from '@mantine/core';
import { choicesOf, numberIn } from '@redress/model';
import classes from './fields.module.css';
import type { KindProps } from './input-props.js';

const longestUnsearched = 10;

export function SelectionInput(props: KindProps) {
  const { field, value, look, required, framing } = props;
  const chosen = numberIn(value)?.toString() ?? null;
  const options = choicesOf(field).map((choice) => ({
    value: String(choice.value),
    label: look?.choiceLabels?.get(choice.value)?.trim() || choice.label,
  }));

  function choose(option: string | null) {
    props.onChange(option === null ? null : { type: 'selection', value: Number(option) });
    props.onChoice?.();
  }

  if (look?.selectionStyle !== 'radio' && look?.selectionStyle !== 'checkbox') {
    return (
      <Select
        {...framing}
        placeholder={props.placeholder}
        data={options}
        value={chosen}
        onChange={choose}
        allowDeselect={!required}
        clearable={!required}
        searchable={options.length > longestUnsearched}
        nothingFoundMessage="Nothing matches"
        comboboxProps={{ keepMounted: false, shadow: 'md' }}
      />
    );
  }

  const { 'aria-labelledby': labelId, 'aria-required': isRequired, ...wrapper } = framing;
  const isRadio = look.selectionStyle === 'radio';
  const Box = isRadio ? Radio : Checkbox;
  return (
    <Input.Wrapper {...wrapper}>
      <div
        role={isRadio ? 'radiogroup' : 'group'}
        aria-labelledby={labelId}
        aria-required={isRadio ? isRequired : undefined}
        className={classes.boxes}
      >
        {options.map((option) => (
          <Box
            key={option.value}
            name={framing.id}
            label={option.label}
            checked={option.value === chosen}
            onChange={({ target }) => choose(target.checked ? option.value : null)}
          />
        ))}
        {isRadio && !required && chosen !== null && (
          <CloseButton size="sm" aria-label={`Clear ${props.label}`} onClick={() => choose(null)} />
        )}
      </div>
    </Input.Wrapper>
  );
}
