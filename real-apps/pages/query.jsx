// A staff directory on TanStack Query, with its default retries, and React Router.
import { QueryClient, QueryClientProvider, useQuery } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { Link, Outlet, RouterProvider, createBrowserRouter, useParams } from 'react-router';

function useApi(path, options) {
  async function queryFn({ signal }) {
    const response = await fetch(`/api/${path}`, { signal });
    if (!response.ok) throw new Error(`Status ${response.status}`);
    return response.json();
  }
  return useQuery({ queryKey: [path], queryFn, ...options });
}

function Users() {
  const { data, isPending, isError, isPaused } = useApi('users');
  if (isPaused) return <p>Waiting for a connection</p>;
  if (isPending) return <p role="status">Loading</p>;
  if (isError) return <p>Could not load users</p>;
  return (
    <ul>
      {data.map(({ id, name }) => (
        <li key={id} data-testid="user">
          <Link to={`/users/${id}`}>{name}</Link>
        </li>
      ))}
    </ul>
  );
}

function User() {
  const { data } = useApi(`users/${useParams().id}`);
  if (!data) return <p role="status">Loading</p>;
  return (
    <>
      <title>{data.name}</title>
      <p>
        {data.name} works in {data.team}
      </p>
    </>
  );
}

function Export() {
  const refetchInterval = ({ state }) => (state.data?.state === 'done' ? false : 2000);
  return <p>The export is {useApi('export', { refetchInterval }).data?.state ?? 'starting'}</p>;
}

const layout = (
  <>
    <nav>
      <Link to="/">Home</Link> <Link to="/users">Users</Link> <Link to="/export">Export</Link>
    </nav>
    <Outlet />
  </>
);
const children = [
  { index: true, element: <p>Welcome</p> },
  { path: 'users', Component: Users },
  { path: 'users/:id', Component: User },
  { path: 'export', Component: Export },
];

createRoot(document.getElementById('root')).render(
  <QueryClientProvider client={new QueryClient()}>
    <RouterProvider router={createBrowserRouter([{ path: '/', element: layout, children }])} />
  </QueryClientProvider>,
);
