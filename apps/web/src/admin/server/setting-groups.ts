import type { LogKind, Settings } from '@redress/model';

type KeyOf<Value> = { [Key in keyof Settings]: Settings[Key] extends Value ? Key : never }[keyof Settings];

export type Control =
  | { readonly kind: 'switch'; readonly key: KeyOf<boolean> }
  | { readonly kind: 'text'; readonly key: KeyOf<string>; readonly ifEmpty?: string }
  | { readonly kind: 'zone'; readonly key: KeyOf<string> }
  | { readonly kind: 'choice'; readonly key: KeyOf<string>; readonly labels: Readonly<Record<string, string>> }
  /** Empty stands for 0. */
  | { readonly kind: 'count'; readonly key: KeyOf<number>; readonly ifEmpty?: string; readonly unit?: string }
  | { readonly kind: 'numbers'; readonly key: KeyOf<readonly number[]> }
  | { readonly kind: 'words'; readonly key: KeyOf<readonly string[]> }
  | { readonly kind: 'log'; readonly key: KeyOf<string>; readonly log: LogKind };

export type Setting = Control & { readonly label: string; readonly meaning: string };

export interface SettingGroup {
  readonly title: string;
  readonly description?: string;
  readonly settings: readonly Setting[];
}

export const setting = (label: string, meaning: string, control: Control): Setting => ({ label, meaning, ...control });
const log = (label: string, meaning: string, kind: LogKind, key: KeyOf<string>) =>
  setting(label, meaning, { kind: 'log', log: kind, key });

export const seatSettings: SettingGroup = {
  title: 'Numbers of seats',
  settings: [
    setting('Fixed seats', 'Each enabled user with a fixed licence takes one.', {
      kind: 'count',
      key: 'fixedLicences',
      ifEmpty: 'No limit',
    }),
    setting('Floating seats', 'Taken at login. Whoever finds none free can only search and submit.', {
      kind: 'count',
      key: 'floatingLicences',
      ifEmpty: 'No limit',
    }),
    setting('Floating time-out', 'A floating seat that is not used for this long is free again.', {
      kind: 'count',
      key: 'floatingTimeoutHours',
      unit: 'hours',
    }),
  ],
};

export const fullTextSeatSettings: SettingGroup = {
  title: 'Numbers of full-text seats',
  description: 'Without one, a user cannot search across schemas, and their LIKE matches each text as a whole.',
  settings: [
    setting('Fixed full-text seats', 'Each enabled user who is given one takes one.', {
      kind: 'count',
      key: 'fullTextFixedLicences',
      ifEmpty: 'No limit',
    }),
    setting('Floating full-text seats', 'Shared by the users who are logged in.', {
      kind: 'count',
      key: 'fullTextFloatingLicences',
      ifEmpty: 'No limit',
    }),
    setting('Full-text time-out', 'A floating seat that is not used for this long is free again.', {
      kind: 'count',
      key: 'fullTextTimeoutHours',
      unit: 'hours',
    }),
  ],
};

/** Those of the full-text index are on its own page. */
export const settingGroups: readonly SettingGroup[] = [
  {
    title: 'General',
    settings: [
      setting('Server name', 'The value of $SERVER$, and what imported files may call this install.', {
        kind: 'text',
        key: 'serverName',
      }),
      setting('Time zone', 'Workflow reads and writes dates in it, and escalations keep its hours.', {
        kind: 'zone',
        key: 'timeZone',
      }),
      setting('Sender of mail', "An address, or a name to show with the operator's address.", {
        kind: 'text',
        key: 'mailFrom',
        ifEmpty: "The operator's sender",
      }),
    ],
  },
  {
    title: 'Access',
    settings: [
      setting('Allow guests', 'An unknown name can log in, see what Public sees, and submit.', {
        kind: 'switch',
        key: 'allowGuests',
      }),
      setting('Submitter field', 'When locked it never changes, and submitters need no seat to change their entries.', {
        kind: 'choice',
        key: 'submitterMode',
        labels: { changeable: 'Changeable', locked: 'Locked' },
      }),
      setting('Saved logins', 'What other clients are told about keeping logins. Nothing enforces it.', {
        kind: 'choice',
        key: 'saveLogin',
        labels: { userChoice: 'The user chooses', always: 'Always', never: 'Never' },
      }),
    ],
  },
  {
    title: 'Searches',
    description: 'Searches for words have their own settings, on the page Full text.',
    settings: [
      setting('Match case', 'Whether =, != and LIKE tell capitals from small letters.', {
        kind: 'switch',
        key: 'caseSensitive',
      }),
      setting(
        'Allow searches for everything',
        'When off, only those who administer a schema can search it with no qualification.',
        {
          kind: 'switch',
          key: 'allowUnqualifiedSearches',
        },
      ),
      setting('Most entries in a list', 'The most that one call returns.', {
        kind: 'count',
        key: 'maxEntriesPerList',
        ifEmpty: 'No limit',
      }),
    ],
  },
  {
    title: 'Workflow and messages',
    settings: [
      setting('Wait for a program', 'How long a set-fields action waits for one, up to 20 seconds.', {
        kind: 'count',
        key: 'setProcessSeconds',
        ifEmpty: "The operator's limit",
        unit: 'seconds',
      }),
      setting('Hidden warnings', 'The numbers of notes and warnings that nobody gets. Errors are always shown.', {
        kind: 'numbers',
        key: 'suppressedWarnings',
      }),
    ],
  },
  seatSettings,
  fullTextSeatSettings,
  {
    title: 'Debug logs',
    description: 'Files in the folder that the operator names in REDRESS_LOG_DIR. They hold no values of fields.',
    settings: [
      log('Log calls', 'Each call, with its user, status and time.', 'api', 'apiLogFile'),
      log('Log filters', 'Each filter that is tested, and each action.', 'filter', 'filterLogFile'),
      log(
        'Log escalations',
        'Each run, each entry that is tested, and each action.',
        'escalation',
        'escalationLogFile',
      ),
      log('Log users', 'Logins, logouts, wrong passwords and floating seats.', 'user', 'userLogFile'),
      log(
        'Log distributed operations',
        'Each operation that is tried at a peer, and how it ended.',
        'distributed',
        'distributedLogFile',
      ),
      log('Log SQL', 'Each statement that is sent to the database.', 'sql', 'sqlLogFile'),
    ],
  },
];
