// A board on dnd-kit, which follows pointer events.
import { DndContext, useDraggable, useDroppable } from '@dnd-kit/core';
import { useState } from 'react';
import { createRoot } from 'react-dom/client';

function Card({ id }) {
  const { attributes, listeners, setNodeRef, transform } = useDraggable({ id });
  const style = transform ? { transform: `translate3d(${transform.x}px, ${transform.y}px, 0)` } : undefined;
  return (
    <button ref={setNodeRef} style={style} {...listeners} {...attributes}>
      {id}
    </button>
  );
}

function Column({ id, children }) {
  const { setNodeRef } = useDroppable({ id });
  return (
    <section ref={setNodeRef} style={{ width: 200, height: 200, border: '1px solid' }}>
      <h2>{id}</h2>
      {children}
    </section>
  );
}

function Board() {
  const [columns, setColumns] = useState({ 'Write docs': 'To do', 'Fix login': 'To do' });
  return (
    <DndContext onDragEnd={({ active, over }) => over && setColumns({ ...columns, [active.id]: over.id })}>
      <main style={{ display: 'flex', gap: 20 }}>
        {['To do', 'Doing', 'Done'].map((column) => (
          <Column key={column} id={column}>
            {Object.keys(columns).map((card) => columns[card] === column && <Card key={card} id={card} />)}
          </Column>
        ))}
      </main>
    </DndContext>
  );
}

createRoot(document.getElementById('root')).render(<Board />);
