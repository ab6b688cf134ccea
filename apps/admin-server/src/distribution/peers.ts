import { noTls, type PeerDraft } from '@redress/model';
import type { Rules } from '../definitions/rules.js';

export const peerRules: Rules<'peer', PeerDraft> = {
  kind: 'peer',
  public: false,
  revise: (_edit, before, described, changes) => ({
    ...described,
    address: changes.address ?? before?.address ?? '',
    knownAs: changes.knownAs ?? before?.knownAs ?? '',
    tls: changes.tls ?? before?.tls ?? noTls,
    openSchemas: changes.openSchemas ?? before?.openSchemas ?? [],
    user: changes.user ?? before?.user ?? '',
    enabled: changes.enabled ?? before?.enabled ?? true,
  }),
  faults: () => [],
  flaws: () => [],
};
