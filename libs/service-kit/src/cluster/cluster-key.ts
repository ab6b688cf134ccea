import { createHmac } from 'node:crypto';
import { refusal } from '@redress/model';
import { isSameSecret } from '../same-secret.js';

/** What internal calls carry as their token. It is derived from the cluster's secret, which also signs users' tokens. */
export class ClusterKey {
  readonly #token: string | undefined;

  constructor(secret: string | undefined) {
    this.#token = secret && createHmac('sha256', secret).update('internal calls').digest('base64url');
  }

  get token(): string {
    if (!this.#token) throw new Error('Internal calls need REDRESS_CLUSTER_SECRET.');
    return this.#token;
  }

  assertIs(given = ''): void {
    if (isSameSecret(given, this.token)) return;
    throw refusal('authenticationFailed', 'This call is for services that have the same REDRESS_CLUSTER_SECRET.');
  }
}
