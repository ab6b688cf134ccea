import type { OAuth2 } from '@redress/formats';
import { z } from 'zod';
import type { Problems } from './problems.js';

const timeoutMs = 20_000;
const marginMs = 60_000;

const granted = z.object({
  access_token: z.string().min(1),
  expires_in: z.coerce.number().catch(0),
  refresh_token: z.string().nullish(),
});
const refused = z.object({ error: z.string(), error_description: z.string().optional() });

/** Gets OAuth2 access tokens (RFC 6749), and keeps each while it lasts. */
export class AccessTokens {
  private held: { token: string; until: number } | undefined;
  /** An endpoint can replace the refresh token each time that it is used. */
  private renewed: string | undefined;

  constructor(
    private readonly settings: OAuth2,
    private readonly problems: Problems,
  ) {
    if (settings.kind === 'token') problems.hide(settings.accessToken);
    else problems.hide(settings.clientSecret, settings.refreshToken);
  }

  async current(): Promise<string> {
    if (this.settings.kind === 'token') return this.settings.accessToken;
    if (this.held && Date.now() < this.held.until) return this.held.token;

    const grant = await this.request(this.settings);
    if (this.held) this.problems.forget(this.held.token);
    if (this.renewed && grant.refresh_token) this.problems.forget(this.renewed);
    this.renewed = grant.refresh_token ?? this.renewed;
    this.problems.hide(grant.access_token, this.renewed);
    this.held = { token: grant.access_token, until: Date.now() + grant.expires_in * 1000 - marginMs };
    return grant.access_token;
  }

  /** The mail server has turned it down. */
  expire(): void {
    if (this.held) this.held.until = 0;
  }

  private async request({ tokenUrl, clientId, clientSecret, refreshToken, scope }: OAuth2 & { kind: 'endpoint' }) {
    const body = new URLSearchParams({
      client_id: clientId,
      ...(clientSecret && { client_secret: clientSecret }),
      ...(scope && { scope }),
      ...(refreshToken
        ? { grant_type: 'refresh_token', refresh_token: this.renewed ?? refreshToken }
        : { grant_type: 'client_credentials' }),
    });
    // A redirect would take the secrets elsewhere.
    const options = { method: 'POST', body, redirect: 'error', signal: AbortSignal.timeout(timeoutMs) } as const;
    const response = await fetch(tokenUrl, options).catch((cause: unknown) => {
      throw new Error('The OAuth2 token endpoint cannot be reached', { cause });
    });
    const answer: unknown = await response.json().catch(() => undefined);
    const grant = granted.safeParse(answer).data;
    if (response.ok && grant) return grant;

    const refusal = refused.safeParse(answer).data;
    const reason = [`HTTP ${response.status}`, refusal?.error, refusal?.error_description].filter(Boolean).join(', ');
    throw new Error(`The OAuth2 token endpoint gave no token (${reason}).`);
  }
}
