import { Checkbox, Modal, PasswordInput, SimpleGrid, TextInput } from '@mantine/core';
import { roleGroups, specialGroups } from '@redress/model';
import { useState, type ChangeEvent } from 'react';
import { useCall } from '../../server/queries.js';
import { GroupsPicker } from '../../ui/pickers.js';
import { Failure } from '../../ui/states.js';
import { isSame } from '../sameness.js';
import {
  accountIn,
  accountProjection,
  fullTextSeats,
  licences,
  mechanisms,
  newAccount,
  userSchema,
  valuesOf,
  type Account,
  type AccountValues,
} from './accounts.js';
import { EntryDialog } from './entry-dialog.js';
import { NumberedSelect } from './numbered-select.js';

const licenceMeanings = [
  'Can search and submit, but not change entries.',
  'Can change entries, on a seat of their own.',
  'Can change entries while a shared seat is free.',
];
const fullTextMeanings = [
  'Cannot search across schemas, or by words.',
  'Can search by words, on a seat of their own.',
  'Can search by words while a shared seat is free.',
];
const mechanismMeanings = [
  'Only when workflow names a way.',
  'In the inbox, unless workflow names a way.',
  'By mail, unless workflow names a way.',
];
const unlisted = [specialGroups.public, ...roleGroups];

function UserForm({ stored, onClose }: { stored?: Account; onClose: () => void }) {
  const [typed, setTyped] = useState<Partial<AccountValues>>({});
  // Groups are held as who joins and who leaves, so that what another administrator changes meanwhile stays.
  const [memberships, setMemberships] = useState<ReadonlyMap<number, boolean>>(new Map());
  const before = stored?.groups ?? [];
  const groups = [...new Set([...before, ...memberships.keys()])].filter((id) => memberships.get(id) ?? true);
  const changes = { ...typed, ...(!isSame(groups, before) && { groups }) };
  function regroup(next: readonly number[]): void {
    const toggled = [...groups, ...next].filter((id) => groups.includes(id) !== next.includes(id));
    setMemberships(new Map([...memberships, ...toggled.map((id) => [id, next.includes(id)] as const)]));
  }

  const user = { ...(stored ?? newAccount), ...changes };
  const change = (more: Partial<AccountValues>) => setTyped({ ...typed, ...more });
  const text = (key: 'login' | 'fullName' | 'email' | 'password') => ({
    value: user[key],
    onChange: (event: ChangeEvent<HTMLInputElement>) => change({ [key]: event.currentTarget.value }),
  });

  return (
    <EntryDialog
      schema={userSchema}
      noun="user"
      name={user.login}
      stored={stored}
      values={valuesOf(stored ? changes : user)}
      dirty={valuesOf(changes).size > 0}
      ifDeleted="Their sessions end, and their saved searches and macros go. Entries keep their name. To keep the account, disable it instead."
      onClose={onClose}
    >
      <SimpleGrid cols={{ base: 1, xs: 2 }} spacing="sm">
        <TextInput label="Login name" required autoComplete="off" data-autofocus {...text('login')} />
        <TextInput label="Full name" autoComplete="off" {...text('fullName')} />
        <TextInput label="Mail address" inputMode="email" autoComplete="off" {...text('email')} />
        <PasswordInput
          label={stored ? 'New password' : 'Password'}
          placeholder={stored ? 'Empty keeps the present one' : 'Needed to log in'}
          autoComplete="new-password"
          {...text('password')}
        />
      </SimpleGrid>
      <GroupsPicker
        label="Groups"
        placeholder={user.groups.length === 0 ? 'Only Public' : undefined}
        without={unlisted}
        value={user.groups}
        onChange={regroup}
      />
      <SimpleGrid cols={{ base: 1, xs: 2 }} spacing="sm">
        <NumberedSelect
          label="Licence"
          choices={licences}
          meanings={licenceMeanings}
          value={user.licence}
          onChange={(licence) => change({ licence })}
        />
        <NumberedSelect
          label="Full-text seat"
          choices={fullTextSeats}
          meanings={fullTextMeanings}
          value={user.fullTextSeat}
          onChange={(fullTextSeat) => change({ fullTextSeat })}
        />
        <NumberedSelect
          label="Notify by"
          choices={mechanisms}
          meanings={mechanismMeanings}
          value={user.mechanism}
          onChange={(mechanism) => change({ mechanism })}
        />
      </SimpleGrid>
      <Checkbox
        mt={4}
        label="Disabled"
        description="Ends their sessions and frees their seat. They cannot log in, and are not notified."
        checked={user.disabled}
        onChange={() => change({ disabled: !user.disabled })}
      />
    </EntryDialog>
  );
}

/** Without an entry id, it adds a user. */
export function UserDialog({ entryId, onClose }: { entryId?: string; onClose: () => void }) {
  const request = { schema: userSchema, entryId: entryId ?? '', projection: accountProjection };
  const { data, error, refetch } = useCall('getEntry', request, { enabled: entryId !== undefined });
  if (entryId === undefined || data) return <UserForm stored={data && accountIn(data.entry)} onClose={onClose} />;
  return (
    error && (
      <Modal opened title="Change the user" onClose={onClose}>
        <Failure error={error} onRetry={refetch} />
      </Modal>
    )
  );
}
