import { literalPattern } from '@redress/forms';
import {
  character,
  coreFields,
  groupIdsIn,
  groupListOf,
  integer,
  numberIn,
  reservedFields,
  textIn,
  type Entry,
  type InputValues,
  type Qualification,
  type Value,
} from '@redress/model';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { callQuery, refresh, useCall } from '../../server/queries.js';
import { usualPageSize } from '../../ui/paging.js';

export const userSchema = 'User';

// By the numbers of their choices.
export const licences = ['Read', 'Fixed', 'Floating'];
export const fullTextSeats = ['None', 'Fixed', 'Floating'];
export const mechanisms = ['None', 'Notifier', 'Email'];

export interface AccountValues {
  readonly login: string;
  readonly fullName: string;
  readonly email: string;
  /** Never read. Empty leaves it as it is. */
  readonly password: string;
  readonly groups: readonly number[];
  readonly licence: number;
  readonly fullTextSeat: number;
  readonly mechanism: number;
  readonly disabled: boolean;
}

/** An entry of the User schema. */
export interface Account extends AccountValues {
  readonly id: string;
  readonly version: number;
}

export const newAccount: AccountValues = {
  ...{ login: '', fullName: '', email: '', password: '' },
  ...{ groups: [], licence: 1, fullTextSeat: 1, mechanism: 1, disabled: false },
};

const fields = {
  login: reservedFields.loginName,
  fullName: coreFields.shortDescription,
  email: reservedFields.emailAddress,
  groups: reservedFields.groupList,
  licence: reservedFields.licence,
  fullTextSeat: reservedFields.fullTextLicence,
  mechanism: reservedFields.notifyMechanism,
  disabled: coreFields.status,
};

export const accountProjection = { fields: Object.values(fields), keyById: true };

export function accountIn({ id, version, values }: Entry): Account {
  const text = (field: number) => textIn(values.get(String(field))) ?? '';
  const number = (field: number) => numberIn(values.get(String(field))) ?? 0;
  return {
    ...{ id, version, password: '' },
    login: text(fields.login),
    fullName: text(fields.fullName),
    email: text(fields.email),
    groups: groupIdsIn(text(fields.groups)),
    licence: number(fields.licence),
    fullTextSeat: number(fields.fullTextSeat),
    mechanism: number(fields.mechanism),
    disabled: number(fields.disabled) !== 0,
  };
}

export const textValue = (text: string): Value => (text === '' ? null : character(text));
export const choiceValue = (value: number): Value => ({ type: 'selection', value });

/** Only what is given is written. */
export function valuesOf(changes: Partial<AccountValues>): InputValues {
  const values = new Map<string, Value>();
  function put<Given>(field: number, given: Given | undefined, valueOf: (given: Given) => Value): void {
    if (given !== undefined) values.set(String(field), valueOf(given));
  }
  put(fields.login, changes.login, textValue);
  put(fields.fullName, changes.fullName, textValue);
  put(fields.email, changes.email, textValue);
  put(reservedFields.password, changes.password || undefined, textValue);
  put(fields.groups, changes.groups, (groups) => textValue(groupListOf(groups)));
  put(fields.licence, changes.licence, choiceValue);
  put(fields.fullTextSeat, changes.fullTextSeat, choiceValue);
  put(fields.mechanism, changes.mechanism, choiceValue);
  put(fields.disabled, changes.disabled, (disabled) => choiceValue(Number(disabled)));
  return values;
}

const compared = (fieldId: number, operator: '=' | '!=' | 'LIKE', value: string | number): Qualification => ({
  kind: 'comparison',
  operator,
  left: { kind: 'field', fieldId, source: 'entry' },
  right: {
    kind: 'value',
    value: typeof value === 'string' ? character(value) : integer(value),
  },
});

export interface AccountSearch {
  /** Each word must be in the login name, the full name or the address, in any case. */
  readonly text?: string;
  readonly group?: number;
  readonly licence?: number;
  readonly fullTextSeat?: number;
  readonly disabled?: boolean;
}

function qualificationOf({
  text = '',
  group,
  licence,
  fullTextSeat,
  disabled,
}: AccountSearch): Qualification | undefined {
  const terms = (text.match(/\S+/g) ?? []).map((word): Qualification => {
    const pattern = `%${literalPattern(word)}%`;
    return {
      kind: 'or',
      terms: [fields.login, fields.fullName, fields.email].map((id) => compared(id, 'LIKE', pattern)),
    };
  });
  if (group !== undefined) {
    const patterns = [`${group};%`, `%;${group};%`];
    terms.push({ kind: 'or', terms: patterns.map((pattern) => compared(fields.groups, 'LIKE', pattern)) });
  }
  if (licence !== undefined) terms.push(compared(fields.licence, '=', licence));
  if (fullTextSeat !== undefined) terms.push(compared(fields.fullTextSeat, '=', fullTextSeat));
  if (disabled !== undefined) terms.push(compared(fields.disabled, disabled ? '!=' : '=', 0));
  return terms.length > 1 ? { kind: 'and', terms } : terms[0];
}

/** One page of users, by login name. The server searches, so their number does not matter. */
export function useAccounts(search: AccountSearch, page = 1, wanted = usualPageSize) {
  const most = useCall('getSettings', {}, { staleTime: 30_000 }).data?.settings.maxEntriesPerList;
  const size = Math.min(wanted, most || wanted);
  return useQuery({
    ...callQuery('listEntries', {
      schema: userSchema,
      qualification: qualificationOf(search),
      sort: [{ field: fields.login, descending: false }],
      projection: accountProjection,
      pageSize: size,
      offset: (page - 1) * size,
      count: true,
    }),
    select: ({ entries, total = 0 }) => ({ accounts: entries.map(accountIn), total, size }),
    placeholderData: keepPreviousData,
  });
}

/** After a change to a user or a group. */
export const refreshPeople = (): Promise<void> =>
  refresh('listEntries', 'getEntry', 'getStatistics', 'listUsers', 'listGroups', 'getLicences');
