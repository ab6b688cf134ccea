import { lchown, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';

/** The user that PostgreSQL runs as. Empty means our own. */
export type Account = { readonly uid: number; readonly gid: number } | { readonly uid?: never; readonly gid?: never };

const nobody = { uid: 65534, gid: 65534 };

/** PostgreSQL refuses to run as root, so root runs it as the owner of the data, or else as `nobody`. */
export async function accountFor(data: string): Promise<Account> {
  if (process.getuid?.() !== 0) return {};
  const owner = await stat(data).catch(() => undefined);
  return owner && owner.uid !== 0 ? { uid: owner.uid, gid: owner.gid } : nobody;
}

/** The folder itself changes hands last, so that an interrupted handover is done again. */
export async function handOver(path: string, { uid, gid }: Account): Promise<void> {
  if (uid === undefined) return;
  const found = await stat(path);
  if (found.uid === uid) return;
  const inside = found.isDirectory() ? await readdir(path, { recursive: true }) : [];
  await Promise.all(inside.map((name) => lchown(join(path, name), uid, gid)));
  await lchown(path, uid, gid);
}

/**
 * What PostgreSQL should call the data folder, which is also its working directory. It makes a relative path
 * absolute, and another user cannot follow that through a private home. The kernel's link leads straight there.
 */
export const dataPathFor = (account: Account, data: string): string =>
  account.uid !== undefined && process.platform === 'linux' ? '/proc/self/cwd' : data;
