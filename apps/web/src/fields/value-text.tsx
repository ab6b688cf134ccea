import { Badge } from '@mantine/core';
import {
  choicesOf,
  coreFields,
  groupListItems,
  labelOf,
  reservedFields,
  type Field,
  type Group,
  type Value,
} from '@redress/model';
import { useGroups } from '../server/definitions.js';
import { locale } from '../server/locale.js';
import { numberText, Time } from '../ui/wording.js';

const statusColors = ['blue', 'yellow', 'violet', 'green', 'teal', 'orange'];

/** Only statuses have colours. The last of several is where entries come to rest. */
function colorOf(field: Field | undefined, value: number): string | undefined {
  if (field?.id !== coreFields.status) return undefined;
  const choices = choicesOf(field);
  const at = choices.findIndex((choice) => choice.value === value);
  return at > 0 && at === choices.length - 1 ? undefined : statusColors[at % statusColors.length];
}

export function bytesText(bytes: number): string {
  const units = ['bytes', 'KB', 'MB', 'GB'];
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), units.length - 1);
  return `${numberText(Math.round((bytes / 1024 ** power) * 10) / 10)} ${units[power] ?? ''}`;
}

export const isGroupList = (field: Field | undefined): boolean =>
  field?.type.kind === 'character' &&
  (field.id === reservedFields.groupList || field.id === reservedFields.assigneeGroup);

export const groupItemText = (item: string, groups: readonly Group[] = []): string =>
  groups.find(({ id }) => String(id) === item)?.names[0] ?? item;

function GroupNames({ list }: { list: string }) {
  const groups = useGroups().data?.groups;
  return groupListItems(list)
    .map((item) => groupItemText(item, groups))
    .join(', ');
}

const wallText = (seconds: number, style: Intl.DateTimeFormatOptions) =>
  new Date(seconds * 1000).toLocaleString(locale().language, { ...style, timeZone: 'UTC' });

function realText(real: number, field: Field | undefined): string {
  const precision = field?.type.kind === 'real' ? field.type.precision : undefined;
  return precision === undefined || precision < 0 ? String(real) : real.toFixed(Math.min(precision, 100));
}

/** One value as it reads in a list or a history. Of a diary it shows the latest note. */
export function ValueText({ value, field }: { value: Value | undefined; field: Field | undefined }) {
  if (!value) return null;
  switch (value.type) {
    case 'character':
      return isGroupList(field) ? <GroupNames list={value.value} /> : value.value;
    case 'integer':
    case 'decimal':
      return String(value.value);
    case 'real':
      return realText(value.value, field);
    case 'currency':
      return `${value.amount} ${value.code}`;
    case 'selection': {
      const color = colorOf(field, value.value);
      return (
        <Badge component="span" color={color} variant={color ? 'light' : 'default'} fz="xs" px={7} maw="100%">
          {labelOf(field, value.value) ?? value.label ?? value.value}
        </Badge>
      );
    }
    case 'time':
      return <Time seconds={value.value} />;
    case 'date':
      return wallText(value.value * 86_400, { dateStyle: 'medium' });
    case 'timeOfDay':
      return wallText(value.value, { timeStyle: value.value % 60 === 0 ? 'short' : 'medium' });
    case 'attachment':
      return `${value.name} (${bytesText(value.bytes)})`;
    case 'diary':
      return value.items.at(-1)?.text ?? null;
    case 'statusHistory':
      return value.visits.map(({ label, status, user }) => `${label ?? status}: ${user}`).join(', ');
  }
}
