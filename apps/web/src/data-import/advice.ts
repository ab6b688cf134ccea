import type { Advice } from '@redress/formats/data';

/** What messages about a file say where the command line's name a flag. */
export const advice: Advice = {
  encoding: 'Choose its encoding.',
  otherEncoding: 'If letters look wrong, choose another encoding.',
  sheet: 'You can choose the sheet.',
  widths: 'Give the widths of the columns.',
  dateOrder: 'Choose the order of dates.',
  decimal: 'Choose the decimal mark.',
  noColumns: 'Choose a field for a column, or another header line or delimiter.',
  unusedColumns: 'Choose fields for them if you need them.',
  fewerEntries: 'Narrow the search, or have an administrator raise the setting maxEntriesPerList.',
  attachments: 'Export with attachments to keep them.',
};
