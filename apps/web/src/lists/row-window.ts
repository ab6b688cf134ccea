import { useEffectEvent, useLayoutEffect, useRef, useState, type RefObject } from 'react';
import { ScrollScale } from './scroll-scale.js';

interface Measures {
  readonly count: number;
  readonly rowHeight: number;
  /** Of a header that stays at the top of the scrolling element. */
  readonly headerHeight: number;
  /** The row to begin at, once there are rows. */
  readonly startAt: number;
}

export interface RowWindow {
  /** The rows to draw are those from `first` up to, but without, `end`. */
  readonly first: number;
  readonly end: number;
  /** The row at the top, with a fraction if it is partly hidden. */
  readonly position: number;
  readonly rowsInView: number;
  /** For the element that holds the rows, and the place of the first within it. */
  readonly height: number;
  readonly offset: number;
  readonly onScroll: () => void;
  readonly scrollTo: (position: number) => void;
  readonly reveal: (row: number) => void;
}

const overscan = 10;
const restAfter = 200;

/** Which rows of a list of any length are on the screen. */
export function useRowWindow(scroller: RefObject<HTMLElement | null>, measures: Measures): RowWindow {
  const { count, rowHeight, headerHeight, startAt } = measures;
  const [outerHeight, setOuterHeight] = useState(0);
  const [place, setPlace] = useState({ position: startAt, scrollTop: 0 });
  const latest = useRef(place);
  const resting = useRef<ReturnType<typeof setTimeout>>(undefined);
  const viewport = Math.max(rowHeight, outerHeight - headerHeight);
  const scale = new ScrollScale(count * rowHeight, viewport);

  function moveTo(top: number, scrollTop: number) {
    latest.current = { position: top / rowHeight, scrollTop };
    setPlace(latest.current);
  }

  function scrollTo(position: number) {
    const element = scroller.current;
    if (!element) return;
    clearTimeout(resting.current);
    const scrollTop = scale.scrollTopFor(position * rowHeight);
    if (Math.abs(element.scrollTop - scrollTop) >= 1) element.scrollTop = scrollTop;
    moveTo(scale.clamp(position * rowHeight), element.scrollTop);
  }

  function onScroll() {
    const { position, scrollTop: before } = latest.current;
    const scrollTop = scroller.current?.scrollTop ?? before;
    if (scrollTop === before || count === 0) return;
    moveTo(scale.topAfter({ top: position * rowHeight, scrollTop: before }, scrollTop), scrollTop);
    // Small steps take the scroll bar further than the list, so it is put right once they end.
    clearTimeout(resting.current);
    resting.current = setTimeout(() => scrollTo(latest.current.position), restAfter);
  }

  function reveal(row: number) {
    const { position } = latest.current;
    scrollTo(Math.min(row, Math.max(position, row + 1 - viewport / rowHeight)));
  }

  useLayoutEffect(() => {
    const element = scroller.current;
    if (!element) return undefined;
    const observer = new ResizeObserver(() => setOuterHeight(element.clientHeight));
    observer.observe(element);
    return () => observer.disconnect();
  }, [scroller]);

  const keepPosition = useEffectEvent(() => count > 0 && scrollTo(latest.current.position));
  useLayoutEffect(() => void keepPosition(), [count, rowHeight, viewport]);

  const { position, scrollTop } = place;
  const rowsInView = Math.ceil(viewport / rowHeight);
  const first = Math.max(0, Math.floor(position) - overscan);
  const end = Math.ceil(position) + rowsInView + overscan;
  const offset = scrollTop + (first - position) * rowHeight;
  return { first, end, position, rowsInView, height: scale.height, offset, onScroll, scrollTo, reveal };
}
