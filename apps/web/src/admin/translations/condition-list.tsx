import { Autocomplete, Group, TagsInput, Text } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import type { EventCondition, NetworkEvent } from '@redress/model';
import { noSuchPart, readerOf } from '@redress/workflow';
import { AddButton, Row, RowList, type RowParts } from '../workflow/inputs/row-list.js';
import { asPattern, partsOffered } from './parts.js';
import { useSample } from './samples.js';

/** A tag cannot be empty, but a pattern can: it matches a part that the event lacks. */
const emptyTag = '(empty)';
const tagOf = (pattern: string) => (pattern === emptyTag ? `\\${pattern}` : pattern || emptyTag);

function ConditionRow({
  item,
  name,
  change,
  controls,
  kind,
}: RowParts<EventCondition> & { kind: NetworkEvent['kind'] }) {
  const parts = partsOffered(useSample(kind));
  const inSample = (part: string) => parts.find((it) => it.name === part)?.value ?? '';
  const [settled] = useDebouncedValue(item.part, 1200);
  const isUnknown = settled === item.part && settled !== '' && !readerOf(kind, settled);
  const usual = item.part === 'status' ? ['firing', 'resolved'] : [asPattern(inSample(item.part)), emptyTag];
  return (
    <>
      <Row controls={controls}>
        <Autocomplete
          aria-label={`Part of ${name}`}
          placeholder="Part"
          flex="1 1 150px"
          error={isUnknown}
          comboboxProps={{ width: 'min(380px, 90vw)', position: 'bottom-start' }}
          data={parts.map((part) => part.name)}
          filter={({ options, search }) =>
            readerOf(kind, search) ? options : options.filter((it) => 'label' in it && it.label.includes(search))
          }
          renderOption={({ option }) => (
            <Group justify="space-between" wrap="nowrap" w="100%">
              {option.value}
              <Text size="xs" c="dimmed" truncate>
                {inSample(option.value)}
              </Text>
            </Group>
          )}
          value={item.part}
          onChange={(part) => change({ ...item, part: part.trim() })}
        />
        <TagsInput
          aria-label={`Patterns of ${name}`}
          placeholder={item.patterns.length === 0 ? 'A pattern, then Enter' : 'or…'}
          flex="4 1 240px"
          miw={0}
          splitChars={[]}
          isDuplicate={(tag, tags) => tags.includes(tag)}
          data={[...new Set(usual.filter(Boolean))]}
          value={item.patterns.map(tagOf)}
          onChange={(tags) => change({ ...item, patterns: tags.map((tag) => (tag === emptyTag ? '' : tag)) })}
        />
      </Row>
      {isUnknown && (
        <Text size="xs" c="var(--mantine-color-error)" mt={4} role="alert" className="verbatim">
          This names {noSuchPart(kind, settled)}.
        </Text>
      )}
    </>
  );
}

interface ConditionListProps {
  readonly kind: NetworkEvent['kind'];
  readonly value: readonly EventCondition[];
  readonly onChange: (value: EventCondition[]) => void;
}

export const ConditionList = ({ kind, value, onChange }: ConditionListProps) => (
  <>
    <Text size="xs" c="dimmed">
      {value.length === 0
        ? `Without a condition it takes every ${kind} that no earlier translation has taken.`
        : 'Each part must match one of its patterns, whole and in its case. * is any text, and ? any character.'}
    </Text>
    <RowList
      items={value}
      onChange={onChange}
      noun="condition"
      adder={(add) => <AddButton onClick={() => add({ part: '', patterns: [] })}>Add a condition</AddButton>}
    >
      {(row) => <ConditionRow {...row} kind={kind} />}
    </RowList>
  </>
);
