import { serverKey } from '@redress/model';
import { useCall } from '../../../server/queries.js';
import { useIdentity } from '../../../session/session.js';
import { Choice } from './plain-inputs.js';

interface ServerPickerProps {
  /** A peer's name. Undefined is this install. */
  readonly value: string | undefined;
  readonly onChange: (server: string | undefined) => void;
}

/** It shows only where there is a choice. */
export function ServerPicker({ value, onChange }: ServerPickerProps) {
  const { administrator } = useIdentity();
  const { data } = useCall('listPeers', {}, { enabled: administrator });
  const names = (data?.peers ?? []).map(({ name }) => name);
  if (value === undefined && names.length === 0) return null;

  const registered = value === undefined ? undefined : names.find((name) => serverKey(name) === serverKey(value));
  const others = value === undefined || registered ? names : [...names, value];
  return (
    <Choice<string | undefined>
      label="Server"
      options={[[undefined, 'This server'], ...others.map((name) => [name, name] as const)]}
      error={data && value !== undefined && !registered && 'It is not a registered peer.'}
      value={registered ?? value}
      onChange={onChange}
    />
  );
}
