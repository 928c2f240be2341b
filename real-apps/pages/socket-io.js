// A chat on Socket.IO. Its server is in support/servers.js.
import { io } from 'socket.io-client';

const socket = io();
const [form] = document.forms;

socket.on('connect', () => (document.getElementById('state').textContent = 'Online'));
socket.on('chat', (textContent) =>
  document.getElementById('messages').append(Object.assign(document.createElement('li'), { textContent })),
);

form.addEventListener('submit', (event) => {
  event.preventDefault();
  socket.emit('chat', form.elements.text.value);
  form.reset();
});
