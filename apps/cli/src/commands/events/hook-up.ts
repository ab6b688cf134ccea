import { hookUpLines, refusal, type EventListener } from '@redress/model';

export const tools = ['alertmanager', 'snmptrapd'] as const;
export type Tool = (typeof tools)[number];

export interface HookUpOptions {
  readonly host?: string;
  readonly showSecrets?: boolean;
}

/** No call returns a secret, so it can only come from this command's own environment. */
function secret(name: string): string {
  const value = process.env[name];
  if (value) return value;
  throw refusal('badRequest', `--show-secrets needs ${name} in the environment, since no server tells it.`);
}

/** The configuration for one tool, or for each that has a listener. */
export function hookUps(listeners: readonly EventListener[], wanted: Tool | undefined, options: HookUpOptions) {
  const hookUp = { host: options.host, secret: options.showSecrets ? secret : undefined };
  const found = (wanted ? [wanted] : tools).flatMap((tool) => {
    const listener = listeners.find(({ kind }) => kind === (tool === 'snmptrapd' ? 'snmp' : 'alerts'));
    return listener ? { tool, lines: hookUpLines(listener, hookUp) } : [];
  });
  if (found.length > 0) return found;
  const setting = wanted === 'snmptrapd' ? 'REDRESS_SNMP_PORT' : 'REDRESS_ALERTS_PORT';
  throw refusal('notConfigured', `No event daemon listens for ${wanted ?? 'anything'}. Set ${setting}.`);
}
