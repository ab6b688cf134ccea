import '@xyflow/react/dist/base.css';
import { useElementSize } from '@mantine/hooks';
import { Handle, MarkerType, Position, ReactFlow, type Edge, type Node, type NodeProps } from '@xyflow/react';
import { Fragment, useMemo } from 'react';
import { Link } from 'wouter';
import { editorPath, kinds } from '../kinds.js';
import classes from './lane-diagram.module.css';
import { boxHeight, layOut } from './lane-layout.js';
import type { Lane, Stop } from './lanes.js';

type BoxNode = Node<{ stop: Stop | undefined; title: string }, 'box'>;

function StopBox({ stop: { kind, name, note, order, disabled } }: { stop: Stop }) {
  const { icon: Icon, noun } = kinds[kind];
  return (
    <Link
      href={editorPath(kind, name)}
      className={classes.box}
      data-kind={kind}
      data-disabled={disabled || undefined}
      title={name}
    >
      <Icon size={16} role="img" aria-label={noun} />
      <span className={classes.words}>
        <b>{name}</b>
        <small>{[order, disabled ? 'Disabled' : undefined, note].filter((it) => it !== undefined).join(' · ')}</small>
      </span>
    </Link>
  );
}

/** Where an arrow with each heading leaves a box, and where it arrives. */
const sides = {
  down: [Position.Bottom, Position.Top],
  right: [Position.Right, Position.Left],
  left: [Position.Left, Position.Right],
} as const;

const Box = ({ data: { stop, title } }: NodeProps<BoxNode>) => (
  <>
    {stop ? <StopBox stop={stop} /> : <div className={classes.start}>{title}</div>}
    {Object.entries(sides).map(([heading, [from, to]]) => (
      <Fragment key={heading}>
        <Handle id={heading} type="source" position={from} />
        <Handle id={heading} type="target" position={to} />
      </Fragment>
    ))}
  </>
);

const nodeTypes = { box: Box };
const margin = 20;
/** Smaller than this the names cannot be read, so a wide diagram scrolls instead. */
const leastZoom = 0.8;

export default function LaneDiagram({ lane, stops }: { lane: Lane; stops: readonly Stop[] }) {
  const { ref, width: room } = useElementSize<HTMLDivElement>();
  const { nodes, edges, width, height } = useMemo(() => {
    const { boxes, arrows, ...size } = layOut(lane, stops);
    return {
      ...size,
      nodes: boxes.map(({ id, stop, x, y, width: boxWidth }, at): BoxNode => ({
        id: String(at),
        type: 'box',
        position: { x, y },
        width: boxWidth,
        height: boxHeight,
        data: { stop, title: id === '#0' ? lane.label : '' },
      })),
      edges: arrows.map(({ heading, source, target, label }, at): Edge => ({
        id: String(at),
        source: String(boxes.findIndex(({ id }) => id === source)),
        target: String(boxes.findIndex(({ id }) => id === target)),
        label,
        sourceHandle: heading,
        targetHandle: heading,
        type: heading === 'down' ? 'straight' : 'default',
        markerEnd: { type: MarkerType.ArrowClosed, color: 'var(--mantine-color-dimmed)' },
      })),
    };
  }, [lane, stops]);
  const zoom = Math.min(1, Math.max(leastZoom, (room - 2 * margin) / width));

  // The diagram is as tall as it needs, and scrolls with the page.
  return (
    <div ref={ref} className={classes.frame} role="group" aria-label={`Diagram for ${lane.label}`}>
      <div style={{ width: Math.floor(width * zoom) + 2 * margin, height: height * zoom + 2 * margin }}>
        <ReactFlow
          nodes={nodes}
          edges={edges}
          nodeTypes={nodeTypes}
          viewport={{ x: margin, y: margin, zoom }}
          nodesDraggable={false}
          nodesConnectable={false}
          nodesFocusable={false}
          edgesFocusable={false}
          elementsSelectable={false}
          panOnDrag={false}
          zoomOnScroll={false}
          zoomOnPinch={false}
          zoomOnDoubleClick={false}
          preventScrolling={false}
          proOptions={{ hideAttribution: true }}
        />
      </div>
    </div>
  );
}
