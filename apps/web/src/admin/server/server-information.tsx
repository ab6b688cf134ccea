import { Table } from '@mantine/core';
import type { InfoValue } from '@redress/model';
import { useCall } from '../../server/queries.js';
import { Loaded } from '../../ui/states.js';
import { timeText } from '../../ui/wording.js';
import { Frame, Rows } from '../../ui/frame.js';

const plain = (value: InfoValue) => (value === null ? 'Unknown' : String(value));
const flag = (value: InfoValue) => (value ? 'Yes' : 'No');
const moment = (value: InfoValue) => (typeof value === 'number' && value > 0 ? timeText(value) : 'Never');

const facts: readonly (readonly [item: string, label: string, textOf: (value: InfoValue) => string])[] = [
  ['VERSION', 'Version of Redress', plain],
  ['SERVER_LICENSE', 'Its licence', plain],
  ['SERVER_IDENT', 'Id of this install', plain],
  ['FULL_HOSTNAME', 'Host of the admin server', plain],
  ['OS', 'Operating system', plain],
  ['HARDWARE', 'Hardware', plain],
  ['DB_TYPE', 'Database', plain],
  ['DB_VERSION', 'Version of the database', plain],
  ['DB_NAME', 'Name of the database', plain],
  ['EMBEDDED_SQL', 'The database is embedded', flag],
  ['MAX_F_DAEMONS', 'Entry servers for writes', plain],
  ['MAX_L_DAEMONS', 'Entry servers for searches', plain],
  ['ESCL_DAEMON', 'An escalation daemon is running', flag],
  ['STRUCT_CHANGE', 'Definitions last changed', moment],
  ['U_CACHE_CHANGE', 'Users last changed', moment],
  ['G_CACHE_CHANGE', 'Groups last changed', moment],
];

export const ServerInformation = () => (
  <Frame title="Server information" description="These are facts, and cannot be changed here.">
    <Loaded query={useCall('getServerInfo', { items: facts.map(([item]) => item) })}>
      {({ items }) => (
        <Rows label="Server information">
          {facts.map(([item, label, textOf]) => (
            <Table.Tr key={item}>
              <Table.Th scope="row" fw={400} c="dimmed" w="45%">
                {label}
              </Table.Th>
              <Table.Td>
                <span className="verbatim">{textOf(items.find(({ name }) => name === item)?.value ?? null)}</span>
              </Table.Td>
            </Table.Tr>
          ))}
        </Rows>
      )}
    </Loaded>
  </Frame>
);
