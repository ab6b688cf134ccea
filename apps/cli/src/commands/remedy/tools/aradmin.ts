import type { Output } from '../../output/output.js';
import { openPages } from './open-pages.js';
import { ignoredInBrowser, serversOf, type AdminToolOptions } from './tool-options.js';

export async function aradmin(options: AdminToolOptions, output: Output): Promise<void> {
  const others = (['extensions', 'filters', 'menus', 'escalations'] as const).find((page) => options[page]);
  const page = options.activeLinks ? 'active-links' : (others ?? 'schemas');
  const { servers, messages } = await serversOf(options);
  await openPages(
    servers,
    `/admin/${page}`,
    [...ignoredInBrowser(['ARDATE', 'ARHOME', 'ARPATH']), ...messages],
    output,
  );
}
