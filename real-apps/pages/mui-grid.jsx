// Stock in MUI's data grid.
import { DataGrid } from '@mui/x-data-grid';
import { createRoot } from 'react-dom/client';

const columns = [
  { field: 'product', headerName: 'Product', width: 200 },
  { field: 'stock', headerName: 'Stock', type: 'number' },
];
const rows = [
  { id: 1, product: 'Chair', stock: 12 },
  { id: 2, product: 'Desk', stock: 3 },
  { id: 3, product: 'Lamp', stock: 40 },
];

if (location.search === '?more') {
  rows.push(...Array.from({ length: 30 }, (_, n) => ({ id: n + 4, product: `Shelf ${n + 1}`, stock: n })));
}

createRoot(document.getElementById('root')).render(
  <div style={{ height: 400 }}>
    <DataGrid aria-label="Inventory" columns={columns} rows={rows} checkboxSelection />
  </div>,
);
