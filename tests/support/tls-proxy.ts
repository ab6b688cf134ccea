import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { createServer as createTlsServer } from 'node:tls';
import { generate } from 'selfsigned';

const day = 86_400_000;

async function certify(commonName, extensions, { ca, expired } = {}) {
  const dates = {
    notBeforeDate: new Date(Date.now() - 2 * day),
    notAfterDate: new Date(Date.now() + (expired ? -day : day)),
  };
  const options = { keyType: 'ec', algorithm: 'sha256', extensions, ca, ...dates };
  const made = await generate([{ name: 'commonName', value: commonName }], options);
  return { cert: made.cert, key: made.private };
}

/** A certificate authority, which can certify hosts and clients. */
export async function newAuthority(name) {
  const ca = await certify(name, [{ name: 'basicConstraints', cA: true }]);
  const issue = (host, options) =>
    certify(host, [{ name: 'subjectAltName', altNames: [{ type: 2, value: host }] }], { ca, ...options });
  return { cert: ca.cert, issue };
}

/** Passes connections on loopback to `target`, after ending TLS if `tls` has options for that. */
export async function startProxy(target, tls) {
  const [host, port] = target.split(':');
  const sockets = new Set();
  const proxy = {
    /** While it is set, what is sent vanishes, and connections stay open. */
    silent: false,
    swallowed: 0,
    cut: () => sockets.forEach((socket) => socket.destroy()),
    async stop() {
      proxy.cut();
      await once(server.close(), 'close');
    },
  };
  const track = (socket) => sockets.add(socket.on('error', () => undefined).on('close', () => sockets.delete(socket)));
  const pass = (from, to) => {
    track(from);
    from.on('data', (bytes) => (proxy.silent ? (proxy.swallowed += bytes.length) : to.write(bytes)));
    from.on('close', () => to.destroy());
  };
  const onConnection = (client) => {
    const onward = connect(Number(port), host);
    pass(client, onward);
    pass(onward, client);
  };
  const server = tls ? createTlsServer({ ALPNProtocols: ['h2'], ...tls }, onConnection) : createServer(onConnection);
  await once(server.on('connection', track).listen(0, '127.0.0.1'), 'listening');
  return Object.assign(proxy, { address: `127.0.0.1:${server.address().port}` });
}
