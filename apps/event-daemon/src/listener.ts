import type { EventListener } from '@redress/model';

export interface Listener {
  readonly description: Pick<EventListener, 'kind' | 'port' | 'accepts' | 'engineId'>;
  /** Takes no more events. Those that it has taken can still be answered. */
  pause(): Promise<void>;
  close(): Promise<void>;
}

/** A socket that serves both kinds of address shows an IPv4 sender in the form of IPv6. */
export const plainAddress = (address = ''): string => address.replace(/^::ffff:(?=\d+\.)/, '');
