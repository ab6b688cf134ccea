import { listed } from './pages.js';
import type { CallOptions, ClientCalls } from './session.js';

export const escalationRunsOn = (calls: ClientCalls) => ({
  /** Starts a run now. With `wait`, resolves when it has ended. */
  async start(name: string, { wait, ...options }: { wait?: boolean } & CallOptions = {}) {
    const { run, messages } = await calls.runEscalation({ name, wait }, options);
    return { ...run, messages };
  },
  /** The newest runs, of one escalation or of all: 100 unless `limit` says otherwise. */
  async list({ escalation, limit }: { escalation?: string; limit?: number } = {}) {
    const { runs, messages } = await calls.listEscalationRuns({ escalation, pageSize: limit });
    return listed(runs, messages);
  },
});
