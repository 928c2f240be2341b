'use client';

import { useState } from 'react';

export function Subscribe() {
  const [status, setStatus] = useState('');

  async function submit(event) {
    event.preventDefault();
    setStatus('Subscribing');
    const answer = await fetch('/api/subscribe', { method: 'POST', body: new FormData(event.target) });
    setStatus(answer.ok ? 'You are on the list' : 'That did not work');
  }

  return (
    <form onSubmit={submit}>
      <label>
        Email <input name="email" />
      </label>
      <button>Subscribe</button>
      <p role="status">{status}</p>
    </form>
  );
}
