import { quote, refusal, type Schema } from '@redress/model';
import type { Principal } from './principal.js';
import { accessOf } from './schema-access.js';

/** `deed` completes "Only an administrator can …". */
export function assertAdministrator(principal: Principal, deed: string): void {
  if (!principal.administrator) throw refusal('administratorsOnly', `Only an administrator can ${deed}.`);
}

export function assertAdministers(principal: Principal, schema: Schema, deed: string): void {
  if (accessOf(principal, schema).administers) return;
  throw refusal('administratorsOnly', `Only an administrator of schema ${quote(schema.name)} can ${deed}.`, {
    schema: schema.name,
  });
}
