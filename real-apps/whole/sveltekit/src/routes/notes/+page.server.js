import { fail } from '@sveltejs/kit';

// Nothing is stored, so no scenario sees another's notes.
export const actions = {
  async default({ request }) {
    const title = (await request.formData()).get('title');
    return title ? { message: `Saved ${title}` } : fail(400, { message: 'A note needs a title' });
  },
};
