import { refusal, type Refusal } from '@redress/model';

export const shuttingDown = (): Refusal => refusal('cannotConnect', 'The server is stopping. Connect again.');

/** Ask for it in a constructor, to end work that the calls in flight would otherwise be waiting for. */
export class Shutdown {
  private readonly listeners = new Set<() => void>();
  private begun = false;

  /** Calls `listener` when the service starts to stop, or soon if it has. Returns what takes the listener off. */
  onBegin(listener: () => void): () => void {
    this.listeners.add(listener);
    if (this.begun) queueMicrotask(() => this.begin());
    return () => void this.listeners.delete(listener);
  }

  begin(): void {
    this.begun = true;
    for (const listener of this.listeners) {
      this.listeners.delete(listener);
      listener();
    }
  }
}
