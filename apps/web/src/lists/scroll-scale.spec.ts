import { describe, expect, it } from 'vitest';
import { ScrollScale } from './scroll-scale.js';

describe('a list that is taller than an element can be', () => {
  const [length, viewport] = [400_000_000, 600];
  const scale = new ScrollScale(length, viewport);
  const start = { top: 0, scrollTop: 0 };

  it('is reached at its middle and its very end by the scroll bar', () => {
    expect(scale.height).toBeLessThan(17_000_000);
    expect(scale.topAfter(start, (scale.height - viewport) / 2)).toBeCloseTo((length - viewport) / 2);
    expect(scale.topAfter(start, scale.height - viewport)).toBe(length - viewport);
  });

  it('moves no further than the wheel does', () => {
    const middle = { top: length / 2, scrollTop: scale.scrollTopFor(length / 2) };
    expect(scale.topAfter(middle, middle.scrollTop + 120)).toBeCloseTo(length / 2 + 120);
  });

  it.each([5000, 150_000, 123_456_789, length - 5000])('finds the place %d again', (top) => {
    expect(scale.topAfter(start, scale.scrollTopFor(top))).toBeCloseTo(top);
  });
});
