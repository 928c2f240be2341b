import axios from 'axios';

export async function POST(request) {
  const email = (await request.formData()).get('email');
  try {
    await axios.post('https://mail.test/subscribers', { email });
    return Response.json({ email });
  } catch {
    return Response.json({ error: 'The mail service failed' }, { status: 502 });
  }
}
