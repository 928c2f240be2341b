// A query in the Monaco editor, which has a worker.
import * as monaco from 'monaco-editor';

self.MonacoEnvironment = { getWorker: () => new Worker('/editor.worker.js') };

const editor = monaco.editor.create(document.getElementById('editor'), { value: 'SELECT 1', language: 'sql' });

document.getElementById('run').onclick = () =>
  fetch('/api/queries', { method: 'POST', body: JSON.stringify({ sql: editor.getValue() }) });
