// Three hundred invoices on TanStack Virtual, which draws only those in view.
import { useVirtualizer } from '@tanstack/react-virtual';
import { useRef, useState } from 'react';
import { createRoot } from 'react-dom/client';

function Invoices() {
  const box = useRef(null);
  const [opened, setOpened] = useState();
  const list = useVirtualizer({ count: 300, getScrollElement: () => box.current, estimateSize: () => 35 });
  return (
    <>
      {opened && <p>Opened number {opened}.</p>}
      <div ref={box} style={{ height: 400, overflow: 'auto' }}>
        <div role="list" style={{ height: list.getTotalSize(), position: 'relative' }}>
          {list.getVirtualItems().map(({ key, index, size, start }) => (
            <div
              key={key}
              role="listitem"
              style={{ position: 'absolute', top: 0, height: size, transform: `translateY(${start}px)` }}
            >
              <span>Invoice {index + 1}</span> <button onClick={() => setOpened(index + 1)}>Open</button>
            </div>
          ))}
        </div>
      </div>
    </>
  );
}

createRoot(document.getElementById('root')).render(<Invoices />);
