window.logs = [];

(async () => {
  const response = await fetch('https://ticker.test/public');
  if (response.ok) window.logs.push('fetched', (await response.json()).BTC_ETH.last);
  else window.logs.push('failed');
  document.querySelector('p').textContent = window.logs.join(' ');
})();
