import { useEffect, useState } from 'react';
import { createRoot } from 'react-dom/client';

function Tasks() {
  const [tasks, setTasks] = useState();
  const [hasFailed, setFailed] = useState(false);
  useEffect(() => {
    fetch('/api/tasks')
      .then((answer) => (answer.ok ? answer.json() : Promise.reject(new Error(answer.statusText))))
      .then(setTasks, () => setFailed(true));
  }, []);

  if (hasFailed) return <p role="alert">The tasks cannot be loaded</p>;
  if (!tasks) return <p>Loading</p>;
  return (
    <ul>
      {tasks.map((task) => (
        <li key={task}>{task}</li>
      ))}
    </ul>
  );
}

createRoot(document.getElementById('root')).render(<Tasks />);
