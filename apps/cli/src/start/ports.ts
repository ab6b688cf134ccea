import { createServer, isIPv6 } from 'node:net';
import { reservePort } from '@redress/store';
import { within } from './waiting.js';

/** Long enough for the services of a controller that was just killed to let go. */
const portPatience = 1000;

export const addressOf = (host: string, port: number): string => `${isIPv6(host) ? `[${host}]` : host}:${port}`;

/** Where a client on this machine finds a server that listens on `host`. */
export const reachable = (host: string): string => ({ '0.0.0.0': '127.0.0.1', '::': '::1' })[host] ?? host;

const tryListening = (host: string, port: number) =>
  new Promise<NodeJS.ErrnoException | undefined>((done) => {
    const server = createServer((socket) => socket.destroy()).once('error', done);
    server.listen({ host, port }, () => server.close(() => done(undefined)));
  });

/** Port 0 is settled here and not by the service, so that a restarted service comes back where it was. */
export async function checkedPort(host: string, port: number, setting: string): Promise<number> {
  await within(portPatience, async () => (await tryListening(host, port))?.code !== 'EADDRINUSE');
  const fault = await tryListening(host, port);
  switch (fault?.code) {
    case undefined:
      return port === 0 ? reservePort(host) : port;
    case 'EADDRINUSE':
      throw new Error(`Port ${port} on ${host} is already in use. Free it, or choose another with ${setting}.`);
    case 'EACCES':
      throw new Error(`This user may not listen on port ${port}. Choose another with ${setting}.`);
    default:
      throw new Error(`Cannot listen on ${host} (${String(fault?.code)}). Give --host an address of this machine.`);
  }
}
