const express = require('express');
const Stripe = require('stripe');

const stripe = new Stripe(process.env.STRIPE_KEY);
const app = express();

const page = (body) => `<!doctype html><meta charset="utf-8"><title>Tea shop</title>${body}`;
const escape = (text) => text.replace(/[&<]/g, (sign) => `&#${sign.charCodeAt(0)};`);

app.get('/', (request, response) => {
  response.send(
    page(`<form method="post" action="/pay">
      <label>Tins of tea <input name="tins" type="number" value="1"></label>
      <button>Pay</button>
    </form>`),
  );
});

app.post('/pay', express.urlencoded(), async (request, response) => {
  try {
    const amount = 450 * Number(request.body.tins);
    const payment = await stripe.paymentIntents.create({ amount, currency: 'eur', confirm: true });
    response.send(page(`<h1>Thank you</h1><p>Your payment is ${escape(payment.id)}.</p>`));
  } catch (error) {
    const advice = error.type === 'StripeCardError' ? error.message : 'Please try again later.';
    response.status(402).send(page(`<p role="alert">The payment failed. ${escape(advice)}</p>`));
  }
});

app.listen(process.env.PORT ?? 3000);
