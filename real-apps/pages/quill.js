// A comment in Quill.
import Quill from 'quill';
import 'quill/dist/quill.snow.css';

const quill = new Quill('#editor', { theme: 'snow', placeholder: 'Write a comment' });

document.getElementById('send').onclick = () =>
  fetch('/api/comments', { method: 'POST', body: JSON.stringify({ html: quill.root.innerHTML }) });
