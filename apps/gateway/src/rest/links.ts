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

/** An absolute link, under the prefix that the request came by. */
export function linkTo(request: FastifyRequest, resource: string, name: string): string {
  const version = request.url.startsWith('/api/arsys/v1.0/') ? 'v1.0' : 'v1';
  return `${originOf(request)}/api/arsys/${version}/${resource}/${segment(name)}`;
}

/** The links within one schema. */
export class Links {
  readonly schema: string;

  constructor(
    private readonly request: FastifyRequest,
    schema: string,
  ) {
    this.schema = linkTo(request, 'entry', schema);
  }

  entry(id: string): string {
    return `${this.schema}/${segment(id)}`;
  }

  attachment(id: string, field: string): string {
    return `${this.entry(id)}/attach/${segment(field)}`;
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
