import { internalServices } from '@redress/api';
import {
  refuseOnError,
  type CallContext,
  type Catalog,
  type NotifyOrder,
  type NotifyTaskCalls,
  type Outcome,
} from '@redress/model';
import { Serves } from '@redress/service-kit';
import { Store } from '@redress/store';
import { AddressBook } from '../recipients/address-book.js';
import { routing, type Route } from '../recipients/routes.js';
import { deliver, deliveryOf, followUpOf, type Delivery } from './deliveries.js';
import { contentFor } from './withholding.js';

const mostFaultsNamed = 50;

/** The definitions and the directory, as they are when the tasks are served. */
class Round {
  private constructor(
    private readonly catalog: Catalog,
    private readonly book: AddressBook,
  ) {}

  static async for(tasks: readonly NotifyOrder[], { catalogs, database }: Store): Promise<Round> {
    return new Round(await catalogs.latest(), await database.work((work) => AddressBook.read(work, tasks)));
  }

  routingOf(task: NotifyOrder) {
    return routing(this.book.recipientsOf(task), task.mechanism);
  }

  *deliveries(task: NotifyOrder, routes: readonly Route[]): Generator<Delivery> {
    for (const route of routes) {
      yield deliveryOf(task, route, contentFor(task, this.book.principalOf(route.user), this.catalog));
    }
  }
}

/** Serves the notifications that workflow asks for. */
@Serves(internalServices.NotifyTaskService)
export class NotifyTaskService implements NotifyTaskCalls {
  constructor(private readonly store: Store) {}

  /** A recipient who cannot be served holds up nobody: the task becomes a job of ours, for `followUp`. */
  async handOverNotifyTasks({ signal }: CallContext, { tasks }: { tasks: readonly NotifyOrder[] }): Promise<Outcome> {
    const round = await Round.for(tasks, this.store);
    function* deliveries() {
      for (const task of tasks) {
        const { routes, faults } = round.routingOf(task);
        yield* round.deliveries(task, routes);
        if (faults.length > 0) yield followUpOf(task);
      }
    }
    await deliver(this.store.database, deliveries(), { signal });
    return { messages: [] };
  }

  /** Serves those who can be served by now and have not been, and fails with the reasons for any others. */
  async followUp(task: NotifyOrder): Promise<void> {
    const round = await Round.for([task], this.store);
    const { routes, faults } = round.routingOf(task);
    await deliver(this.store.database, round.deliveries(task, routes));
    refuseOnError(faults.slice(0, mostFaultsNamed));
  }
}
