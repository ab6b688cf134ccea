import { randomUUID } from 'node:crypto';
import { Refusal, refusal } from '@redress/model';
import type { Logger } from './logger.js';

/** Anything but a refusal is our fault. The log gets the details, and the caller only a way to find them. */
export function asRefusal(thrown: unknown, logger: Logger, call: object): Refusal {
  if (thrown instanceof Refusal) return thrown;
  const incident = randomUUID();
  logger.error({ err: thrown, incident, ...call }, 'A call failed unexpectedly');
  return refusal('internalError', `The server failed unexpectedly. Its log has the cause, under incident ${incident}.`);
}
