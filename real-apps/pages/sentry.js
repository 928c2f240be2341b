// A checkout that reports its errors and its timings to Sentry.
import * as Sentry from '@sentry/browser';

Sentry.init({
  dsn: 'https://public@ingest.sentry.test/1',
  integrations: [Sentry.browserTracingIntegration()],
  tracesSampleRate: 1,
});

document.getElementById('pay').addEventListener('click', async () => {
  const { ok } = await fetch('/api/payments', { method: 'POST' });
  document.getElementById('outcome').textContent = ok ? 'Thank you' : 'Try another card';
  if (!ok) throw new Error('Card declined');
});
