import { Controller, Delete, Post, Put, Req, Res } from '@nestjs/common';
import { headerNames } from '@redress/api';
import type { OutgoingContext } from '@redress/client';
import { error, messageNumbers, Refusal } from '@redress/model';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Backends } from '../backends/backends.js';
import { contextOf } from '../http/call-context.js';
import { HttpRefusal } from '../http/failures.js';
import { bodyOf } from '../http/json.js';
import { credentialsIn } from '../http/login-form.js';
import { withMessages } from '../http/messages.js';
import { withSessionCookie } from '../http/session-cookie.js';
import { defaultTimeout } from '../rest/timeouts.js';

/** Another site could otherwise log a browser out, or in under a name of that site's choosing. */
function ownPageContext(request: FastifyRequest): OutgoingContext {
  if (request.headers[headerNames.ownPage]) return contextOf(request, defaultTimeout);
  throw new HttpRefusal(403, error('badRequest', `This route needs the header ${headerNames.ownPage}.`));
}

/** A browser's login. Its token stays in a cookie that scripts cannot read. */
@Controller('api/session')
export class SessionController {
  constructor(private readonly backends: Backends) {}

  private get sessions() {
    return this.backends.calls('SessionService');
  }

  @Post()
  async logIn(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const context = { ...ownPageContext(request), token: undefined };
    const { token, messages } = await this.sessions.login(context, credentialsIn(bodyOf(request)));
    withMessages(withSessionCookie(reply, token), messages).code(204).send();
  }

  @Put()
  async renew(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const { token } = await this.sessions.renewSession(ownPageContext(request), {});
    withSessionCookie(reply, token).code(204).send();
  }

  @Delete()
  async logOut(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    await this.sessions.logout(ownPageContext(request), {}).catch((thrown: unknown) => {
      if (!(thrown instanceof Refusal && thrown.number === messageNumbers.authenticationFailed)) throw thrown;
    });
    withSessionCookie(reply, undefined).code(204).send();
  }
}
