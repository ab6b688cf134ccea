import type { FastifyRequest } from 'fastify';
import type { Backends } from '../backends/backends.js';
import { contextOf } from '../http/call-context.js';
import { defaultTimeout } from './timeouts.js';

/** Reads a request. Clients log in again on 401, so a bad token outranks whatever else is wrong with it. */
export async function read<Read>(
  backends: Backends,
  request: FastifyRequest,
  reading: () => Read | Promise<Read>,
): Promise<Read> {
  try {
    return await reading();
  } catch (thrown) {
    await backends.calls('SessionService').verifyUser(contextOf(request, defaultTimeout), {});
    throw thrown;
  }
}
