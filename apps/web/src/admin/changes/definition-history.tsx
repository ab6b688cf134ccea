import type { DefinitionRef } from '@redress/model';
import { IconLock } from '@tabler/icons-react';
import { useState } from 'react';
import { useIdentity } from '../../session/session.js';
import { Empty } from '../../ui/states.js';
import { VersionList } from './version-list.js';

/** The versions of one definition, with differences and rollback. After a rollback every query is fetched again. */
export function DefinitionHistory({ only }: { only: DefinitionRef }) {
  const [open, setOpen] = useState<number>();
  if (!useIdentity().administrator) return <Empty icon={IconLock} title="The history is for administrators" />;
  return <VersionList only={only} open={open} onOpen={setOpen} />;
}
