/** Browsers lay out nothing much taller than 17 million pixels, and lose whole pixels well before that. */
const tallest = 6_000_000;

/** This far from either end, a pixel of the element is a pixel of the list. */
const margin = 100_000;

function stretch(position: number, from: number, to: number): number {
  if (from === to || position <= margin) return position;
  if (position >= from - margin) return to - (from - position);
  return margin + ((position - margin) * (to - 2 * margin)) / (from - 2 * margin);
}

/**
 * Lets an element that a browser can draw stand for a list of any length. `top` is how far the list is scrolled, and
 * `scrollTop` how far the element is.
 */
export class ScrollScale {
  readonly height: number;
  readonly #lastTop: number;
  readonly #lastScrollTop: number;

  constructor(
    length: number,
    readonly viewport: number,
  ) {
    this.height = Math.min(length, tallest);
    this.#lastTop = Math.max(0, length - viewport);
    this.#lastScrollTop = Math.max(0, this.height - viewport);
  }

  clamp(top: number): number {
    return Math.max(0, Math.min(top, this.#lastTop));
  }

  scrollTopFor(top: number): number {
    return stretch(this.clamp(top), this.#lastTop, this.#lastScrollTop);
  }

  /** A small step, as by a wheel or a finger, moves the list just as far. A large one is a jump of the scroll bar. */
  topAfter(before: { readonly top: number; readonly scrollTop: number }, scrollTop: number): number {
    if (this.#lastTop === this.#lastScrollTop || scrollTop <= 0) return this.clamp(scrollTop);
    if (scrollTop >= this.#lastScrollTop - 1) return this.#lastTop;
    const step = scrollTop - before.scrollTop;
    const isJump = Math.abs(step) > Math.max(2 * this.viewport, 2000);
    return this.clamp(isJump ? stretch(scrollTop, this.#lastScrollTop, this.#lastTop) : before.top + step);
  }
}
