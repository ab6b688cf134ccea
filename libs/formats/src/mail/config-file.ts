import { quote, refuseOnError, warning, type Message } from '@redress/model';
import { configLines, lineFault, placeOf } from '../ar-file-lines.js';
import { defaultMailConfig, type MailConfig, type OAuth2, type ReplyRoute, type TicketConfig } from './mail-config.js';

const shortestPoll = 5;
const longestPoll = 86_400;
const greatestSize = 256 * 1024 * 1024;

/** How a kind of value is read. `read` gives undefined for one that is not as `expected` says. */
interface Form<T> {
  readonly expected: string;
  readonly read: (value: string) => T | undefined;
  /** It can hold a "#", so no comment can follow it. */
  readonly isVerbatim?: true;
  /** Quotes belong to its parts, and it takes them off itself. */
  readonly hasParts?: true;
}

const name: Form<string> = { expected: 'a name', read: (value) => value.replaceAll('\u00a0', ' ') };
const verbatim: Form<string> = { expected: 'a text', read: (value) => value, isVerbatim: true };
const flag: Form<boolean> = {
  expected: 'T or F',
  read: (value) => (/^(t|true|yes)$/i.test(value) ? true : /^(f|false|no)$/i.test(value) ? false : undefined),
};
const address: Form<string> = {
  expected: 'one address, such as help@example.com',
  read: (value) => (/^[^\s@<>,;:"()]+(@[^\s@<>,;:"()]+)?$/.test(value) ? value : undefined),
};
const route: Form<ReplyRoute> = {
  expected: 'one address, /dev/null or discard',
  read(value) {
    if (/^(\/dev\/null|discard)$/i.test(value)) return { kind: 'discard' };
    return address.read(value) === undefined ? undefined : { kind: 'address', address: value };
  },
};
const seconds: Form<number> = {
  expected: `a number of seconds, up to ${longestPoll}`,
  read: (value) =>
    /^-?\d+$/.test(value) && Number(value) <= longestPoll ? Math.max(shortestPoll, Number(value)) : undefined,
};
const size: Form<number> = {
  expected: 'a size from 1 KB to 256 MB, such as "36 MB"',
  read(value) {
    const [, digits, unit = ''] = /^(\d+)\s*(?:([km])i?)?b?$/i.exec(value) ?? [];
    const bytes = Number(digits) * 1024 ** ['', 'k', 'm'].indexOf(unit.toLowerCase());
    return bytes >= 1024 && bytes <= greatestSize ? bytes : undefined;
  },
};
const periods: Record<string, number> = { second: 1, minute: 60, hour: 3600, day: 86_400 };
const rate: Form<MailConfig['senderLimit']> = {
  expected: 'such as "20 per hour" or "5 per 10 minutes", or 0 for none',
  read(value) {
    const [, count, times = '1', period = 'hour'] =
      /^(\d{1,6})(?:\s*(?:per|\/)\s*([1-9]\d{0,4})?\s*(second|minute|hour|day)s?)?$/.exec(value.toLowerCase()) ?? [];
    return count ? { messages: Number(count), seconds: Number(times) * (periods[period] ?? 0) } : undefined;
  },
};
const assignment: Form<TicketConfig['values'][number]> = {
  expected: 'of the form "Field = value"',
  isVerbatim: true,
  hasParts: true,
  read(given) {
    const text = bare(given);
    const at = text.indexOf('=');
    const [field, value] = [text.slice(0, at), text.slice(at + 1)].map((part) => bare(part.trim()));
    return at > 0 && field && value ? { field, value } : undefined;
  },
};
const listOf = (item: Form<string>): Form<string[]> => ({
  expected: `a list with commas, each ${item.expected}`,
  isVerbatim: true,
  hasParts: true,
  read(value) {
    const items = (uncommented(value).match(/\s*"[^"]*"|[^,]+/g) ?? []).map((it) => bare(it.trim())).filter(Boolean);
    return items.every((it) => item.read(it) !== undefined) ? items : undefined;
  },
});
const tokenUrl: Form<string> = {
  expected: 'an https:// URL without a user, or http:// on loopback',
  read(value) {
    if (!URL.canParse(value)) return undefined;
    const { protocol, hostname, username, password } = new URL(value);
    const isPrivate = protocol === 'https:' || (protocol === 'http:' && isLoopback(hostname));
    return isPrivate && !username && !password ? value : undefined;
  },
};

export const isLoopback = (host: string): boolean => /^(localhost|127(\.\d+){3}|::1|\[::1\])$/i.test(host);

const keyOf = (label: string) => label.toLowerCase().replace(/[-_]/g, '');
const bare = (value: string) => /^"([^"]*)"$/.exec(value)?.[1] ?? value;
const uncommented = (value: string) => /^("[^"]*")\s*(#.*)?$/.exec(value)?.[1] ?? value.replace(/(^|\s)#.*/, '').trim();

/** The file's lines, which are asked for by label. What is said of a line never holds its value. */
class Labels {
  readonly messages: Message[] = [];
  private readonly unread = new Map<string, { number: number; label: string; value: string }[]>();

  constructor(
    content: Uint8Array,
    private readonly file: string,
  ) {
    for (const { number, text } of configLines(content, file)) {
      const [, label, value = ''] = /^([\w-]+)\s*[:=]\s*(.*)$/s.exec(text) ?? [];
      if (label === undefined) this.messages.push(lineFault(file, number, 'It is not of the form "Label: value".'));
      else this.unread.set(keyOf(label), [...(this.unread.get(keyOf(label)) ?? []), { number, label, value }]);
    }
  }

  /** A label without a value counts as absent. */
  all<T>(label: string, form: Form<T>): T[] {
    const lines = this.unread.get(keyOf(label)) ?? [];
    this.unread.delete(keyOf(label));
    return lines.flatMap(({ number, value: given }) => {
      const text = form.isVerbatim ? given : uncommented(given);
      const value = form.hasParts ? text : bare(text);
      if (value === '') return [];
      const isGarbled = value.includes('\uFFFD');
      const read = isGarbled ? undefined : form.read(value);
      if (read !== undefined) return [read];
      const fault = isGarbled ? 'is in an unknown code page. Save the file as UTF-8' : `must be ${form.expected}`;
      this.messages.push(lineFault(this.file, number, `${label} ${fault}.`));
      return [];
    });
  }

  /** The last line counts. */
  one<T>(label: string, form: Form<T>): T | undefined {
    return this.all(label, form).at(-1);
  }

  lineOf(label: string): number | undefined {
    return this.unread.get(keyOf(label))?.at(-1)?.number;
  }

  fault(line: number, text: string): void {
    this.messages.push(lineFault(this.file, line, text));
  }

  warnOfTheRest(): void {
    for (const { number, label } of [...this.unread.values()].flat()) {
      const text = `${placeOf(this.file, number)} ${quote(label)} is no setting here, and is ignored.`;
      this.messages.push(warning('lineIgnored', text));
    }
  }
}

/** Reads the file of `armaild -f`, or refuses it with every faulty line. `messages` are warnings. */
export function readMailConfig(content: Uint8Array, file: string): { config: MailConfig; messages: Message[] } {
  const labels = new Labels(content, file);
  const usual = defaultMailConfig;
  const config: MailConfig = {
    ...schemaAndServer(labels),
    address: labels.one('Address', address) ?? usual.address,
    aliases: labels.all('Aliases', listOf(address)).flat(),
    defaultUser: labels.one('Default-User', name) ?? usual.defaultUser,
    defaultPassword: labels.one('Default-Password', verbatim) ?? usual.defaultPassword,
    includeOriginalOnFailure: labels.one('Include-Original-On-Failure', flag) ?? usual.includeOriginalOnFailure,
    includeOriginalOnSuccess: labels.one('Include-Original-On-Success', flag) ?? usual.includeOriginalOnSuccess,
    pollSeconds: labels.one('Poll-Interval', seconds) ?? usual.pollSeconds,
    replyFailure: labels.one('Reply-Failure', route) ?? usual.replyFailure,
    replySuccess: labels.one('Reply-Success', route) ?? usual.replySuccess,
    mailbox: labels.one('Mailbox', name),
    mailboxUser: labels.one('Mailbox-User', name),
    mailboxPassword: labels.one('Mailbox-Password', verbatim),
    oauth2: oauth2(labels),
    ticket: {
      schema: labels.one('Ticket-Schema', name),
      user: labels.one('Ticket-User', name),
      subjectField: labels.one('Subject-Field', name),
      bodyField: labels.one('Body-Field', name),
      senderAddressField: labels.one('Sender-Address-Field', name),
      senderNameField: labels.one('Sender-Name-Field', name),
      diaryField: labels.one('Diary-Field', name),
      attachmentFields: labels.all('Attachment-Fields', listOf(name)).flat(),
      values: labels.all('Ticket-Value', assignment),
    },
    senderLimit: labels.one('Sender-Limit', rate) ?? usual.senderLimit,
    sizeLimit: labels.one('Size-Limit', size) ?? usual.sizeLimit,
  };
  labels.warnOfTheRest();
  refuseOnError(labels.messages);
  return { config, messages: labels.messages };
}

function schemaAndServer(labels: Labels) {
  const pair = (what: string, comparable: (value: string) => string) => {
    const line = labels.lineOf(`Default-${what}`) ?? 0;
    const usual = labels.one(`Default-${what}`, name);
    const required = labels.one(`Required-${what}`, name);
    if (usual && required && comparable(usual) !== comparable(required)) {
      labels.fault(line, `Default-${what} must be the same as Required-${what}.`);
    }
    return [usual, required];
  };
  const [defaultSchema, requiredSchema] = pair('Schema', (value) => value);
  const [defaultServer, requiredServer] = pair('Server', (value) => value.toLowerCase());
  return { defaultSchema, requiredSchema, defaultServer, requiredServer };
}

function oauth2(labels: Labels): OAuth2 | undefined {
  const [line] = ['Token-URL', 'Client-ID', 'Client-Secret', 'Refresh-Token', 'Scope'].flatMap(
    (label) => labels.lineOf(`OAuth2-${label}`) ?? [],
  );
  const faults = labels.messages.length;
  const accessToken = labels.one('OAuth2-Access-Token', verbatim);
  const url = labels.one('OAuth2-Token-URL', tokenUrl);
  const clientId = labels.one('OAuth2-Client-ID', name);
  const clientSecret = labels.one('OAuth2-Client-Secret', verbatim);
  const refreshToken = labels.one('OAuth2-Refresh-Token', verbatim);
  const scope = labels.one('OAuth2-Scope', name);

  if (line === undefined || !(url ?? clientId ?? clientSecret ?? refreshToken)) {
    return accessToken === undefined ? undefined : { kind: 'token', accessToken };
  }
  if (accessToken !== undefined) labels.fault(line, 'Give either OAuth2-Access-Token or a token endpoint, not both.');
  else if (url && clientId && (clientSecret ?? refreshToken)) {
    return { kind: 'endpoint', tokenUrl: url, clientId, clientSecret, refreshToken, scope };
  } else if (labels.messages.length === faults) {
    labels.fault(
      line,
      'OAuth2 needs OAuth2-Token-URL, OAuth2-Client-ID, and OAuth2-Client-Secret or OAuth2-Refresh-Token.',
    );
  }
  return undefined;
}
