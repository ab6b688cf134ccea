import type { Catalog, Refusal } from '@redress/model';
import { explained, hasState, isWorthRetrying, LostRace, sqlStates } from '../connections/database-errors.js';
import { prepared } from '../connections/statement.js';
import type { Work } from '../connections/work.js';
import { firstFailuresSql, storedFailure, type StoredFailure } from './failures.js';

export interface EscalationBatch {
  readonly id: string;
  readonly escalationId: number;
  readonly schemaId: number;
  /** Empty for the else actions. */
  readonly entryIds: readonly string[];
}

const batchQuery = prepared(`
  SELECT r.escalation_id, b.schema_id, b.entry_ids
  FROM redress.escalation_batches b JOIN redress.escalation_runs r ON r.id = b.run_id WHERE b.id = $1`);

/** Undefined once it is closed. */
export async function readEscalationBatch(work: Work, id: string): Promise<EscalationBatch | undefined> {
  const [row] = await work.query<[number, number, string[]]>(batchQuery, [id]);
  return row && { id, escalationId: row[0], schemaId: row[1], entryIds: row[2] };
}

const lockQuery = prepared(`
  INSERT INTO redress.escalation_marks AS m (batch_id)
  SELECT id FROM redress.escalation_batches WHERE id = $1 FOR KEY SHARE
  ON CONFLICT (batch_id) DO UPDATE SET done = m.done
  RETURNING done, (SELECT version::float8 FROM redress.catalog_state)`);

const saveQuery = prepared(`
  UPDATE redress.escalation_marks SET done = $2, acted_on = acted_on + $3, failed = failed + jsonb_array_length($4),
    failures = ${firstFailuresSql('failures', '$4::jsonb')}
  WHERE batch_id = $1`);

const impatience = prepared(`SET LOCAL lock_timeout = '20ms'`);

/**
 * One transaction's hold on a batch. The mark moves past an entry in the transaction that acts on it, so that happens
 * once, however many calls work on the batch and wherever they die.
 */
export class BatchMark {
  #taken = 0;
  #actedOn = 0;
  readonly #failures: StoredFailure[] = [];

  private constructor(
    private readonly work: Work,
    private readonly batch: EscalationBatch,
    private readonly doneBefore: number,
  ) {}

  /** Undefined if the batch is closed. The work runs again if its definitions are outdated. */
  static async lock(work: Work, catalog: Catalog, batch: EscalationBatch): Promise<BatchMark | undefined> {
    work.begin();
    const [row] = await work.query<[number, number]>(lockQuery, [batch.id]);
    if (row && row[1] > catalog.version) throw new LostRace();
    return row && new BatchMark(work, batch, row[0]);
  }

  /** How many entries this transaction has dealt with. */
  get taken(): number {
    return this.#taken;
  }

  get atEnd(): boolean {
    return this.doneBefore + this.#taken >= Math.max(1, this.batch.entryIds.length);
  }

  /**
   * Deals with the next entry. `act` returns whether it still matched; if it fails, nothing remains of it but the
   * failure. False if the entry must wait for a transaction of its own, as this one holds others and may not wait.
   */
  async take(act: (entryId?: string) => Promise<boolean>, asRefusal: (thrown: unknown) => Refusal): Promise<boolean> {
    const entryId = this.batch.entryIds[this.doneBefore + this.#taken];
    if (this.#taken === 1) await this.work.query(impatience);
    try {
      if ((await this.work.attempt(() => act(entryId))) && entryId !== undefined) this.#actedOn++;
    } catch (thrown) {
      if (this.#taken > 0 && (isWorthRetrying(thrown) || hasState(thrown, sqlStates.lockTimeout))) return false;
      if (isWorthRetrying(thrown)) throw thrown;
      this.#failures.push(storedFailure(asRefusal(explained(thrown)), this.batch.schemaId, entryId));
    }
    this.#taken++;
    return true;
  }

  async save(): Promise<void> {
    const done = this.doneBefore + this.#taken;
    await this.work.query(saveQuery, [this.batch.id, done, this.#actedOn, JSON.stringify(this.#failures)]);
  }
}
