import { Injectable } from '@nestjs/common';
import { distributedFields, type DistributedStatus } from '@redress/model';
import { Logger } from '@redress/service-kit';
import { Store, type ChangedOperation } from '@redress/store';
import { Custodians } from './custodians.js';

/** Shows how operations fare in fields 301 and 302, where a schema has them. */
@Injectable()
export class Statuses {
  constructor(
    private readonly store: Store,
    private readonly custodians: Custodians,
    private readonly logger: Logger,
  ) {}

  /** Never fails, since the fields only inform. */
  async show({ schemaId, entryId, kind }: ChangedOperation, status: DistributedStatus): Promise<void> {
    const fieldId = kind === 'update' ? distributedFields.updateStatus : distributedFields.transferStatus;
    if (kind === 'delete' || !this.store.catalogs.current.schemas.get(schemaId)?.find(fieldId)) return;
    try {
      await this.custodians.calls.showStatus({ schemaId, entryId, kind, status });
    } catch (err) {
      this.logger.info({ err }, 'The status of a distributed operation could not be shown in its entry');
    }
  }
}
