import { hkdfSync } from 'node:crypto';
import { errors, jwtVerify, SignJWT } from 'jose';

export interface Session {
  readonly id: string;
  readonly login: string;
  readonly expireTime: number;
}

const issuer = 'redress';

/** Signs and reads the JSON Web Tokens that name sessions. A token is good only while its session is stored. */
export class Tokens {
  readonly #key: Uint8Array;

  constructor(clusterSecret: string) {
    this.#key = new Uint8Array(hkdfSync('sha256', clusterSecret, '', 'session tokens', 32));
  }

  issue({ id, login, expireTime }: Session): Promise<string> {
    // Not before a minute ago, for the sake of clocks that differ.
    return new SignJWT({ jti: id, sub: login, iss: issuer, exp: expireTime })
      .setProtectedHeader({ alg: 'HS256', typ: 'JWT' })
      .setIssuedAt()
      .setNotBefore('1 minute ago')
      .sign(this.#key);
  }

  async read(token: string): Promise<Session | undefined> {
    try {
      const { jti, sub, exp } = (await jwtVerify(token, this.#key, { issuer, algorithms: ['HS256'] })).payload;
      return jti && sub && exp ? { id: jti, login: sub, expireTime: exp } : undefined;
    } catch (thrown) {
      if (thrown instanceof errors.JOSEError) return undefined;
      throw thrown;
    }
  }
}
