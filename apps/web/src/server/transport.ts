import { detailsKey, framesIn, grpcWebType, headerNames, messageFrame, messagesInDetails } from '@redress/api/web';
import type { Method } from '@redress/api/web';
import { refusal, Refusal } from '@redress/model';
import { locale } from './locale.js';

export const unreachable = (): Refusal =>
  refusal('cannotConnect', 'The server cannot be reached. Check your connection, and try again.');

const tooLarge = () => refusal('pastLimit', 'A proxy on the way to the server takes nothing this large.');

function localeHeaders(): Record<string, string> {
  const { zone, language } = locale();
  return { [headerNames.zone]: zone, ...(language && { [headerNames.language]: language }) };
}

export const ownHeaders = (): Record<string, string> => ({ ...localeHeaders(), [headerNames.ownPage]: '1' });

/** A browser keeps a large blob on disk, so an upload is never whole in memory. */
export async function bodyOf(method: Method, requests: AsyncIterable<unknown> | Iterable<unknown>): Promise<Blob> {
  const frames: Blob[] = [];
  for await (const request of requests) frames.push(new Blob([messageFrame(method.request.encode(request))]));
  return new Blob(frames);
}

/** Safari cannot loop over a stream by itself. */
export async function* chunksOf<Chunk>(stream: ReadableStream<Chunk>): AsyncGenerator<Chunk> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    reader.cancel().catch(() => undefined);
  }
}

async function* posted({ path }: Method, body: Blob, signal: AbortSignal | undefined): AsyncGenerator<Uint8Array> {
  const headers = { ...ownHeaders(), 'content-type': grpcWebType };
  const response = await fetch(path, { method: 'POST', headers, body, signal });
  if (response.status === 413) throw tooLarge();
  if (response.ok && response.body) yield* chunksOf(response.body);
}

/** `fetch` cannot tell how much it has sent. */
async function* metered(
  { path }: Method,
  body: Blob,
  signal: AbortSignal | undefined,
  onSent: (share: number) => void,
): AsyncGenerator<Uint8Array> {
  const request = new XMLHttpRequest();
  request.open('POST', path);
  request.responseType = 'arraybuffer';
  for (const header of Object.entries({ ...ownHeaders(), 'content-type': grpcWebType }))
    request.setRequestHeader(...header);
  request.upload.onprogress = ({ loaded }) => onSent(loaded / body.size);
  signal?.addEventListener('abort', () => request.abort());
  await new Promise((ended) => {
    request.onloadend = ended;
    request.send(body);
  });
  if (request.status === 413) throw tooLarge();
  if (request.status === 200 && request.response instanceof ArrayBuffer) yield new Uint8Array(request.response);
}

/** Falls back on a plain request where a proxy lets no WebSocket through. */
async function* socketed(method: Method, body: Blob, signal: AbortSignal | undefined): AsyncGenerator<Uint8Array> {
  const query = new URLSearchParams(localeHeaders()).toString();
  const socket = new WebSocket(`${location.origin.replace(/^http/, 'ws')}${method.path}?${query}`);
  socket.binaryType = 'arraybuffer';
  const progress = { opened: false };
  const received = new ReadableStream<Uint8Array>({
    start(stream) {
      socket.onopen = () => {
        progress.opened = true;
        socket.send(body);
      };
      socket.onmessage = ({ data }: MessageEvent<ArrayBuffer>) => stream.enqueue(new Uint8Array(data));
      socket.onclose = () => stream.close();
    },
    cancel: () => void (socket.onmessage = socket.onclose = null),
  });

  const close = () => socket.close();
  signal?.addEventListener('abort', close);
  try {
    yield* chunksOf(received);
  } finally {
    signal?.removeEventListener('abort', close);
    close();
  }
  if (!progress.opened) yield* posted(method, body, signal);
}

function failureIn(trailers: ReadonlyMap<string, string>): Refusal {
  const messages = messagesInDetails(Uint8Array.from(atob(trailers.get(detailsKey) ?? ''), (it) => it.charCodeAt(0)));
  return messages.length > 0 ? new Refusal(messages) : unreachable();
}

/** Makes one call in gRPC-Web. It fails with a `Refusal`, or with the signal's reason. */
export async function* responsesTo(
  method: Method,
  body: Blob,
  signal: AbortSignal | undefined,
  onSent?: (share: number) => void,
): AsyncGenerator {
  let verdict: ReadonlyMap<string, string> | undefined;
  try {
    signal?.throwIfAborted();
    const send = method.endless ? socketed : posted;
    for await (const frame of framesIn(onSent ? metered(method, body, signal, onSent) : send(method, body, signal))) {
      if (frame.kind === 'message') yield method.response.decode(frame.bytes);
      else verdict = frame.trailers;
    }
  } catch (thrown) {
    // That is how `fetch` reports a broken connection.
    if (!(thrown instanceof TypeError)) throw thrown;
  }
  signal?.throwIfAborted();
  if (verdict?.get('grpc-status') !== '0') throw verdict ? failureIn(verdict) : unreachable();
}
