import { createCipheriv, createHmac, hkdfSync, timingSafeEqual } from 'node:crypto';

export interface ThreadedEntry {
  readonly schemaId: number;
  readonly entryId: string;
}

const signatureBytes = 12;
// Hex, since mail programs change the case of ids.
const tokens = /rdr-((?:[\da-f]{2}){16,300})/gi;
const noEntry: ThreadedEntry = { schemaId: 0, entryId: '' };

/**
 * Names an entry in mail. A token tells nothing of its entry, is always the same for it, and cannot be made without the
 * cluster's secret: the entry is signed, and then encrypted with its signature as the nonce.
 */
export class ThreadTokens {
  readonly #signingKey: Uint8Array;
  readonly #cipherKey: Uint8Array;

  constructor(clusterSecret: string) {
    const keys = new Uint8Array(hkdfSync('sha256', clusterSecret, '', 'mail threads', 64));
    this.#signingKey = keys.subarray(0, 32);
    this.#cipherKey = keys.subarray(32);
  }

  /** Without an entry, the token only marks mail as this install's. */
  of({ schemaId, entryId }: ThreadedEntry = noEntry): string {
    const plain = Buffer.concat([Buffer.alloc(4), Buffer.from(entryId)]);
    plain.writeInt32BE(schemaId);
    const signature = this.#sign(plain);
    return `rdr-${Buffer.concat([signature, this.#cipher(signature, plain)]).toString('hex')}`;
  }

  /** What the true tokens in a text name, in their order. */
  in(text: string): ThreadedEntry[] {
    return Array.from(text.matchAll(tokens)).flatMap(([, hex = '']) => {
      const bytes = Buffer.from(hex, 'hex');
      const signature = bytes.subarray(0, signatureBytes);
      const plain = this.#cipher(signature, bytes.subarray(signatureBytes));
      if (!timingSafeEqual(signature, this.#sign(plain))) return [];
      return { schemaId: plain.readInt32BE(), entryId: plain.subarray(4).toString() };
    });
  }

  #sign(plain: Buffer): Buffer {
    return createHmac('sha256', this.#signingKey).update(plain).digest().subarray(0, signatureBytes);
  }

  /** In counter mode, this both encrypts and decrypts. */
  #cipher(signature: Buffer, bytes: Buffer): Buffer {
    return createCipheriv('aes-256-ctr', this.#cipherKey, Buffer.concat([signature], 16)).update(bytes);
  }
}

/** The end of a mail that can be answered. It finds the entry for mail programs that send no References. */
export const replyLine = (token: string): string => `-- \nReply to this mail to add a note.\n[${token}]`;

/** Whoever holds a token can add to its entry, so none is stored where others read. */
export const withoutTokens = (text: string): string => text.replace(tokens, 'reference');

export const replySubject = (subject: string): string => (/^re:/i.test(subject) ? subject : `Re: ${subject}`.trim());
