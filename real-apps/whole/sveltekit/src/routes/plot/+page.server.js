import { redirect } from '@sveltejs/kit';

export function load({ cookies }) {
  return { member: cookies.get('member') ?? redirect(303, '/sign-in') };
}
