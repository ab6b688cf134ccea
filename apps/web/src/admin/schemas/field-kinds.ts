import type { Field, FieldType, LayoutKind } from '@redress/model';
import {
  IconAlignLeft,
  IconAppWindow,
  IconCalendar,
  IconCalendarTime,
  IconClick,
  IconClock,
  IconCoin,
  IconColumns,
  IconDecimal,
  IconFolders,
  IconHash,
  IconLayoutNavbar,
  IconLetterCase,
  IconListCheck,
  IconMathFunction,
  IconNotes,
  IconPaperclip,
  IconTable,
  type Icon,
} from '@tabler/icons-react';

export type FieldKind = Exclude<FieldType['kind'], 'layout'> | LayoutKind;

const fieldKinds: Record<FieldKind, { readonly label: string; readonly icon: Icon }> = {
  character: { label: 'Character', icon: IconLetterCase },
  diary: { label: 'Diary', icon: IconNotes },
  selection: { label: 'Selection', icon: IconListCheck },
  integer: { label: 'Integer', icon: IconHash },
  decimal: { label: 'Decimal', icon: IconDecimal },
  real: { label: 'Real', icon: IconMathFunction },
  currency: { label: 'Currency', icon: IconCoin },
  time: { label: 'Date and time', icon: IconCalendarTime },
  date: { label: 'Date', icon: IconCalendar },
  timeOfDay: { label: 'Time of day', icon: IconClock },
  attachment: { label: 'Attachment', icon: IconPaperclip },
  trim: { label: 'Text', icon: IconAlignLeft },
  control: { label: 'Button', icon: IconClick },
  table: { label: 'Table', icon: IconTable },
  column: { label: 'Column', icon: IconColumns },
  page: { label: 'Page', icon: IconLayoutNavbar },
  pageHolder: { label: 'Pages', icon: IconFolders },
  attachmentPool: { label: 'Attachment pool', icon: IconPaperclip },
  view: { label: 'View field', icon: IconAppWindow },
  display: { label: 'Display field', icon: IconAppWindow },
};

export const kindOf = ({ type }: Pick<Field, 'type'>) => fieldKinds[type.kind === 'layout' ? type.layout : type.kind];
