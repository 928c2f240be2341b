import { fail, redirect } from '@sveltejs/kit';

export const actions = {
  async default({ request, cookies }) {
    const { name, password } = Object.fromEntries(await request.formData());
    if (password !== 'made-up') return fail(400, { message: 'Wrong name or password' });
    cookies.set('member', name, { path: '/', secure: false });
    redirect(303, '/');
  },
};
