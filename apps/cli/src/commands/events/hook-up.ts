import { isIPv6 } from 'node:net';
import { refusal, type EventListener } from '@redress/model';

export const tools = ['alertmanager', 'snmptrapd'] as const;
export type Tool = (typeof tools)[number];

export interface HookUpOptions {
  readonly host?: string;
  readonly showSecrets?: boolean;
}

function addressOf({ host, machine, port }: EventListener, options: HookUpOptions): string {
  const name = options.host ?? (host === '0.0.0.0' || host === '::' ? machine : host);
  return `${isIPv6(name) ? `[${name}]` : name}:${port}`;
}

/** No call returns a secret, so it can only come from this command's own environment. */
function secret(name: string): string {
  const value = process.env[name];
  if (value) return value;
  throw refusal('badRequest', `--show-secrets needs ${name} in the environment, since no server tells it.`);
}

function receiverLines(listener: EventListener, options: HookUpOptions): string[] {
  const user = listener.accepts.find((way) => way.startsWith('basic '))?.slice('basic '.length);
  const [token, basic] = ['REDRESS_ALERTS_TOKEN', 'REDRESS_ALERTS_BASIC'];
  const given = (key: string, read: () => string, what: string) =>
    options.showSecrets
      ? `${key}: ${JSON.stringify(read())}`
      : `${key}_file: /etc/alertmanager/redress-secret # holds ${what}`;
  const proof = listener.accepts.includes('bearer')
    ? ['authorization:', `  ${given('credentials', () => secret(token), token)}`]
    : [
        'basic_auth:',
        `  username: ${JSON.stringify(user)}`,
        `  ${given('password', () => secret(basic).replace(/^[^:]*:/, ''), `the password of ${basic}`)}`,
      ];
  return [
    '# For alertmanager.yml. Name the receiver in a route.',
    'receivers:',
    '  - name: redress',
    '    webhook_configs:',
    `      - url: ${JSON.stringify(`http://${addressOf(listener, options)}/alerts`)}`,
    '        send_resolved: true',
    '        http_config:',
    ...proof.map((line) => `          ${line}`),
  ];
}

function forwardingLines(listener: EventListener, options: HookUpOptions): string[] {
  const address = addressOf(listener, options);
  if (!listener.accepts.includes('community')) {
    return [
      `# snmptrapd forwards by community, and REDRESS_SNMP_COMMUNITIES has none. Send SNMPv3 straight to ${address}.`,
    ];
  }
  const communities = options.showSecrets ? secret('REDRESS_SNMP_COMMUNITIES').split(',') : ['COMMUNITY'];
  return [
    '# For snmptrapd.conf. A trap keeps its community, which must be one of REDRESS_SNMP_COMMUNITIES.',
    ...communities.map((community) => `authCommunity log,net ${community.trim()}`),
    'addForwarderInfo yes',
    `forward default ${address.startsWith('[') ? 'udp6' : 'udp'}:${address}`,
  ];
}

/** The configuration for one tool, or for each that has a listener. */
export function hookUps(listeners: readonly EventListener[], wanted: Tool | undefined, options: HookUpOptions) {
  const found = (wanted ? [wanted] : tools).flatMap((tool) => {
    const listener = listeners.find(({ kind }) => kind === (tool === 'snmptrapd' ? 'snmp' : 'alerts'));
    return listener ? { tool, lines: (tool === 'snmptrapd' ? forwardingLines : receiverLines)(listener, options) } : [];
  });
  if (found.length > 0) return found;
  const setting = wanted === 'snmptrapd' ? 'REDRESS_SNMP_PORT' : 'REDRESS_ALERTS_PORT';
  throw refusal('notConfigured', `No event daemon listens for ${wanted ?? 'anything'}. Set ${setting}.`);
}
