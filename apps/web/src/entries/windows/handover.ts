import type { Values } from '@redress/model';

/** Values on their way to the next page. They stay out of its address, which others get to see and to write. */
export interface Handover {
  readonly values: Values;
  readonly isCopy?: boolean;
}

let waiting: { readonly ticket: string; readonly handover: Handover } | undefined;

/** Gives the page's query parameter `from`. */
export function handOver(handover: Handover): string {
  waiting = { ticket: Date.now().toString(36), handover };
  return waiting.ticket;
}

export function takeHandover(ticket: string | null): Handover | undefined {
  const handover = waiting?.ticket === ticket ? waiting.handover : undefined;
  waiting = undefined;
  return handover;
}
