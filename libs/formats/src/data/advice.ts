/** The sentences with which messages say how to settle something. They depend on the tool that the user has. */
export const commandLineAdvice = {
  encoding: 'Name the code page with --encoding, such as windows-1250, windows-1251, gbk or shift_jis.',
  otherEncoding: '--encoding names another code page.',
  sheet: 'Choose one with --sheet.',
  widths: '--widths gives the columns.',
  dateOrder: 'Settle it with --date-order dmy or --date-order mdy.',
  decimal: 'Settle it with --decimal point or --decimal comma.',
  noColumns: 'See --map, --header-line and --delimiter.',
  unusedColumns: 'See --map.',
  fewerEntries: 'Choose fewer with --where, or have the setting maxEntriesPerList raised.',
  attachments: '--out or --attachments gives them a folder.',
};

export type Advice = Readonly<Record<keyof typeof commandLineAdvice, string>>;
