import { quote, refusal, reservedFields, type Message } from '@redress/model';
import { destinationOf } from '../../access/sign-in.js';
import type { Output } from '../../output/output.js';
import { noEffect } from '../no-effect.js';
import { Copies, groups, literal, sourceOf, users, type Original } from './copies.js';
import { onEachServer, type ServerOptions } from './each-server.js';

type Code = '0' | '1' | '2';

export interface CacheOptions extends ServerOptions {
  readonly U?: 'a' | 'd';
  readonly G?: 'a' | 'd';
  readonly e: string;
  readonly n?: string;
  readonly g?: string;
  readonly m?: string;
  readonly p?: string;
  readonly x: Code;
  readonly lw: Code;
  readonly lf: Code;
  readonly ld?: Code;
  readonly i?: number;
  readonly t?: Code;
}

/** What a filter that runs this command gets in place of a password. */
const hiddenPassword = '***';

const userValues = ({ g, m, p, x, lw, lf }: CacheOptions): Original['values'] => ({
  [reservedFields.groupList]: g || null,
  [reservedFields.emailAddress]: m || null,
  [reservedFields.notifyMechanism]: { 0: 'None', 1: 'Notifier', 2: 'Email' }[x],
  [reservedFields.licence]: { 0: 'Read', 1: 'Fixed', 2: 'Floating' }[lw],
  [reservedFields.fullTextLicence]: { 0: 'None', 1: 'Fixed', 2: 'Floating' }[lf],
  ...(p && p !== hiddenPassword && { [reservedFields.password]: p }),
});

function groupValues({ i, t }: CacheOptions): Original['values'] {
  if (i === undefined) throw refusal('badRequest', 'To add a group, give its id with -i.');
  return {
    [reservedFields.groupId]: i,
    ...(t && { [reservedFields.groupType]: { 0: 'None', 1: 'View', 2: 'Change' }[t] }),
  };
}

const warningsFor = ({ ld, p }: CacheOptions): Message[] => [
  ...(ld === undefined ? [] : [noEffect('-ld', 'Redress has no Flashboards licences')]),
  ...(p === hiddenPassword ? [noEffect(`-p ${p}`, 'that is how workflow reads any password')] : []),
];

export async function arcache(options: CacheOptions, output: Output): Promise<void> {
  const { e: id, n: name = '' } = options;
  const operation = options.U ?? options.G;
  const kind = options.U ? users : groups;
  if (!operation) throw refusal('badRequest', 'Give one of -Ua, -Ud, -Ga and -Gd.');
  if (operation === 'a' && !name) throw refusal('badRequest', `To add a ${kind.noun}, give its name with -n.`);
  const values = operation === 'a' ? (options.U ? userValues : groupValues)(options) : undefined;
  const source = sourceOf(kind.schema, (await destinationOf(options)).server);

  await onEachServer(
    options,
    output,
    () => warningsFor(options),
    async (client, attempt) => {
      const copies = await Copies.on(client, kind, source, { id, name });
      const standing = copies.find({ id, name });
      if (values) {
        const original = { id, name, values };
        return attempt(name, () => (standing ? copies.update(standing, original) : copies.add(original)));
      }
      if (standing) return attempt(name || id, () => copies.delete(standing));
      if (name) return;

      // It may be the one that is meant, and to go on as if it were gone would leave it its access.
      const { entries } = await client.entries.list(kind.schema, { where: `'1' = ${literal(id)}` });
      if (entries.length === 0) return;
      const text = `The ${kind.noun} with the entry id ${quote(id)} is no copy from ${source}. Name the one to delete with -n.`;
      throw refusal('badRequest', text);
    },
  );
}
