import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, it, onTestFinished } from 'vitest';
import { reservePort } from './reserved-ports.js';

it('reserves a port that a server can take, and that nobody else can reserve', async () => {
  const port = await reservePort();
  const [server, rival] = [createServer(), createSocket('udp4')];
  onTestFinished(() => void [server, rival].forEach((it) => it.close()));

  expect(port).toBeLessThan(32_768);
  await expect(once(rival.bind(port, '127.0.0.1'), 'listening')).rejects.toMatchObject({ code: 'EADDRINUSE' });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  expect(server.address().port).toBe(port);
});
