// A blog post in TinyMCE, self-hosted.
/* global tinymce */
tinymce.init({ selector: '#post', license_key: 'gpl' });

document.getElementById('publish').onclick = () =>
  fetch('/api/posts', { method: 'POST', body: JSON.stringify({ html: tinymce.get('post').getContent() }) });
