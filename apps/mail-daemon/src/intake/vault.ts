import { Seal } from '@redress/store';
import type { OutgoingMail } from '@redress/mail';
import type { RawMessage } from '../mailboxes/mailbox.js';

export const sealedElsewhere = 'It was sealed under another REDRESS_CLUSTER_SECRET.';

/** Seals what the ledger holds of a message: its original can hold a password, and its answer what a query found. */
export class Vault {
  readonly #seal: Seal;

  constructor(clusterSecret: string) {
    this.#seal = new Seal(clusterSecret, 'sealed mail');
  }

  sealOriginal(id: number, { content, ...rest }: RawMessage): Buffer {
    return this.#seal.close(`original ${id}`, Buffer.concat([Buffer.from(`${JSON.stringify(rest)}\n`), content]));
  }

  openOriginal(id: number, sealed: Buffer): RawMessage | undefined {
    const plain = this.#seal.open(`original ${id}`, sealed);
    if (!plain) return undefined;
    const end = plain.indexOf('\n');
    return { ...(JSON.parse(plain.toString('utf8', 0, end)) as RawMessage), content: plain.subarray(end + 1) };
  }

  sealLetter(id: number, letter: OutgoingMail): Buffer {
    return this.#seal.close(`letter ${id}`, Buffer.from(JSON.stringify(letter)));
  }

  openLetter(id: number, sealed: Buffer): OutgoingMail | undefined {
    const plain = this.#seal.open(`letter ${id}`, sealed);
    return plain && (JSON.parse(plain.toString()) as OutgoingMail);
  }
}
