// A React app for Vite's dev server, with a part that is compiled only when it is first asked for.
import { StrictMode, Suspense, lazy, useState } from 'react';
import { createRoot } from 'react-dom/client';

const Weather = lazy(() => import('./weather.jsx'));

function App() {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <button onClick={() => setOpen(true)}>Show the weather</button>
      <Suspense fallback="Loading">{isOpen && <Weather />}</Suspense>
    </>
  );
}

createRoot(document.getElementById('root')).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
