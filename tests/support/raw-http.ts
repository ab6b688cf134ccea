import { connect } from 'node:net';
import { buffer } from 'node:stream/consumers';

/**
 * Sends a request's bytes as they are given, which `fetch` would tidy up. `head` is the request line without its
 * version, and any more header lines. Without a body there is no Content-Length.
 */
export async function sendRaw(http, head, body) {
  const [line, ...lines] = [head].flat();
  const length = body === undefined ? [] : [`Content-Length: ${Buffer.byteLength(body)}`];
  const socket = connect(new URL(http).port, '127.0.0.1');
  socket.write(
    [`${line} HTTP/1.1`, 'Host: desk.example', 'Connection: close', ...lines, ...length, '', ''].join('\r\n'),
  );
  if (body !== undefined) socket.write(body);

  const answer = await buffer(socket);
  const end = answer.indexOf('\r\n\r\n');
  const [statusLine, ...headerLines] = answer.toString('latin1', 0, end).split('\r\n');
  const headers = Object.fromEntries(
    headerLines.map((it) => /^(.*?): (.*)$/.exec(it)).map(([, name, value]) => [name.toLowerCase(), value]),
  );
  const bytes = answer.subarray(end + 4);
  const json = headers['content-type']?.startsWith('application/json') ? JSON.parse(bytes.toString()) : undefined;
  return { status: Number(statusLine.split(' ')[1]), headers, bytes, text: bytes.toString(), json };
}

/** Logs in, and gives what sends that user's requests. Their paths follow `/api/arsys/v1`, and objects go as JSON. */
export async function rawUser(http, username, password) {
  const login = await sendRaw(http, 'POST /api/jwt/login', new URLSearchParams({ username, password }).toString());
  const send = (line, body, ...lines) => {
    const isJson = typeof body === 'object' && !Buffer.isBuffer(body);
    const head = [
      line.replace(/ \/(?!api\/)/, ' /api/arsys/v1/'),
      `Authorization: AR-JWT ${login.text}`,
      ...(isJson ? ['Content-Type: application/json'] : []),
    ];
    return sendRaw(http, [...head, ...lines], isJson ? JSON.stringify(body) : body);
  };
  return Object.assign(send, { token: login.text });
}

/** What a client does with a link: it keeps the part from `/api` on. */
export const pathOf = (href) => href.slice(href.indexOf('/api/'));

/** The status, and the first message's number. */
export const verdict = ({ status, json }) => [status, json?.[0]?.messageNumber];
