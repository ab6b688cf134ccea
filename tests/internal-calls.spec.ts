import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { allServices, fileDescriptorSet, internalServices } from '@redress/api';
import { Connection } from '@redress/client';
import { ClusterKey, InternalClient } from '@redress/service-kit';
import { reservePort, startInstall } from '@redress/testing';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { numberOf, refusalOf } from './support/outcomes.js';

const service = internalServices.NotifyTaskService;
const nothing = { tasks: [] };
let install;
let key;

beforeAll(async () => {
  install = await startInstall();
  key = new ClusterKey(await readFile(join(install.dataDir, 'cluster-secret'), 'utf8'));
});

afterAll(() => install?.stop());

function clientOf(addresses, withKey = key) {
  const client = new InternalClient(service, addresses, withKey);
  onTestFinished(() => client.onApplicationShutdown());
  return client.calls;
}

it("takes an internal call with the cluster's key, and with nothing else", async () => {
  const address = install.servers.REDRESS_NOTIFICATION_SERVERS;
  const connection = new Connection(address);
  onTestFinished(() => connection.close());
  const withToken = (token) => connection.call(service.methods.handOverNotifyTasks, { token, locale: {} }, nothing);

  await expect(clientOf([address]).handOverNotifyTasks(nothing)).resolves.toBeDefined();
  expect(await numberOf(clientOf([address], new ClusterKey('another')).handOverNotifyTasks(nothing))).toBe(623);
  expect(await numberOf(withToken(undefined))).toBe(623);
  expect(await numberOf(withToken(install.admin.token))).toBe(623);
});

it('skips a replica that is down', async () => {
  const down = `127.0.0.1:${await reservePort()}`;
  const calls = clientOf([down, install.servers.REDRESS_NOTIFICATION_SERVERS]);
  await expect.poll(() => calls.handOverNotifyTasks(nothing)).toBeDefined();

  for (let count = 0; count < 4; count++) await calls.handOverNotifyTasks(nothing);

  expect(await numberOf(clientOf([down]).handOverNotifyTasks(nothing))).toBe(90);
});

it('keeps internal services out of the gateway, its bridge, reflection and the SDK', async () => {
  const bridged = await fetch(`${install.http}/api/v1/${service.fullName}/HandOverNotifyTasks`, { method: 'POST' });

  expect(await numberOf(clientOf([install.grpc]).handOverNotifyTasks(nothing))).toBe(9006);
  expect(bridged.status).toBe(404);
  expect(fileDescriptorSet().includes('redress.internal')).toBe(false);
  expect(install.admin.calls).not.toHaveProperty('handOverNotifyTasks');
  expect(allServices.filter(({ internal }) => internal)).toEqual([]);
  expect(Object.values(internalServices).filter(({ internal }) => !internal)).toEqual([]);
});

it('ends endless streams when a server or a gateway stops, and names a server that a gateway lacks', async () => {
  const { REDRESS_ENTRY_SERVERS, REDRESS_ADMIN_SERVERS } = install.servers;
  const server = await install.startService('entry-server');
  const gateway = await install.startService('gateway', { REDRESS_ENTRY_SERVERS, REDRESS_ADMIN_SERVERS });
  const context = { token: install.admin.token, locale: {} };
  const connections = [server, gateway].map(({ address }) => new Connection(address));
  onTestFinished(() => connections.forEach((connection) => connection.close()));
  const request = { schema: 'Group', projection: { fields: 'all' } };
  const watches = connections.map(({ calls }) => calls.watchEntries(context, request)[Symbol.asyncIterator]());
  await Promise.all(watches.map((watch) => watch.next()));
  const overHttp = await fetch(`${gateway.http}/api/v1/WatchService/WatchEntries`, {
    method: 'POST',
    headers: { authorization: `Bearer ${context.token}` },
    body: JSON.stringify({ schema: 'Group' }),
  });
  const lacking = await refusalOf(connections[1].calls.listJobs(context, {}));
  expect(lacking.message).toContain('REDRESS_WORKER_SERVERS');

  const toItsEnd = async (watch) => {
    while (!(await watch.next()).done);
  };
  const endings = Promise.all(watches.map((watch) => refusalOf(toItsEnd(watch))));
  expect(await Promise.all([server.stop(), gateway.stop()])).toEqual([0, 0]);

  expect(await endings).toMatchObject(Array(2).fill({ number: 90, message: expect.stringContaining('stopping') }));
  expect(await overHttp.text()).toContain('The server is stopping');
  expect(server.output() + gateway.output()).not.toContain('Cancelling');
});
