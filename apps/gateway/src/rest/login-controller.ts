import { Controller, Post, Req, Res } from '@nestjs/common';
import { excerpt, messageNumbers, Refusal, refusal } from '@redress/model';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Backends } from '../backends/backends.js';
import { contextOf } from '../http/call-context.js';
import { bodyOf } from '../http/json.js';
import { credentialsIn } from '../http/login-form.js';
import { withMessages } from '../http/messages.js';
import { defaultTimeout } from './timeouts.js';

@Controller('api/jwt')
export class LoginController {
  constructor(private readonly backends: Backends) {}

  @Post('login')
  async login(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const credentials = credentialsIn(bodyOf(request));
    const { token, messages } = await this.backends
      .calls('SessionService')
      .login({ ...contextOf(request, defaultTimeout), token: undefined }, credentials)
      .catch((thrown: unknown) => {
        throw asFailedLogin(thrown, credentials.login);
      });
    // Clients use the body as it is, so it has no quotes and no line end.
    withMessages(reply, messages).code(200).header('cache-control', 'no-store').type('text/plain').send(token);
  }

  @Post('logout')
  async logout(@Req() request: FastifyRequest, @Res() reply: FastifyReply): Promise<void> {
    const { messages } = await this.backends.calls('SessionService').logout(contextOf(request, defaultTimeout), {});
    withMessages(reply, messages).code(204).send();
  }
}

/** Clients know a failed login as 623, with the name as its appended text. */
function asFailedLogin(thrown: unknown, login: string): unknown {
  const failures: number[] = [messageNumbers.authenticationFailed, messageNumbers.wrongPassword];
  if (!(thrown instanceof Refusal) || !failures.includes(thrown.number)) return thrown;
  return refusal('authenticationFailed', thrown.message, { value: excerpt(login) });
}
