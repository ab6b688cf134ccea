import type { ActiveLink, Escalation, Filter, Guide, Menu, Named, WorkflowKind } from '@redress/model';
import { useMemo } from 'react';
import { useDefinitions } from '../workflow/definition-calls.js';

export interface AllWorkflow {
  /** Filters, active links and escalations. */
  readonly rules: readonly Named<WorkflowKind>[];
  readonly filters: readonly Filter[];
  readonly links: readonly ActiveLink[];
  readonly escalations: readonly Escalation[];
  readonly guides: readonly Guide[];
  readonly menus: readonly Menu[];
}

/** That of every schema, since any of it can reach any other. For `Loaded`. */
export function useAllWorkflow() {
  const queries = [
    useDefinitions('filter'),
    useDefinitions('activeLink'),
    useDefinitions('escalation'),
    useDefinitions('guide'),
    useDefinitions('menu'),
  ] as const;
  const [{ data: filters }, { data: links }, { data: escalations }, { data: guides }, { data: menus }] = queries;
  const data = useMemo((): AllWorkflow | undefined => {
    if (!filters || !links || !escalations || !guides || !menus) return undefined;
    const rules = [
      ...filters.map((body) => ({ kind: 'filter', body }) as const),
      ...links.map((body) => ({ kind: 'activeLink', body }) as const),
      ...escalations.map((body) => ({ kind: 'escalation', body }) as const),
    ];
    return { rules, filters, links, escalations, guides, menus };
  }, [filters, links, escalations, guides, menus]);

  return {
    data,
    error: queries.find(({ error }) => error)?.error,
    refetch: () => Promise.all(queries.map((query) => query.refetch())),
  };
}
