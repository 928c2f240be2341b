import { error } from '@sveltejs/kit';

export async function load({ fetch }) {
  const response = await fetch('https://api.test/seeds');
  if (!response.ok) error(502, 'The seed list is unavailable');
  return { seeds: await response.json() };
}
