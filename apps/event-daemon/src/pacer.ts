/** Lets a loop sleep until there is work. A wake-up that comes while it is busy ends its next sleep. */
export class Pacer {
  #isWoken = false;
  #wake: (() => void) | undefined;

  wake(): void {
    this.#isWoken = true;
    this.#wake?.();
  }

  async sleep(milliseconds: number): Promise<void> {
    if (!this.#isWoken) {
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => (timer = setTimeout((this.#wake = resolve), milliseconds)));
      clearTimeout(timer);
    }
    this.#isWoken = false;
    this.#wake = undefined;
  }
}
