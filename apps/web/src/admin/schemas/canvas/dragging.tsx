import {
  DndContext,
  DragOverlay,
  MouseSensor,
  pointerWithin,
  TouchSensor,
  useDraggable,
  useSensor,
  useSensors,
} from '@dnd-kit/core';
import { Portal } from '@mantine/core';
import type { Place } from '@redress/forms';
import { useEffect, useState, type ReactNode } from 'react';
import { createStore, useStore } from '../../../ui/store.js';
import classes from './canvas.module.css';
import { dropTargetAt, type DropTarget } from './drop-targets.js';

/** What is being dragged. */
class Cargo {
  constructor(
    readonly label: string,
    readonly drop: (place: Place) => void,
  ) {}
}

/** Gives the props of the element by which something is dragged onto the canvas. */
export function useCargo(id: string, label: string, drop: (place: Place) => void) {
  const { setNodeRef, listeners, isDragging } = useDraggable({ id, data: { cargo: new Cargo(label, drop) } });
  return { ref: setNodeRef, ...listeners, 'data-dragged': isDragging || undefined };
}

// Kept apart from the canvas, which would otherwise be drawn again at every move of the pointer.
const target = createStore<DropTarget | undefined>(undefined);

function DropLine() {
  useEffect(() => {
    let pointer = { clientX: -1, clientY: -1 };
    const aim = (event: Event) => {
      if (event instanceof MouseEvent) pointer = event;
      else if (event.type === 'touchmove' && event instanceof TouchEvent) pointer = event.touches[0] ?? pointer;
      target.set(dropTargetAt(pointer.clientX, pointer.clientY));
    };
    const watching = new AbortController();
    for (const type of ['mousemove', 'touchmove', 'scroll']) {
      addEventListener(type, aim, { capture: true, passive: true, signal: watching.signal });
    }
    return () => watching.abort();
  }, []);
  const line = useStore(target)?.line;
  return line ? <div className={classes.dropLine} style={line} /> : null;
}

const byMouse = { activationConstraint: { distance: 5 } };
const byTouch = { activationConstraint: { delay: 250, tolerance: 8 } };
// The keyboard moves cells without dragging them, and the canvas says what happened.
const quiet = () => undefined;
const accessibility = {
  announcements: { onDragStart: quiet, onDragOver: quiet, onDragEnd: quiet, onDragCancel: quiet },
  screenReaderInstructions: { draggable: '' },
};

export function Dragging({ children }: { children: ReactNode }) {
  const sensors = useSensors(useSensor(MouseSensor, byMouse), useSensor(TouchSensor, byTouch));
  const [cargo, setCargo] = useState<Cargo>();
  const end = () => {
    setCargo(undefined);
    target.set(undefined);
  };
  return (
    <DndContext
      sensors={sensors}
      collisionDetection={pointerWithin}
      accessibility={accessibility}
      autoScroll={{ threshold: { x: 0, y: 0.08 } }}
      onDragStart={({ active }) => {
        const given: unknown = active.data.current?.cargo;
        if (given instanceof Cargo) setCargo(given);
      }}
      onDragEnd={() => {
        const place = target.get()?.place;
        if (place) cargo?.drop(place);
        end();
      }}
      onDragCancel={end}
    >
      {children}
      <Portal>
        <DragOverlay dropAnimation={null}>{cargo && <div className={classes.cargo}>{cargo.label}</div>}</DragOverlay>
        {cargo && <DropLine />}
      </Portal>
    </DndContext>
  );
}
