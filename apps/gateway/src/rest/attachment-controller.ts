import { Controller, Get, Req, Res } from '@nestjs/common';
import type { AttachmentValue, DownloadAttachment } from '@redress/model';
import { send } from '@redress/service-kit';
import contentDisposition from 'content-disposition';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Backends } from '../backends/backends.js';
import { contextOf, untilHangUp } from '../http/call-context.js';
import { tokenInCookie } from '../http/session-cookie.js';
import { under } from './routes.js';

/** Users choose a file's name and content, so no browser may show it as a page of this site. */
const headersFor = ({ name, bytes }: AttachmentValue) => ({
  'content-type': 'application/octet-stream',
  'content-disposition': contentDisposition(name, { fallback: name.replace(/[^ -~]|["\\%]/g, '_') }),
  'content-length': bytes,
  'x-content-type-options': 'nosniff',
  'content-security-policy': "default-src 'none'; sandbox",
  'cross-origin-resource-policy': 'same-origin',
  'cache-control': 'no-store',
});

@Controller(under('entry'))
export class AttachmentController {
  constructor(private readonly backends: Backends) {}

  @Get(':schema/:entryId/attach/:field')
  async download(
    @Req() request: FastifyRequest<{ Params: DownloadAttachment }>,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    const { schema, entryId, field } = request.params;
    const given = contextOf(request);
    // A link cannot send a header. Another site can make a browser follow it, but cannot read the answer.
    const context = untilHangUp(reply, { ...given, token: given.token ?? tokenInCookie(request.headers) });
    const chunks = this.backends.calls('AttachmentService').downloadAttachment(context, { schema, entryId, field });

    const response = reply.raw;
    try {
      for await (const { attachment, content } of chunks) {
        if (attachment) reply.hijack().raw.writeHead(200, headersFor(attachment));
        if (request.method === 'HEAD' || !(await send(response, Buffer.from(content)))) break;
      }
      response.end();
    } catch (thrown) {
      if (!response.headersSent) throw thrown;
      // The status has gone. A body shorter than its Content-Length tells the caller that it is not whole.
      response.destroy();
    }
  }
}
