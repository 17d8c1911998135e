import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { connect } from 'node:net';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createClient } from './index.ts';

/** A proxy that opens no tunnel, so that the store's name is never looked up. */
async function refusingProxy(status) {
  const credentials = [];
  const server = createServer().on('connect', ({ headers }, socket) => {
    credentials.push(atob(headers['proxy-authorization'].slice('Basic '.length)));
    socket.end(`HTTP/1.1 ${status} No\r\nContent-Length: 0\r\n\r\n`);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const address = `127.0.0.1:${server.address().port}`;
  vi.stubEnv('https_proxy', `http://me%40home:p%40ss%2541@${address}`);
  vi.stubEnv('no_proxy', '').stubEnv('NO_PROXY', '');
  onTestFinished(() => vi.unstubAllEnvs() && void server.close());
  const client = createClient({ baseUrl: 'https://store.invalid' }, { retry: { attempts: 1 } });
  const call = () => client.call({ name: 'list', method: 'GET', path: '/' }).catch((it) => it);
  return { server, address, credentials, call };
}

test.each([
  [407, 'user and password in HTTPS_PROXY'],
  [403, 'NO_PROXY'],
  [502, 'NO_PROXY'],
])("a proxy's %i is not taken for the store's", async (status, advice) => {
  const { address, call } = await refusingProxy(status);
  const error = await call();
  expect(error).toMatchObject({ code: 'NETWORK', status: undefined });
  expect(error.message).toContain(`the proxy ${address} answered ${status}`);
  expect(error.message).toContain(advice);
  expect(error.message).not.toMatch(/p(@|%40)ss/);
});

test("a proxy's password is decoded once", async () => {
  const { credentials, call } = await refusingProxy(407);
  await call();
  await call();
  expect(credentials).toEqual(['me@home:p@ss%41', 'me@home:p@ss%41']);
});

test('a proxy that is down is named', async () => {
  const { server, address, call } = await refusingProxy(407);
  await once(server.close(), 'close');
  expect((await call()).message).toContain(`the proxy ${address} could not be reached`);
});

test("a tunnel carries the store's own answer", async () => {
  const request = 'req -x509 -newkey ed25519 -nodes -subj /CN=store.invalid -keyout -'.split(' ');
  const pem = execFileSync('openssl', request, { stdio: 'pipe' });
  const store = createTlsServer({ key: pem, cert: pem }, (_, response) =>
    response.writeHead(404).end(),
  );
  await once(store.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void store.close());
  const { server, call } = await refusingProxy(407);
  server.removeAllListeners('connect').on('connect', (_, socket) => {
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    socket
      .pipe(connect(store.address().port, '127.0.0.1'))
      .pipe(socket)
      .on('error', () => {});
  });
  expect((await call()).message).toMatch(/certificate/);
  vi.stubEnv('NODE_TLS_REJECT_UNAUTHORIZED', '0');
  expect(await call()).toMatchObject({ status: 404 });
});
