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
  /** How long a set-fields action waits for a program; 0 leaves that to the operator's limit. */
  readonly setProcessSeconds: number;
  /** The sender of mail: an address, or a name for the operator's address. Empty means the operator's sender. */
  readonly mailFrom: string;
  /** The numbers of the notes and warnings that callers do not get. */
  readonly suppressedWarnings: readonly number[];
  /** For clients to read: whether they are to keep logins. */
  readonly saveLogin: 'userChoice' | 'always' | 'never';

  /** The sum of the `debugBits` of the logs that are on. */
  readonly debugMode: number;
  // Relative to the operator's log folder.
  readonly sqlLogFile: string;
  readonly filterLogFile: string;
  readonly userLogFile: string;
  readonly escalationLogFile: string;
  readonly apiLogFile: string;

  // Seats; 0 means unlimited.
  readonly fixedLicences: number;
  readonly floatingLicences: number;
  /** A floating seat that has not been used for this long is free again. */
  readonly floatingTimeoutHours: number;

  /** While it is off, nothing is indexed and every search is by plain LIKE. */
  readonly fullTextEnabled: boolean;
  /** One of `fullTextLanguages`: whose stems count as the same word. A change starts a reindex. */
  readonly fullTextLanguage: string;
  readonly fullTextFixedLicences: number;
  readonly fullTextFloatingLicences: number;
  readonly fullTextTimeoutHours: number;
  readonly fullTextStopWords: readonly string[];
  readonly fullTextCaseSensitive: boolean;
  /** What a full-text search does to the wildcards of its terms. */
  readonly fullTextMatch: 'forceBoth' | 'forceTrailing' | 'ignoreLeading' | 'remove' | 'unchanged';
  readonly distributedLogFile: string;
  /** 0 means the default. */
  readonly distributedSocket: number;
}

export const defaultSettings: Settings = {
  serverName: 'redress',
  timeZone: 'UTC',
  allowGuests: false,
  submitterMode: 'changeable',
  caseSensitive: true,
  allowUnqualifiedSearches: true,
  maxEntriesPerList: 0,
  setProcessSeconds: 0,
  mailFrom: '',
  suppressedWarnings: [],
  saveLogin: 'userChoice',
  debugMode: 0,
  sqlLogFile: 'arsql.log',
  filterLogFile: 'arfilter.log',
  userLogFile: 'aruser.log',
  escalationLogFile: 'arescl.log',
  apiLogFile: 'arapi.log',
  fixedLicences: 0,
  floatingLicences: 0,
  floatingTimeoutHours: 2,
  fullTextEnabled: true,
  fullTextLanguage: 'english',
  fullTextFixedLicences: 0,
  fullTextFloatingLicences: 0,
  fullTextTimeoutHours: 2,
  fullTextStopWords: [],
  fullTextCaseSensitive: false,
  fullTextMatch: 'unchanged',
  distributedLogFile: 'ardist.log',
  distributedSocket: 0,
};
