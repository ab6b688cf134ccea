import { Alert, Anchor } from '@mantine/core';
import type { EntryCustody, PeerEntry, PendingOperation } from '@redress/model';
import { IconAlertTriangle, IconArrowsExchange, IconLock } from '@tabler/icons-react';
import { Link } from 'wouter';
import { hasFailed } from '../../admin/distribution/wording.js';
import { paths } from '../../paths.js';
import type { Distribution } from './distribution.js';

const placeOf = ({ peer, schema, entryId }: PeerEntry) => `${schema} ${entryId} at ${peer}`;

function Custody({ custody: { role, masterAt = 'another install', source, copies } }: { custody: EntryCustody }) {
  const locked = { role: 'status', color: 'blue', icon: <IconLock size={18} />, py: 'xs' };
  switch (role) {
    case 'copy':
      return (
        <Alert {...locked} title={`This is a read-only copy. Its master is at ${masterAt}`}>
          {source && `It follows ${placeOf(source)}. `}Changes are made to the master.
        </Alert>
      );
    case 'handingOver':
      return (
        <Alert {...locked} title={`This entry is being handed over to ${masterAt}`}>
          Nobody can change it until that install has answered.
        </Alert>
      );
    case 'master':
      return (
        copies.length > 0 && (
          <Alert role="status" color="gray" icon={<IconArrowsExchange size={18} />} py="xs" className="no-print">
            This is the master of {new Intl.ListFormat('en').format(copies.map(placeOf))}.
          </Alert>
        )
      );
  }
}

function Pending({ operation }: { operation: PendingOperation }) {
  const { kind, peer, schema, entryId, reason } = operation;
  const Icon = reason ? IconAlertTriangle : IconArrowsExchange;
  const color = hasFailed(operation) ? 'red' : reason ? 'yellow' : 'gray';
  return (
    <Alert role="status" color={color} icon={<Icon size={18} />} py="xs" className="no-print">
      <span className="verbatim">
        The {kind} for {peer} {hasFailed(operation) ? 'has failed' : 'is pending'}. {reason}
      </span>{' '}
      <Anchor component={Link} href={paths.admin('pending', { schema, entry: entryId })} c="inherit" underline="always">
        Pending operations
      </Anchor>
    </Alert>
  );
}

export function CustodyNotice({ distribution: { custody, operations } }: { distribution: Distribution }) {
  // Each save of a master queues an update, which is worth a word only if it is in trouble.
  const told = operations.find(({ reason }) => reason) ?? operations.find(({ kind }) => kind !== 'update');
  return (
    <>
      {custody && <Custody custody={custody} />}
      {told && <Pending operation={told} />}
    </>
  );
}
