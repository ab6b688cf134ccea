import { isIPv6 } from 'node:net';
import type { FastifyRequest } from 'fastify';
import { rawQueryOf } from './parameters.js';

const segment = (text: string) => encodeURIComponent(text).replaceAll('%3A', ':');

/** The address that the caller used, which behind a load balancer is the public one. */
function originOf({ host, protocol, socket }: FastifyRequest): string {
  const scheme = protocol === 'https' ? 'https' : 'http';
  if (/^([\w.-]{1,255}|\[[\da-f:.]{2,45}\])(:\d{1,5})?$/i.test(host)) return `${scheme}://${host}`;
  const { localAddress = '', localPort = 0 } = socket;
  return `${scheme}://${isIPv6(localAddress) ? `[${localAddress}]` : localAddress}:${localPort}`;
}

/** Absolute links within one schema, under the prefix that the request came by. */
export class Links {
  readonly schema: string;

  constructor(
    private readonly request: FastifyRequest,
    schema: string,
  ) {
    const version = request.url.startsWith('/api/arsys/v1.0/') ? 'v1.0' : 'v1';
    this.schema = `${originOf(request)}/api/arsys/${version}/entry/${segment(schema)}`;
  }

  entry(id: string): string {
    return `${this.schema}/${segment(id)}`;
  }

  thisPage(): string {
    const query = rawQueryOf(this.request);
    return query === '' ? this.schema : `${this.schema}?${query}`;
  }

  pageAt(offset: number): string {
    const pairs = rawQueryOf(this.request).split('&');
    const kept = pairs.filter((pair) => pair !== '' && decodeURIComponent(pair.split('=', 1).join('')) !== 'offset');
    return `${this.schema}?${[...kept, `offset=${offset}`].join('&')}`;
  }
}
