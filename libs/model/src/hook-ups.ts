import type { EventListener } from './calls/event-calls.js';

export interface HookUp {
  /** The name by which the tool reaches the daemon. */
  readonly host?: string;
  /** Gives the value of a secret setting. Without it the lines only stand for secrets. */
  readonly secret?: (name: string) => string;
}

function addressOf({ host, machine, port }: EventListener, hookUp: HookUp): string {
  const name = hookUp.host ?? (host === '0.0.0.0' || host === '::' ? machine : host);
  return `${/^[^[]*:.*:/.test(name) ? `[${name}]` : name}:${port}`;
}

function receiverLines(listener: EventListener, hookUp: HookUp): string[] {
  const user = listener.accepts.find((way) => way.startsWith('basic '))?.slice('basic '.length);
  const [token, basic] = ['REDRESS_ALERTS_TOKEN', 'REDRESS_ALERTS_BASIC'];
  const given = (key: string, value: string | undefined, what: string) =>
    value === undefined
      ? `${key}_file: /etc/alertmanager/redress-secret # holds ${what}`
      : `${key}: ${JSON.stringify(value)}`;
  const proof = listener.accepts.includes('bearer')
    ? ['authorization:', `  ${given('credentials', hookUp.secret?.(token), token)}`]
    : [
        'basic_auth:',
        `  username: ${JSON.stringify(user)}`,
        `  ${given('password', hookUp.secret?.(basic).replace(/^[^:]*:/, ''), `the password of ${basic}`)}`,
      ];
  return [
    '# For alertmanager.yml. Name the receiver in a route.',
    'receivers:',
    '  - name: redress',
    '    webhook_configs:',
    `      - url: ${JSON.stringify(`http://${addressOf(listener, hookUp)}/alerts`)}`,
    '        send_resolved: true',
    '        http_config:',
    ...proof.map((line) => `          ${line}`),
  ];
}

function forwardingLines(listener: EventListener, hookUp: HookUp): string[] {
  const address = addressOf(listener, hookUp);
  if (!listener.accepts.includes('community')) {
    return [
      `# snmptrapd forwards by community, and REDRESS_SNMP_COMMUNITIES has none. Send SNMPv3 straight to ${address}.`,
    ];
  }
  const communities = hookUp.secret?.('REDRESS_SNMP_COMMUNITIES').split(',') ?? ['COMMUNITY'];
  return [
    '# For snmptrapd.conf. A trap keeps its community, which must be one of REDRESS_SNMP_COMMUNITIES.',
    ...communities.map((community) => `authCommunity log,net ${community.trim()}`),
    'addForwarderInfo yes',
    `forward default ${address.startsWith('[') ? 'udp6' : 'udp'}:${address}`,
  ];
}

/** The configuration that makes snmptrapd or Alertmanager send to a listener. */
export const hookUpLines = (listener: EventListener, hookUp: HookUp = {}): string[] =>
  (listener.kind === 'snmp' ? forwardingLines : receiverLines)(listener, hookUp);
