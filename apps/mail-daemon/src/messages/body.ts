import { isTemplateLine } from '@redress/formats';
import libmime from 'libmime';
import { decodeText, storable } from './character-sets.js';
import type { Header } from './headers.js';
import { htmlToText } from './html.js';
import { splitMessage, Unreadable, type Allowance, type Part } from './parts.js';
import type { MailAttachment } from './plain-message.js';

const deepestForward = 5;
const longestName = 200;
/** All the text of one message, in characters. */
const longestText = 4 * 1024 * 1024;

const signatures = /^application\/(x-)?(pkcs7|pgp)-signature$/;
const reports =
  /^(message\/(global-)?(delivery-status|disposition-notification|feedback-report)|text\/rfc822-headers)$/;
export const isMessage = ({ type }: Part): boolean => type === 'message/rfc822' || type === 'message/global';

export interface Body {
  readonly text: string;
  /** Each attached message, spelled out under its header. */
  readonly forwards: readonly string[];
  readonly attachments: readonly MailAttachment[];
}

export const readBody = (root: Part, allowance: Allowance): Promise<Body> =>
  new BodyReader({ allowance, text: longestText, attachments: [] }, 0).read(root);

/** What a message shares with those that are attached to it. */
interface Whole {
  readonly allowance: Allowance;
  text: number;
  readonly attachments: MailAttachment[];
}

class BodyReader {
  private readonly texts: string[] = [];
  private readonly forwards: string[] = [];
  private readonly namesById = new Map<string, string>();

  constructor(
    private readonly whole: Whole,
    private readonly depth: number,
  ) {}

  async read(root: Part): Promise<Body> {
    await this.walk(root, true);
    const text = this.texts
      .filter(Boolean)
      .join('\n\n')
      .replace(/\[(?:image: )?cid:([^\]\s]{1,300})\]/g, (mention, id: string) =>
        this.namesById.has(id) ? `[image: ${this.namesById.get(id) ?? ''}]` : mention,
      );
    return { text, forwards: this.forwards, attachments: this.whole.attachments };
  }

  /** Of an alternative that is not shown, only the attachments are taken. */
  private async walk(part: Part, isShown: boolean): Promise<void> {
    const { type, children } = part;
    if (type === 'multipart/encrypted' || (/^application\/(x-)?pkcs7-mime$/.test(type) && !isSigned(part))) {
      throw new Unreadable('The message is encrypted.');
    }
    if (type === 'message/partial')
      throw new Unreadable('The message is one piece of a message that was sent in several.');

    if (type === 'multipart/alternative') {
      const best = bestOf(children);
      for (const child of children) await this.walk(child, isShown && child === best);
    } else if (children.length > 0) for (const child of children) await this.walk(child, isShown);
    else if (isMessage(part) && this.depth < deepestForward) await this.forward(part);
    else if (isText(part) || reports.test(type)) {
      if (isShown) this.texts.push(this.textOf(part));
    } else if (!signatures.test(type)) this.attach(part);
  }

  private textOf({ type, header, charset, content }: Part): string {
    const isHtml = type === 'text/html';
    const meta = isHtml ? /<meta[^<>]{0,200}charset=["']?([\w-]+)/i.exec(content.toString('latin1', 0, 4096)) : null;
    const decoded = decodeText(content, charset || meta?.[1]).replace(/\r\n?/g, '\n');
    const setting = (name: string) => header.parameter('content-type', name).toLowerCase();
    // Pictures within the HTML are no part of its text.
    const text = isHtml ? decoded.replace(/data:[\w/+.-]{1,50};base64,[\w+/=\s]*/g, '') : decoded;
    this.whole.text -= text.length;
    if (this.whole.text < 0) throw new Unreadable(`Its text is longer than ${longestText / 1024 / 1024} MB.`);
    if (isHtml) {
      this.attachPictures(decoded);
      return tidy(htmlToText(text));
    }
    return tidy(setting('format') === 'flowed' ? unflowed(text, setting('delsp') === 'yes') : text);
  }

  private attachPictures(html: string): void {
    for (const [, contentType = '', data = ''] of html.matchAll(
      /src=["']data:(image\/[\w+.-]{1,40});base64,([\w+/=\s]*)/g,
    )) {
      this.whole.allowance.spend(0);
      this.add('', { contentType, content: Buffer.from(data, 'base64'), isInline: true });
    }
  }

  /** One that cannot be read is attached as it is, so that the message around it still counts. */
  private async forward(part: Part): Promise<void> {
    const { attachments, allowance } = this.whole;
    const before = attachments.length;
    try {
      const root = await splitMessage(part.content, allowance);
      const { text, forwards } = await new BodyReader(this.whole, this.depth + 1).read(root);
      this.forwards.push([introduction(root.header), text, ...forwards].filter(Boolean).join('\n\n'));
    } catch (thrown) {
      if (!(thrown instanceof Unreadable)) throw thrown;
      attachments.length = before;
      this.attach(part);
    }
  }

  private attach(part: Part): void {
    const { header, type: contentType, content } = part;
    const id = header.text('content-id').replace(/^<|>$/g, '');
    const isInline = !part.isAttached && contentType.startsWith('image/');
    const name = this.add(fileNameOf(part), { contentType, content, isInline });
    if (id !== '') this.namesById.set(id, name);
  }

  private add(given: string, attachment: Omit<MailAttachment, 'name'>): string {
    const { attachments } = this.whole;
    const extension = attachment.contentType.startsWith('message/')
      ? 'eml'
      : libmime.detectExtension(attachment.contentType);
    const name =
      safeName(given) || `${attachment.isInline ? 'image' : 'attachment'}-${attachments.length + 1}.${extension}`;
    attachments.push({ name, ...attachment });
    return name;
  }
}

const isSigned = ({ header }: Part) => header.parameter('content-type', 'smime-type').toLowerCase() === 'signed-data';

const fileNameOf = ({ header }: Part) =>
  header.parameter('content-disposition', 'filename') || header.parameter('content-type', 'name');

const isText = (part: Part) => /^text\/(plain|html)$/.test(part.type) && !part.isAttached && fileNameOf(part) === '';

/** Plain text as its sender's program made it, unless that is empty or only sends the reader to the HTML. */
function bestOf(alternatives: readonly Part[]): Part | undefined {
  const plain = alternatives.find(({ type }) => type === 'text/plain');
  const rich = alternatives.findLast(({ type, children }) => type === 'text/html' || children.length > 0);
  const start = plain?.content.toString('latin1', 0, 301).trim() ?? '';
  const isStub =
    start === '' ||
    (start.length < 300 && /\bHTML\b/.test(start) && /view|support|enable|capable|display/i.test(start));
  return (isStub ? rich : plain) ?? plain ?? alternatives[0];
}

function safeName(given: string): string {
  // Marks that turn the direction of writing can make "exe.pdf" of "fdp.exe".
  const name = (given.split(/[/\\]/).at(-1) ?? '').replace(/[\u202a-\u202e\u2066-\u2069]/g, '').trim();
  if (/^\.*$/.test(name)) return '';
  return name.length > longestName ? storable(`${name.slice(0, longestName - 20)}…${name.slice(-19)}`) : name;
}

/** A template's empty lines end in a space, which a careless program sends as if the line went on. */
function unflowed(text: string, deletesSpace: boolean): string {
  if (!/AR-Message-Begin/i.test(text)) return libmime.decodeFlowed(text, deletesSpace);
  const lines = text.split('\n').map((line, at, all) => (isTemplateLine(all[at + 1] ?? '') ? line.trimEnd() : line));
  return libmime.decodeFlowed(lines.join('\n'), deletesSpace);
}

const tidy = (text: string): string =>
  storable(text)
    .split('\n')
    .map((line) => line.trimEnd())
    .join('\n')
    .replace(/^\n+/, '')
    .trimEnd();

const introduction = (header: Header): string =>
  [
    '---------- Forwarded message ----------',
    ...['From', 'Date', 'Subject', 'To', 'Cc'].flatMap((name) => {
      const value = header.text(name.toLowerCase());
      return value === '' ? [] : `${name}: ${value}`;
    }),
  ].join('\n');
