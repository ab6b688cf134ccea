import type { DefinitionChange } from '@redress/model';
import type { EntityManager } from 'typeorm';
import { secretTable, type SealedSecret } from './secret-table.js';

type Place = Omit<SealedSecret, 'sealed'>;

/** The secrets that go with a draft of the definitions. They are stored only if a definition changes too. */
export class SecretsDraft {
  readonly #changes: (Place | SealedSecret)[] = [];

  constructor(private readonly held: readonly Place[] = []) {}

  static async open(tables: EntityManager): Promise<SecretsDraft> {
    return new SecretsDraft(await tables.find(secretTable, { select: { definitionId: true, name: true } }));
  }

  /** Whether the definition had any before this draft. */
  areHeldFor(definitionId: number): boolean {
    return this.held.some((place) => place.definitionId === definitionId);
  }

  put(secret: SealedSecret): void {
    this.#changes.push(secret);
  }

  remove(definitionId: number, name: string): void {
    this.#changes.push({ definitionId, name });
  }

  async save(tables: EntityManager, changes: readonly DefinitionChange[]): Promise<void> {
    for (const change of this.#changes) {
      if ('sealed' in change) await tables.upsert(secretTable, change, ['definitionId', 'name']);
      else await tables.delete(secretTable, change);
    }
    for (const { id, fieldId, after } of changes) {
      if (!after && fieldId === 0 && this.areHeldFor(id)) await tables.delete(secretTable, { definitionId: id });
    }
  }
}
