import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { fastifyStatic } from '@fastify/static';
import { Controller, Get, Req, Res, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { noSuchRoute } from '../http/failures.js';

/** The build puts this module one folder below `dist`, beside the app. */
const folder = new URL('../web/', import.meta.url);

/** The nonce is for the style sheets that components make as they run. */
const policyWith = (nonce: string) =>
  [
    "default-src 'none'",
    "script-src 'self'",
    `style-src 'self' 'nonce-${nonce}'`,
    "img-src 'self' data:",
    "font-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');

const pageHeaders = {
  'cache-control': 'no-store',
  'cross-origin-opener-policy': 'same-origin',
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
};

/** Serves the web app. It has one page, whatever the path. */
@Controller()
export class PagesController implements OnModuleInit {
  constructor(private readonly http: HttpAdapterHost) {}

  onModuleInit(): void {
    // Each name holds a hash of the content.
    this.http.httpAdapter.getInstance<FastifyInstance>().register(fastifyStatic, {
      root: fileURLToPath(new URL('assets', folder)),
      prefix: '/assets/',
      preCompressed: true,
      immutable: true,
      maxAge: '1y',
    });
  }

  @Get('*')
  async page(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const isPage = request.url === '/' || request.headers.accept?.includes('text/html');
    if (!isPage || request.url.startsWith('/api/')) throw noSuchRoute(request);

    const nonce = randomBytes(16).toString('base64');
    const page = await readFile(new URL('index.html', folder), 'utf8');
    reply
      .headers({ ...pageHeaders, 'content-security-policy': policyWith(nonce) })
      .type('text/html; charset=utf-8')
      .send(page.replaceAll('%NONCE%', nonce));
  }
}
