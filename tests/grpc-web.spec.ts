import { execFile } from 'node:child_process';
import { on, once } from 'node:events';
import { request } from 'node:http';
import { promisify } from 'node:util';
import { framesIn, grpcWebType, messageFrame, services } from '@redress/api';
import { startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { WebSocket } from 'ws';

let install, cookie;
const ownPage = { 'redress-own-page': '1' };
const { verifyUser } = services.SessionService.methods;
const { receiveNotifications } = services.NotificationService.methods;

function logIn(headers) {
  const body = new URLSearchParams({ username: 'admin', password: install.adminPassword });
  return fetch(`${install.http}/api/session`, { method: 'POST', body, headers });
}

async function statusOf(headers, body = messageFrame(new Uint8Array())) {
  const sent = { method: 'POST', body, headers: { 'content-type': grpcWebType, ...headers } };
  const answer = await fetch(install.http + verifyUser.path, sent);
  for await (const frame of framesIn(answer.body))
    if (frame.kind === 'trailers') return frame.trailers.get('grpc-status');
}

beforeAll(async () => {
  install = await startInstall();
  [cookie] = (await logIn(ownPage)).headers.get('set-cookie').split(';');
});
afterAll(() => install?.stop());

describe('gRPC-Web', () => {
  const curl = (...args) =>
    promisify(execFile)('node_modules/.bin/buf', [
      ...['curl', '--schema', '.', '--protocol', 'grpcweb', '-H', `authorization: Bearer ${install.admin.token}`],
      ...args,
    ]);

  it('serves another client, with answers and with refusals', async () => {
    const url = `${install.http}/redress.v1.SchemaService/GetSchema`;
    expect(JSON.parse((await curl('-d', '{"name":"User"}', url)).stdout).schema).toMatchObject({ history: true });
    await expect(curl('-d', '{"name":"Größe"}', url)).rejects.toThrow(/not_found[^]*Größe/);
  });

  it('refuses a body that is not one whole request', async () => {
    const headers = { cookie, ...ownPage };
    const frame = messageFrame(new Uint8Array());
    for (const body of [new Uint8Array(), frame.subarray(0, 3), Buffer.concat([frame, frame])]) {
      expect(await statusOf(headers, body)).toBe('3');
    }
  });

  it('takes a caller that hangs up within its request for no fault of the server', async () => {
    const headers = { 'content-type': grpcWebType, expect: '100-continue' };
    const call = request(install.http + verifyUser.path, { method: 'POST', headers, agent: false });
    await once(call, 'continue');
    call.write(new Uint8Array(3));
    await statusOf({});
    call.destroy();
    await once(call, 'error');
    await statusOf({ cookie, ...ownPage });
    expect(install.controller.output()).not.toContain('failed unexpectedly');
  });
});

describe('the session cookie', () => {
  it('counts only beside the header that other sites cannot send', async () => {
    expect(await statusOf({ cookie, ...ownPage })).toBe('0');
    expect(await statusOf({ cookie })).toBe('16');
    expect((await fetch(`${install.http}/api/arsys/v1/entry/User`, { headers: { cookie } })).status).toBe(401);
    expect((await logIn({})).status).toBe(403);

    const asking = { origin: 'http://elsewhere.test', 'access-control-request-headers': 'redress-own-page' };
    const preflight = await fetch(install.http + verifyUser.path, { method: 'OPTIONS', headers: asking });
    expect(preflight.headers.get('access-control-allow-origin')).toBeNull();
  });

  it('is marked secure behind TLS, and is no good after a logout', async () => {
    const given = (await logIn({ ...ownPage, 'x-forwarded-proto': 'https' })).headers.get('set-cookie');
    expect(given).toMatch(/; HttpOnly; Secure; SameSite=Strict$/);
    const headers = { cookie: given.split(';')[0], ...ownPage };
    await fetch(`${install.http}/api/session`, { method: 'DELETE', headers });
    expect(await statusOf(headers)).toBe('16');
  });

  const socketFrom = (origin) =>
    new WebSocket(install.http.replace('http', 'ws') + receiveNotifications.path, { origin, headers: { cookie } });

  it('opens no WebSocket for a page of another host', async () => {
    await expect(once(socketFrom('http://elsewhere.test'), 'open')).rejects.toThrow('403');
  });

  it.each([
    ['counts on a WebSocket from its own page', () => install.http, 'message'],
    ['does not count on a WebSocket without an origin', () => undefined, 'trailers'],
  ])('%s', async (_, origin, kind) => {
    const socket = socketFrom(origin());
    await once(socket, 'open');
    socket.send(messageFrame(receiveNotifications.request.encode({})));
    const { value: received } = await on(socket, 'message').next();
    expect((await framesIn([received[0]]).next()).value).toMatchObject({ kind });
    socket.close();
  });
});

describe('the HTTP port', () => {
  it('answers a client that offers an upgrade to HTTP/2 as any other', async () => {
    const headers = { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': '', ...ownPage };
    const call = request(`${install.http}/api/session`, { method: 'POST', headers, agent: false });
    call.end(`username=admin&password=${install.adminPassword}`);
    expect((await once(call, 'response'))[0].statusCode).toBe(204);
  });

  it('gives the web app for any page, under a policy with a new nonce each time', async () => {
    const get = (path) => fetch(install.http + path, { headers: { accept: 'text/html' } });
    const [first, second] = [await get('/'), await get('/schemas/A%2FB')];
    const policy = first.headers.get('content-security-policy');
    expect(policy).toContain("default-src 'none'; script-src 'self';");
    expect(policy).not.toBe(second.headers.get('content-security-policy'));
    expect(await first.text()).toContain(`nonce="${/nonce-([^']+)/.exec(policy)[1]}"`);
    expect([second.status, (await get('/api/none')).status, (await get('/assets/none.js')).status]).toEqual([
      200, 404, 404,
    ]);
  });
});
