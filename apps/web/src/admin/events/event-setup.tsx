import { Code, Text } from '@mantine/core';
import { Copyable } from '../../ui/copyable.js';
import { Panel } from '../../ui/panel.js';

const forTraps = `export REDRESS_SNMP_PORT=1162
export REDRESS_SNMP_COMMUNITIES=COMMUNITY`;

const forAlerts = `export REDRESS_ALERTS_PORT=8010
export REDRESS_ALERTS_TOKEN=TOKEN`;

export const EventSetup = () => (
  <Panel
    title="No listener is configured"
    description="With one, traps and alerts make entries, as the translations say."
  >
    <Text>For SNMP traps, set a port and a community, and start the install again:</Text>
    <Copyable label="the settings for traps" text={forTraps} />
    <Text>For Alertmanager, set a port and a token of at least 16 characters:</Text>
    <Copyable label="the settings for alerts" text={forAlerts} />
    <Text>
      Both listen on loopback unless <Code>REDRESS_EVENT_HOST</Code> says otherwise. The entries are made by the user{' '}
      <Code>Events</Code>, which needs no password, and groups that let it write to the schemas.
    </Text>
    <Text>
      A gateway that runs alone finds the daemon by <Code>REDRESS_EVENT_SERVERS</Code>. The rest, such as SNMPv3, is in{' '}
      <Code>docs/events.md</Code>. Translations can be written and tried before any of this.
    </Text>
  </Panel>
);
