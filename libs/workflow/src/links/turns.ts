/** Work that runs one piece after another. */
class Line {
  #last: Promise<unknown> = Promise.resolve();
  #length = 0;

  get isBusy(): boolean {
    return this.#length > 0;
  }

  join<T>(work: () => Promise<T>): Promise<T> {
    this.#length++;
    const result = this.#last.then(work).finally(() => this.#length--);
    this.#last = result.catch(() => undefined);
    return result;
  }

  /** Settles once all that has joined so far is done. */
  get done(): Promise<unknown> {
    return this.#last;
  }
}

/**
 * Lets the firings of a window take turns. One that waits for the window lends its turn, since the window may in turn be
 * waiting for a firing: a commit for its links on submit.
 */
export class Turns<Lender> {
  #current: { readonly line: Line; readonly lender?: Lender } = { line: new Line() };

  get isBusy(): boolean {
    return this.#current.line.isBusy;
  }

  take<T>(work: (lender: Lender | undefined) => Promise<T>): Promise<T> {
    const { line, lender } = this.#current;
    return line.join(() => work(lender));
  }

  /** Returns once `work` is done, and so is all that took a turn meanwhile. */
  async lend<T>(lender: Lender, work: () => T | Promise<T>): Promise<T> {
    const [outer, line] = [this.#current, new Line()];
    this.#current = { line, lender };
    try {
      return await work();
    } finally {
      while (line.isBusy) await line.done;
      this.#current = outer;
    }
  }
}
