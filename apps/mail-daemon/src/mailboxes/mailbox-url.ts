import { statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { isLoopback, type MailConfig, type OAuth2 } from '@redress/formats';
import { quote, refusal } from '@redress/model';

/** `implicit` from the first byte; `required` by STARTTLS; `offered` to the clients that want it. */
type Tls = 'implicit' | 'required' | 'offered' | 'none';

interface Endpoint {
  readonly name: string;
  readonly host: string;
  readonly port: number;
  readonly tls: Tls;
}

export interface ImapPlace extends Endpoint {
  readonly kind: 'imap';
  readonly user: string;
  readonly secret: { readonly kind: 'password'; readonly password: string } | OAuth2;
  readonly folder: string;
  /** Where messages go once they are taken. Undefined: they are deleted. */
  readonly moveTo: string | undefined;
  readonly idles: boolean;
  readonly caFile: string | undefined;
}

export interface SmtpPlace extends Endpoint {
  readonly kind: 'smtp';
  /** What clients must log in with. */
  readonly login: { readonly user: string; readonly password: string } | undefined;
  readonly certificate: { readonly certFile: string; readonly keyFile: string } | undefined;
  readonly connections: number;
}

export type Place =
  | ImapPlace
  | SmtpPlace
  | { readonly kind: 'maildir'; readonly name: string; readonly path: string }
  | { readonly kind: 'mbox'; readonly name: string; readonly path: string; readonly spool: string };

export const oversizedFolder = 'Oversized';

/** A refusal never repeats the URL, which can hold a password. */
const fault = (text: string) => refusal('badSetting', `The mailbox's URL ${text}.`);

/** `REDRESS_MAILBOX`, else the file's `Mailbox`, else the mbox of the address in the folder `MAIL`. */
export function mailboxUrlOf(config: MailConfig, env: Readonly<Record<string, string | undefined>>): string {
  const given = env.REDRESS_MAILBOX || config.mailbox;
  if (given) return given;
  const mail = env.MAIL || '/var/mail';
  // A login shell sets MAIL to its user's own mbox.
  const folder = statSync(mail, { throwIfNoEntry: false })?.isFile() ? dirname(mail) : mail;
  return `mbox:${join(folder, config.address.split('@', 1)[0] ?? '')}`;
}

export function placeOf(url: string, config: MailConfig): Place {
  const [, written = '', rest = ''] = /^([a-z]+):(.*)$/is.exec(url.trim()) ?? [];
  const scheme = written.toLowerCase();
  if (scheme === 'maildir' || scheme === 'mbox') return filePlace(scheme, rest);
  if (!/^(imap|smtp)s?$/.test(scheme) || !rest.startsWith('//')) {
    throw fault('must start with imap://, imaps://, maildir:, mbox:, smtp:// or smtps://');
  }
  const isSmtp = scheme.startsWith('smtp');
  const whole = `${scheme}:${isSmtp ? rest.replace(/^(\/\/(?:[^/?]*@)?)(?=(:\d+)?(\/?$|\/?\?))/, (start) => `${start}127.0.0.1`) : rest}`;
  const parsed = URL.canParse(whole) ? new URL(whole) : undefined;
  // An "@" further on shows that a password has been taken for the host or the folder.
  if (!parsed?.hostname || parsed.hash !== '' || `${parsed.pathname}${parsed.search}`.includes('@')) {
    throw fault('is not valid. In a user, password or folder, write / ? # @ % as %2F %3F %23 %40 %25');
  }
  return isSmtp ? smtpPlace(parsed, config) : imapPlace(parsed, config);
}

function filePlace(kind: 'maildir' | 'mbox', rest: string): Place {
  const [given = '', ...query] = rest.replace(/^\/\/(?=\/)/, '').split('?');
  if (given === '') throw fault('has no path');
  const path = resolve(given);
  const { spool } = optionsIn(query.join('?'), kind === 'mbox' ? ['spool'] : []);
  const name = `${kind}:${path}`;
  return kind === 'mbox' ? { kind, name, path, spool: resolve(spool ?? `${path}.redress`) } : { kind, name, path };
}

function imapPlace(url: URL, config: MailConfig): ImapPlace {
  const options = optionsIn(url.search, ['move', 'idle', 'tls', 'ca']);
  const endpoint = endpointOf(url, options.tls, url.protocol === 'imaps:' ? 993 : 143);
  const user = decoded(url.username) || config.mailboxUser;
  const password = decoded(url.password) || config.mailboxPassword;
  const secret = config.oauth2 ?? (password === undefined ? undefined : ({ kind: 'password', password } as const));
  if (!user) throw fault('names no user, and there is no Mailbox-User');
  if (!secret) throw fault('has no password, and there is neither a Mailbox-Password nor OAuth2');

  const folder = decoded(url.pathname.replace(/^\/|\/$/g, '')).replace(/^(inbox)?$/i, 'INBOX');
  if ([options.move, oversizedFolder].some((target) => target?.toLowerCase() === folder.toLowerCase())) {
    throw fault('names a folder to read that messages are also moved to');
  }
  return {
    kind: 'imap',
    ...endpoint,
    name: `${url.protocol}//${encodeURIComponent(user)}@${url.hostname.toLowerCase()}:${endpoint.port}/${folder}`,
    tls: endpoint.tls ?? (isLoopback(endpoint.host) ? 'none' : 'required'),
    user,
    secret,
    folder,
    moveTo: options.move,
    idles: oneOf('idle', options.idle, ['yes', 'no']) !== 'no',
    caFile: options.ca,
  };
}

function smtpPlace(url: URL, config: MailConfig): SmtpPlace {
  const options = optionsIn(url.search, ['cert', 'key', 'tls', 'connections']);
  const endpoint = endpointOf(url, options.tls, url.protocol === 'smtps:' ? 465 : 2525);
  const user = decoded(url.username) || config.mailboxUser;
  const password = decoded(url.password) || config.mailboxPassword;
  if (!user !== !password) throw fault('needs both a user and a password, or neither');
  const { cert: certFile, key: keyFile = certFile, connections = '20' } = options;
  const certificate = certFile && keyFile ? { certFile, keyFile } : undefined;
  if (!/^[1-9]\d{0,3}$/.test(connections)) throw fault('must have connections= from 1 to 9999');

  const guardsPassword = user !== undefined && !isLoopback(endpoint.host);
  const tls = endpoint.tls ?? (guardsPassword ? 'required' : certificate ? 'offered' : 'none');
  if (tls !== 'none' && !certificate) {
    throw fault(
      `needs cert= and key= for TLS${endpoint.tls ? '' : ', or tls=none to let passwords travel in the clear'}`,
    );
  }
  return {
    kind: 'smtp',
    ...endpoint,
    name: `${url.protocol}//${url.hostname.toLowerCase()}:${endpoint.port}`,
    tls,
    login: user && password ? { user, password } : undefined,
    certificate,
    connections: Number(connections),
  };
}

function endpointOf(url: URL, wanted: string | undefined, usualPort: number) {
  const chosen = oneOf('tls', wanted, ['required', 'none']);
  const isImplicit = url.protocol.endsWith('s:');
  if (isImplicit && chosen === 'none') throw fault(`cannot have both ${url.protocol}// and tls=none`);
  const tls: Tls | undefined = isImplicit ? 'implicit' : chosen;
  return { host: url.hostname.replace(/^\[|\]$/g, ''), port: Number(url.port || usualPort), tls };
}

function optionsIn(query: string, known: readonly string[]): Partial<Record<string, string>> {
  const options = [...new URLSearchParams(query.replaceAll('+', '%2B'))];
  if (options.some(([name, value]) => !known.includes(name) || value === '')) {
    throw fault(`has an option that is unknown or empty. It can have ${known.map(quote).join(', ') || 'none'}`);
  }
  return Object.fromEntries(options);
}

function oneOf<T extends string>(name: string, value: string | undefined, choices: readonly T[]): T | undefined {
  const chosen = choices.find((choice) => choice === value);
  if (value !== undefined && !chosen) throw fault(`must have ${choices.map((it) => `${name}=${it}`).join(' or ')}`);
  return chosen;
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw fault('has a "%" that starts no escape. Write it as %25');
  }
}
