// A dashboard that shows the time of day, and ends its session after a quarter of an hour.
import { useEffect, useState } from 'react';
import { createRoot } from 'react-dom/client';

function Dashboard() {
  const [now, setNow] = useState(new Date());
  const [session, setSession] = useState('Signed in');

  useEffect(() => {
    const timer = setTimeout(() => setNow(new Date()), 1000);
    return () => clearTimeout(timer);
  }, [now]);

  useEffect(() => {
    const timer = setTimeout(() => setSession('Session expired'), 15 * 60_000);
    return () => clearTimeout(timer);
  }, []);

  return (
    <>
      <p data-testid="date">{now.toLocaleDateString(undefined, { dateStyle: 'long' })}</p>
      <p data-testid="time">{now.toLocaleTimeString('en-GB')}</p>
      <p>{session}</p>
      <button onClick={() => setSession('Signed out')}>Sign out</button>
    </>
  );
}

createRoot(document.getElementById('root')).render(<Dashboard />);
