import { watch, type FSWatcher } from 'node:fs';

/** Only a shortcut: where a file system tells of no changes, the next poll finds them. */
export class FileWatch {
  private watcher: FSWatcher | undefined;

  /** Starts anew, since the folder may have been replaced. With `name`, only that file counts. */
  renew(folder: string, wake: () => void, name?: string): void {
    this.close();
    try {
      this.watcher = watch(folder, (_, changed) => {
        if (name === undefined || changed === name) wake();
      }).on('error', () => this.close());
    } catch {
      // The round says what is wrong with the folder.
    }
  }

  close(): void {
    this.watcher?.close();
    this.watcher = undefined;
  }
}
