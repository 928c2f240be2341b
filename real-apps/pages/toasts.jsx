// Two buttons for each of three toast libraries, and a splash screen before them.
import { useEffect, useState } from 'react';
import { createRoot } from 'react-dom/client';
import hotToast, { Toaster as HotToaster } from 'react-hot-toast';
import { ToastContainer, toast as toastify } from 'react-toastify';
import { Toaster as SonnerToaster, toast as sonner } from 'sonner';

const LIBRARIES = { 'react-toastify': toastify, sonner, 'react-hot-toast': hotToast };

async function save(toast) {
  const { ok } = await fetch('/api/note', { method: 'POST' });
  if (ok) toast.success('Note saved');
  else toast.error('Something went wrong');
}

function publish(toast) {
  const published = fetch('/api/publish', { method: 'POST' }).then(({ ok }) => ok || Promise.reject(new Error()));
  const texts = { pending: 'Publishing', loading: 'Publishing', success: 'Note is live', error: 'Could not publish' };
  toast.promise(published, texts);
}

function Notes() {
  const [isStarting, setStarting] = useState(location.search === '?splash');
  useEffect(() => {
    if (isStarting) setTimeout(() => setStarting(false), 1500);
  }, [isStarting]);
  if (isStarting) return <div style={{ position: 'fixed', inset: 0 }}>Starting up</div>;
  return (
    <main style={{ marginTop: 200 }}>
      {Object.entries(LIBRARIES).map(([name, toast]) => (
        <button key={name} onClick={() => save(toast)}>
          Save with {name}
        </button>
      ))}
      {Object.entries(LIBRARIES).map(([name, toast]) => (
        <button key={name} onClick={() => publish(toast)}>
          Publish with {name}
        </button>
      ))}
      <ToastContainer />
      <SonnerToaster />
      <HotToaster />
    </main>
  );
}

createRoot(document.getElementById('root')).render(<Notes />);
