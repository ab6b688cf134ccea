import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from '@dagrejs/dagre';
import type { Lane, Stop } from './lanes.js';

export const boxHeight = 46;
const gaps = { rows: 20, columns: 84 };
const widths = { main: 330, side: 250 };

/** One without a stop is the operation or the event itself. */
export interface Box {
  readonly id: string;
  readonly stop?: Stop;
  readonly x: number;
  readonly y: number;
  readonly width: number;
}

export interface Arrow {
  readonly heading: 'down' | 'right' | 'left';
  readonly source: string;
  readonly target: string;
  readonly label?: string;
}

/** The lane's rules in a column, and beside them what causes them and what they lead to. */
export function layOut(lane: Lane, stops: readonly Stop[]) {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ rankdir: 'LR', nodesep: gaps.rows, edgesep: 0, ranksep: gaps.columns });
  const placed = new Map<string, Stop | undefined>();
  const arrows = new Map<string, Arrow>();

  function add(id: string, stop: Stop | undefined, width: number) {
    if (!placed.has(id)) graph.setNode(id, { width, height: boxHeight });
    placed.set(id, placed.get(id) ?? stop);
    for (const { label, stop: next } of stop?.branches ?? []) {
      const target = `${next.kind} ${next.name}`;
      add(target, next, widths.side);
      connect(id, target, label);
    }
  }
  function connect(source: string, target: string, label: string) {
    const key = `${source}\n${target}`;
    arrows.set(key, {
      heading: 'right',
      source,
      target,
      label: [arrows.get(key)?.label, label].filter(Boolean).join(', '),
    });
    if (source !== target) graph.setEdge(source, target, {});
  }

  // Dagre cannot be told that boxes share a column, but an unseen root that pulls hard at them has that effect.
  graph.setNode('root', { width: 0, height: 0 });
  const column = [undefined, ...stops].map((stop, at) => {
    const id = `#${at}`;
    add(id, stop, widths.main);
    graph.setEdge('root', id, { weight: 1000 });
    return id;
  });
  layout(graph, { disableOptimalOrderHeuristic: true });

  const rows = column.map((id) => graph.node(id).y ?? 0).sort((a, b) => a - b);
  const boxes = Array.from(placed, ([id, stop]): Box => {
    const { x = 0, y = 0, width } = graph.node(id);
    return { id, stop, width, x: x - width / 2, y: rows[column.indexOf(id)] ?? y };
  });

  // Sources are stacked above all else in the second column, where they take no width of their own.
  const [start = 0] = rows;
  const step = boxHeight + gaps.rows;
  const lowest = Math.min(start, ...boxes.filter(({ id }) => !column.includes(id)).map(({ y }) => y - step));
  const x = (graph.node('#0').x ?? 0) + widths.main / 2 + gaps.columns;
  for (const [at, { label, stop }] of lane.sources.entries()) {
    const id = `source ${at}`;
    boxes.push({ id, stop, width: widths.side, x, y: lowest - (lane.sources.length - 1 - at) * step });
    arrows.set(id, { heading: 'left', source: id, target: '#0', label });
  }

  const [left, top] = [Math.min(...boxes.map(({ x }) => x)), Math.min(...boxes.map(({ y }) => y))];
  const downward = column.slice(1).map((target, at): Arrow => ({ heading: 'down', source: `#${at}`, target }));
  return {
    boxes: boxes.map((box) => ({ ...box, x: box.x - left, y: box.y - top })),
    arrows: [...(lane.ordered ? downward : []), ...arrows.values()],
    width: Math.max(...boxes.map(({ x, width }) => x + width)) - left,
    height: Math.max(...boxes.map(({ y }) => y)) + boxHeight - top,
  };
}
