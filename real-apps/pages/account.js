// An account page on Bootstrap that depends on the browser: its size, storage, position, cache and windows.
import 'bootstrap';
import 'bootstrap/dist/css/bootstrap.css';

const byId = (id) => document.getElementById(id);
const tell = (text) => (byId('outcome').textContent = text);
const { dataset } = document.documentElement;

const user = /(?:^|; )user=([^;]+)/.exec(document.cookie)?.[1];
byId('greeting').textContent = user ? `Hello, ${user}` : 'Please sign in';

const prefersDark = matchMedia('(prefers-color-scheme: dark)').matches;
dataset.bsTheme = localStorage.getItem('theme') ?? (prefersDark ? 'dark' : 'light');
byId('theme').onclick = () => {
  dataset.bsTheme = dataset.bsTheme === 'dark' ? 'light' : 'dark';
  localStorage.setItem('theme', dataset.bsTheme);
};

byId('connect').onclick = () => open('https://bank.test/consent', 'consent', 'width=400,height=400');
addEventListener('message', ({ origin, data }) => origin === 'https://bank.test' && tell(data));

byId('balance').onclick = async () => {
  const response = await fetch('/api/balance', { headers: { 'x-client': 'web' } });
  tell(response.ok ? `Balance: ${await response.text()}` : 'No balance');
};

byId('branch').onclick = () =>
  navigator.geolocation.getCurrentPosition(
    ({ coords }) => tell(`Branches near ${coords.latitude}, ${coords.longitude}`),
    () => tell('No position'),
  );

byId('map').onclick = () =>
  byId('outcome').append(Object.assign(document.createElement('iframe'), { src: `${location.protocol}//maps.test/` }));

byId('logo').onclick = async () => {
  const image = Object.assign(new Image(), { src: 'https://cdn.test/logo.svg' });
  await image.decode();
  tell(`Sharing ${(await (await fetch(image.src)).blob()).type}`);
};

window.dataLayer = [{ event: 'form_error', message: 'Password should contain a digit' }];
