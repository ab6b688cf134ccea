import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';

interface Cost {
  readonly log2N: number;
  readonly r: number;
  readonly p: number;
}

// Each hash names its cost, so this can be raised without touching stored ones.
const cost: Cost = { log2N: 15, r: 8, p: 1 };
const keyBytes = 32;
const format = /^\$scrypt\$ln=(\d+),r=(\d+),p=(\d+)\$([^$]+)\$([^$]+)$/;

const derive = (password: string, salt: Buffer, { log2N, r, p }: Cost) =>
  new Promise<Buffer>((resolve, reject) => {
    const options = { N: 2 ** log2N, r, p, maxmem: 256 * r * 2 ** log2N };
    scrypt(password.normalize('NFC'), salt, keyBytes, options, (failure, key) =>
      failure ? reject(failure) : resolve(key),
    );
  });

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16);
  const key = await derive(password, salt, cost);
  return `$scrypt$ln=${cost.log2N},r=${cost.r},p=${cost.p}$${salt.toString('base64')}$${key.toString('base64')}`;
}

/** Takes as long without a hash as with one, so that the time does not tell whether a user exists. */
export async function passwordMatches(password: string, hash: string | undefined): Promise<boolean> {
  const [, log2N, r, p, salt, key] = format.exec(hash ?? '') ?? [];
  if (salt === undefined || key === undefined) {
    await hashPassword(password);
    return false;
  }
  const derived = await derive(password, Buffer.from(salt, 'base64'), {
    log2N: Number(log2N),
    r: Number(r),
    p: Number(p),
  });
  return timingSafeEqual(derived, Buffer.from(key, 'base64'));
}
