import { unescape } from 'node:querystring';
import snmp, { type User } from 'net-snmp';
import { z } from 'zod';

const { md5, sha, sha224, sha256, sha384, sha512 } = snmp.AuthProtocols;
const { aes, aes256b, aes256r } = snmp.PrivProtocols;

// By the names that Net-SNMP's tools use.
const digests = new Map(
  Object.entries({ MD5: md5, SHA: sha, 'SHA-224': sha224, 'SHA-256': sha256, 'SHA-384': sha384, 'SHA-512': sha512 }),
);
const ciphers = new Map(Object.entries({ AES: aes, 'AES-256': aes256b, 'AES-256-C': aes256r }));

const shortestPassword = 8;

function userIn(text: string): User | undefined {
  const [name, digest = '', authKey = '', cipher, privKey = '', ...rest] = text
    .trim()
    .split(':')
    .map((part) => unescape(part));
  const authProtocol = digests.get(digest.toUpperCase());
  if (!name || !authProtocol || authKey.length < shortestPassword || rest.length > 0) return undefined;
  if (cipher === undefined) return { name, level: snmp.SecurityLevel.authNoPriv, authProtocol, authKey };
  const privProtocol = ciphers.get(cipher.toUpperCase());
  if (!privProtocol || privKey.length < shortestPassword) return undefined;
  return { name, level: snmp.SecurityLevel.authPriv, authProtocol, authKey, privProtocol, privKey };
}

const form =
  `must be NAME:DIGEST:PASSWORD or NAME:DIGEST:PASSWORD:CIPHER:PASSWORD for each user, separated by commas, with a ` +
  `digest of ${[...digests.keys()].join(', ')}, a cipher of ${[...ciphers.keys()].join(', ')}, and passwords of at ` +
  `least ${shortestPassword} characters`;

export const usersSetting = z
  .string()
  .transform((text) => text.split(',').map(userIn))
  .refine((users) => !users.includes(undefined), form)
  .transform((users) => users.flatMap((user) => user ?? []));
