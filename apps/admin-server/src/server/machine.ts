import { hostname, machine, release, type } from 'node:os';
import { z } from 'zod';

export const machineSettings = z.object({
  /** `redress start` sets it if the database is its own. */
  REDRESS_DATABASE_EMBEDDED: z.enum(['0', '1']).default('0'),
});

/** What server information says of the machine that this admin server runs on. */
export class Machine {
  readonly facts;

  constructor({ REDRESS_DATABASE_EMBEDDED: embedded }: z.output<typeof machineSettings>) {
    this.facts = {
      embedded: Number(embedded),
      hardware: machine(),
      system: `${type()} ${release()}`,
      shortHost: hostname().replace(/\..*/, ''),
      fullHost: hostname(),
    };
  }
}
