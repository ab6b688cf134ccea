import type { Install } from '@redress/testing';
import { describe, round } from './measure.js';

const seconds = 8;

/** Creates that each send a notification, against plain ones, with the time that the queues need afterwards. */
export async function benchNotifying(install: Install): Promise<void> {
  const { admin } = install;
  for (const name of ['Plain', 'Notifying']) await admin.schemas.create({ name, fields: [] });
  await admin.filters.create({
    name: 'Tell the agent',
    schemas: ['Notifying'],
    operations: ['create'],
    actions: [
      { kind: 'notify', recipients: 'agent', mechanism: 'notifier', priority: 0, subject: '', text: '$8$', fields: [] },
    ],
  });
  const { entries } = await install.login('admin', install.adminPassword, install.servers.REDRESS_ENTRY_SERVERS);
  const create = (schema: string) => (serial: number) =>
    entries.create(schema, { 'Short Description': `No. ${serial}` });

  await round(create('Notifying'));
  await install.queuesDrained();
  const plain = await round(create('Plain'), seconds);
  const notifying = await round(create('Notifying'), seconds);
  const ended = performance.now();
  await install.queuesDrained();

  console.log(`plain create      ${describe(plain)}`);
  console.log(`notifying create  ${describe(notifying)}  ratio ${(notifying.perSecond / plain.perSecond).toFixed(2)}`);
  console.log(`The last notification was stored ${(performance.now() - ended).toFixed(0)} ms after the last write.`);
}
