import { operations } from '@redress/model';
import { useState } from 'react';
import { useLocation } from 'wouter';
import { paths } from '../../paths.js';
import { useQueryPart } from '../../ui/page-query.js';
import { Page } from '../../ui/page.js';
import DryRun from './dry-run.js';
import type { Rehearsal } from './rehearsal.js';

export default function DryRunPage() {
  const [, navigate] = useLocation();
  const [[schema], [asked], [entryId]] = [useQueryPart('schema'), useQueryPart('operation'), useQueryPart('entry')];
  // Values can be secrets, so they stay out of the address.
  const [rest, setRest] = useState<Pick<Rehearsal, 'mode' | 'values'>>({ mode: 'update' });
  const operation = operations.find((it) => it === asked) ?? 'create';

  function change({ mode, values, ...next }: Rehearsal) {
    setRest({ mode, values });
    navigate(paths.admin('dry-run', { schema: next.schema, operation: next.operation, entry: next.entryId }), {
      replace: true,
    });
  }
  return (
    <Page
      title="Dry run"
      description="Try an operation, and see what the filters do with it. Nothing is stored or sent."
    >
      <DryRun value={{ ...rest, schema, operation, entryId }} onChange={change} />
    </Page>
  );
}
