// A playlist on SortableJS, which uses HTML drag and drop.
import Sortable from 'sortablejs';

const songs = document.getElementById('songs');

function onEnd() {
  const order = [...songs.children].map((song) => song.textContent).join(', ');
  fetch('/api/playlist', { method: 'PUT', body: JSON.stringify({ order }) });
}

Sortable.create(songs, { animation: 150, onEnd });
