export interface Settings {
  /** The value of `$SERVER$`. */
  readonly serverName: string;
  /** The IANA zone in which workflow reads and writes dates, and that of callers who name none. */
  readonly timeZone: string;
  readonly allowGuests: boolean;
  /** When locked, Submitter never changes, and submitters need no write licence to change their own entries. */
  readonly submitterMode: 'changeable' | 'locked';
  readonly caseSensitive: boolean;
  readonly allowUnqualifiedSearches: boolean;
  /** The most entries that one list call returns; 0 sets no limit of its own. */
  readonly maxEntriesPerList: number;
}

export const defaultSettings: Settings = {
  serverName: 'redress',
  timeZone: 'UTC',
  allowGuests: false,
  submitterMode: 'changeable',
  caseSensitive: true,
  allowUnqualifiedSearches: true,
  maxEntriesPerList: 0,
};
