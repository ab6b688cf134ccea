import { buffer } from 'node:stream/consumers';
import mailsplit, { type MimeNode, type SplitterChunk } from '@zone-eu/mailsplit';
import { Header } from './headers.js';

const mostParts = 500;
const deepestNesting = 30;
const longestHeader = 256 * 1024;

/** Its message is the reason, as a sentence for an operator. */
export class Unreadable extends Error {}

export interface Part {
  readonly header: Header;
  /** In lower case, without parameters. */
  readonly type: string;
  readonly charset: string;
  readonly isAttached: boolean;
  /** With the transfer encoding undone. Empty if it has children. */
  readonly content: Buffer;
  /** An attached message has none: it is split when it is read. */
  readonly children: readonly Part[];
}

/** What a message and all that are attached to it may still use. */
export class Allowance {
  private parts = mostParts;

  spend(depth: number): void {
    if (--this.parts < 0) throw new Unreadable(`The message has more than ${mostParts} parts.`);
    if (depth > deepestNesting) throw new Unreadable(`Its parts are nested more than ${deepestNesting} deep.`);
  }
}

interface Draft {
  readonly node: MimeNode;
  readonly depth: number;
  readonly body: Buffer[];
  /** Of a multipart: the boundaries, and what stands around its parts. */
  readonly between: Buffer[];
  readonly children: Draft[];
}

export function headerOf(content: Buffer): Header {
  const start = content.toString('latin1', 0, longestHeader);
  const end = start.search(/(^|\n)\r?\n/);
  const lines = new mailsplit.Headers(content.subarray(0, end < 0 ? start.length : end)).getList();
  return new Header(lines, /charset="?([\w-]+)/i.exec(start)?.[1]);
}

export async function splitMessage(content: Buffer, allowance: Allowance): Promise<Part> {
  const splitter = new mailsplit.Splitter({ ignoreEmbedded: true, maxHeadSize: longestHeader });
  const chunks: AsyncIterable<SplitterChunk> = splitter.end(content);
  const drafts = new Map<unknown, Draft>();
  try {
    for await (const chunk of chunks) {
      if (chunk.type === 'node') {
        const parent = drafts.get(chunk.parentNode);
        const draft = { node: chunk, depth: (parent?.depth ?? 0) + 1, body: [], between: [], children: [] };
        allowance.spend(draft.depth);
        drafts.set(chunk, draft);
        parent?.children.push(draft);
      } else drafts.get(chunk.node)?.[chunk.type === 'body' ? 'body' : 'between'].push(chunk.value);
    }
  } catch (thrown) {
    if (thrown instanceof Error && 'code' in thrown && thrown.code === 'EMAXLEN') {
      throw new Unreadable(`A header is longer than ${longestHeader / 1024} KB, or the message has too many parts.`);
    }
    throw thrown;
  }
  const [root] = drafts.values();
  if (!root) throw new Unreadable('The message is empty.');
  if (root.node.multipart) assertWhole(root, content);
  return { ...(await finished(root)), header: headerOf(content) };
}

function assertWhole({ node, children }: Draft, content: Buffer): void {
  if (children.length === 0)
    throw new Unreadable('The message says that it has parts, but their boundary is not in it.');
  // Bounces often cut short the mail that they return.
  if (node.multipart !== 'report' && !content.includes(`--${String(node._boundary)}--`)) {
    throw new Unreadable('The message is cut short: its last part has no end.');
  }
}

async function finished({ node, body, between, children }: Draft): Promise<Part> {
  const isHollow = node.multipart !== false && children.length === 0;
  const parts: Part[] = [];
  for (const child of children) parts.push(await finished(child));
  const type = node.contentType && /^[\w.+-]+\/[\w.+-]+$/.test(node.contentType) ? node.contentType : 'text/plain';
  return {
    header: new Header(node.headers ? node.headers.getList() : [], node.charset || ''),
    type: isHollow ? 'text/plain' : type,
    charset: node.charset || '',
    isAttached: node.disposition !== false && node.disposition !== 'inline',
    content: await decoded(node, Buffer.concat(isHollow ? between : body)),
    children: parts,
  };
}

async function decoded(node: MimeNode, body: Buffer): Promise<Buffer> {
  const encoding = node.encoding || '';
  if (/^(x-)?uue(ncode)?$/.test(encoding)) return uudecoded(body);
  if (encoding === 'base64' && node.contentType && node.contentType.startsWith('text/')) {
    // A list's footer can follow the encoded text, but the text itself must be base64.
    const [start = ''] = body
      .toString('latin1', 0, 200)
      .trim()
      .split(/[\r\n]/, 1);
    if (/[^\w+/=]/.test(start.trim())) throw new Unreadable('A text in the message is said to be base64, but is not.');
  }
  if (encoding !== 'base64' && encoding !== 'quoted-printable') return body;
  return buffer(node.getDecoder().end(body));
}

function uudecoded(body: Buffer): Buffer {
  const lines = body.toString('latin1').split(/\r?\n/);
  const bytes = Buffer.alloc(body.length);
  let length = 0;
  for (const line of lines.slice(lines.findIndex((it) => it.startsWith('begin ')) + 1)) {
    if (line === 'end') break;
    const sixBits = (at: number) => ((line.charCodeAt(at) || 32) - 32) & 63;
    for (let byte = 0; byte < Math.min(sixBits(0), line.length); byte++) {
      const [at, shift] = [1 + byte + Math.floor(byte / 3), (byte % 3) * 2];
      bytes[length++] = (sixBits(at) << (2 + shift)) | (sixBits(at + 1) >> (4 - shift));
    }
  }
  return bytes.subarray(0, length);
}
