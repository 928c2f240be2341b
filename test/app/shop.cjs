// The shop of docs/own-app.md.
const http = require('node:http');
const { text } = require('node:stream/consumers');

const ask = (url, options) => fetch(url, options).then((answer) => (answer.ok ? answer.json() : undefined));
const FORM = `<form method="post"><label>Email <input name="email"></label>
  <label>Password <input name="password" type="password"></label><button>Sign in</button></form>`;

const pages = {
  'GET /login': () => FORM,
  async 'POST /login'(request, response) {
    const { name } = await ask('https://id.test/login', { method: 'POST', body: await text(request) });
    response.setHeader('set-cookie', 'session=abc123; HttpOnly');
    return `<h1>Welcome, ${name}</h1><a href="/orders">My orders</a> <a href="/rates">Exchange rates</a>`;
  },
  async 'GET /orders'(request) {
    if (!request.headers.cookie) return FORM;
    const orders = await ask('https://api.test/orders');
    console.log(`Listing orders with ${process.env.SHOP_API_KEY}`);
    return orders?.map(({ item }) => `<li>${item}`).join('') ?? 'Your orders cannot be loaded';
  },
  'GET /rates': async () => `1 euro buys ${(await ask('https://rates.test/eur')).usd} dollars`,
};

http
  .createServer(async (request, response) => {
    const page = await pages[`${request.method} ${request.url}`]?.(request, response);
    response.writeHead(page ? 200 : 404, { 'content-type': 'text/html; charset=utf-8' }).end(page);
  })
  .listen(process.env.PORT, '127.0.0.1');
