import { EventEmitter, once } from 'node:events';

/** While this many connections are in use, the rest of the lane is kept for escalations that have none. */
const sharedConnections = 4;

/** Shares out the connections of the escalations' lane, so that slow escalations cannot take them all. */
export class Turns {
  readonly #holders: number[] = [];
  readonly #events = new EventEmitter().setMaxListeners(0);

  async take<T>(escalationId: number, work: () => Promise<T>): Promise<T> {
    while (this.#holders.length >= sharedConnections && this.#holders.includes(escalationId)) {
      await once(this.#events, 'free');
    }
    this.#holders.push(escalationId);
    try {
      return await work();
    } finally {
      this.#holders.splice(this.#holders.indexOf(escalationId), 1);
      this.#events.emit('free');
    }
  }
}
