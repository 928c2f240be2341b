// A price that is polled each second, with analytics that are sent late and a sale that shows its progress first.
import { useEffect, useState } from 'react';
import { createRoot } from 'react-dom/client';

const sleep = (ms) => new Promise((done) => setTimeout(done, ms));

function Price() {
  const [price, setPrice] = useState('unknown');
  const [progress, setProgress] = useState(0);

  useEffect(() => {
    (async function poll() {
      const response = await fetch('/api/price');
      setPrice(response.ok ? await response.text() : 'unavailable');
      setTimeout(poll, 1000);
    })();
  }, []);

  async function sell() {
    for (let step = 1; step <= 5; step++) {
      await sleep(100);
      setProgress(step * 20);
    }
    await fetch('/api/sales', { method: 'POST' });
  }

  function watch() {
    const socket = new WebSocket('wss://live.test/prices');
    socket.onopen = () => socket.send(JSON.stringify({ type: 'subscribe', symbols: ['GOLD'] }));
  }

  return (
    <>
      <p>The price is {price}.</p>
      <button onClick={() => setTimeout(() => navigator.sendBeacon('/api/analytics', 'buy'), 4000)}>Buy</button>
      <button onClick={sell}>Sell</button>
      <button onClick={watch}>Watch</button>
      <progress max={100} value={progress} />
    </>
  );
}

createRoot(document.getElementById('root')).render(<Price />);
