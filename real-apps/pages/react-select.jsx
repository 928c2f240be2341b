// An ice-cream order on react-select: searchable, not searchable, multiple, and with options from a server.
import { useState } from 'react';
import { createRoot } from 'react-dom/client';
import Select from 'react-select';
import AsyncSelect from 'react-select/async';

const options = (labels) => labels.map((label) => ({ label, value: label.toLowerCase() }));
const findShops = async (text) => options(await (await fetch(`/api/shops?q=${encodeURIComponent(text)}`)).json());

function Order() {
  const [order, setOrder] = useState({});
  const field = (key) => ({ inputId: key, onChange: (chosen) => setOrder({ ...order, [key]: chosen }) });
  const values = Object.values(order)
    .flat()
    .map(({ value }) => value);
  return (
    <main style={{ width: 400 }}>
      <p>Ordered: {values.join(', ') || 'nothing'}.</p>
      <label htmlFor="flavour">Flavour</label>
      <Select {...field('flavour')} options={options(['Dark Chocolate', 'Strawberry', 'Vanilla'])} />
      <label htmlFor="size">Size</label>
      <Select {...field('size')} isSearchable={false} options={options(['Small', 'Large'])} />
      <label htmlFor="toppings">Toppings</label>
      <Select {...field('toppings')} isMulti options={options(['Cream', 'Nuts', 'Sprinkles'])} />
      <label htmlFor="shop">Shop</label>
      <AsyncSelect {...field('shop')} loadOptions={findShops} />
    </main>
  );
}

createRoot(document.getElementById('root')).render(<Order />);
