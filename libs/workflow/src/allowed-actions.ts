import type { Action, WorkflowKind } from '@redress/model';

const windowActions: Action['kind'][] = ['changeField', 'macro', 'openWindow', 'closeWindow', 'commit'];
const misplaced: Record<WorkflowKind, readonly Action['kind'][]> = {
  filter: windowActions,
  escalation: [...windowActions, 'message', 'goto', 'gotoLabel', 'exitGuide'],
  activeLink: ['notify', 'log', 'webhook'],
};

export const isAllowedIn = (workflow: WorkflowKind, action: Action['kind']): boolean =>
  !misplaced[workflow].includes(action);
