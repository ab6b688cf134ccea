import { z } from 'zod';

const milliseconds = (least: number, usual: number) => z.coerce.number().int().min(least).max(3_600_000).default(usual);

export const laneSettings = z.object({
  REDRESS_DSO_RETRY_MS: milliseconds(1, 1000),
  REDRESS_DSO_TIMEOUT_MS: milliseconds(100, 30_000),
  REDRESS_DSO_LEASE_MS: milliseconds(500, 8000),
});

/** In milliseconds. */
export class Timing {
  /** The first pause after a failure. The longer ones are multiples of it. */
  readonly pause: number;
  /** A replica that was killed holds up its peers for this long. */
  readonly lease: number;
  readonly #patience: number;

  constructor(settings: z.output<typeof laneSettings>) {
    this.pause = settings.REDRESS_DSO_RETRY_MS;
    this.lease = settings.REDRESS_DSO_LEASE_MS;
    this.#patience = settings.REDRESS_DSO_TIMEOUT_MS;
  }

  /** A call gets a millisecond more for each 50 bytes that it carries. */
  deadline(bytes = 0): { deadline: number } {
    return { deadline: Date.now() + this.#patience + Math.ceil(bytes / 50) };
  }
}
