import type { DefinitionRef } from '@redress/model';
import { useState } from 'react';
import { VersionList } from './version-list.js';

/** For administrators: the versions of one definition. After a rollback every query is fetched again. */
export function DefinitionHistory({ only }: { only: DefinitionRef }) {
  const [open, setOpen] = useState<number>();
  return <VersionList only={only} open={open} onOpen={setOpen} />;
}
