import { availableParallelism, cpus } from 'node:os';
import { startInstall, type Install } from '@redress/testing';
import { benchData } from './data.js';
import { benchDefinitions } from './definitions.js';
import { benchEntryCalls } from './entry-calls.js';
import { benchEscalations } from './escalations.js';
import { benchFullText } from './full-text.js';
import { clients } from './measure.js';
import { benchNotifying } from './notifying.js';
import { agentGroup } from './workload.js';

/** Each is given the token of a user who is not an administrator. */
const suites: Record<string, (install: Install, token: string) => Promise<void>> = {
  entries: benchEntryCalls,
  escalations: benchEscalations,
  notifying: benchNotifying,
  definitions: benchDefinitions,
  data: benchData,
  fulltext: benchFullText,
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(suites);
console.log(`${availableParallelism()} × ${cpus()[0]?.model ?? 'CPU'}, Node ${process.version}, ${clients} clients`);

for (const name of chosen) {
  const suite = suites[name];
  if (!suite) throw new Error(`There is no suite "${name}". There are: ${Object.keys(suites).join(', ')}.`);
  const install = await startInstall({ separate: true });
  try {
    await install.addGroup('Agents', agentGroup);
    const { identity } = await install.addUser('agent', { groups: [agentGroup] });
    console.log(`\n${name}`);
    await suite(install, identity.token);
  } finally {
    await install.stop();
  }
}
