import { randomInt } from 'node:crypto';
import { createSocket, type Socket } from 'node:dgram';
import getPort from 'get-port';

/** Below the ports that systems give to outgoing connections and to those who listen on port 0. */
const range = { from: 20_000, to: 30_000 };
const tries = 100;

/** Only one process can hold the UDP port of a number, and that leaves the TCP port free. */
function claim(port: number): Promise<Socket | undefined> {
  return new Promise((done) => {
    const socket = createSocket('udp4').unref();
    socket.on('error', () => socket.close(() => done(undefined)));
    socket.bind(port, '127.0.0.1', () => done(socket));
  });
}

/**
 * A free TCP port for a server that starts later, or starts again. While this process lives, neither the system nor
 * another Redress on the machine chooses it. If none can be reserved, it is any port that is free now.
 */
export async function reservePort(host = '127.0.0.1'): Promise<number> {
  for (let left = tries; left > 0; left--) {
    const port = randomInt(range.from, range.to);
    const claimed = await claim(port);
    if (claimed && (await getPort({ host, port })) === port) return port;
    claimed?.close();
  }
  return getPort({ host });
}
