import { readdir, readFile, readlink } from 'node:fs/promises';

const columns = { address: 1, inode: 9, drops: 12 };

async function socketsOn(table: string, port: number): Promise<string[][]> {
  const lines = (await readFile(table, 'utf8').catch(() => '')).split('\n').map((line) => line.trim().split(/\s+/));
  return lines.filter((line) => Number.parseInt(line[columns.address]?.split(':')[1] ?? '', 16) === port);
}

/** Gives what reads how many datagrams the kernel has dropped from our socket on a port. Only Linux tells. */
export async function overflowOf(port: number, isIpv6: boolean): Promise<() => Promise<number>> {
  const table = `/proc/self/net/udp${isIpv6 ? '6' : ''}`;
  const descriptors = await readdir('/proc/self/fd').catch(() => []);
  const own = await Promise.all(descriptors.map((fd) => readlink(`/proc/self/fd/${fd}`).catch(() => '')));
  return async () => {
    const socket = (await socketsOn(table, port)).find((it) => own.includes(`socket:[${it[columns.inode] ?? ''}]`));
    return Number(socket?.[columns.drops] ?? 0);
  };
}
