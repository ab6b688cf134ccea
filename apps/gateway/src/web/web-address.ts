import type { GatewaySettings } from '../settings.js';

/** Where browsers find the web app, for clients that know only the gRPC address. */
export class WebAddress {
  /** A URL, or `:PORT` on the host that the client has reached, whose name the gateway cannot know. */
  readonly text: string;

  constructor({ REDRESS_PUBLIC_URL: url, REDRESS_HTTP_PORT: port }: GatewaySettings) {
    this.text = url ? new URL(url).origin : `:${port}`;
  }
}
