// Cars in AG Grid, whose cells can be edited, with an export to CSV.
import { AllCommunityModule, ModuleRegistry, createGrid } from 'ag-grid-community';

ModuleRegistry.registerModules([AllCommunityModule]);

const grid = createGrid(document.getElementById('cars'), {
  columnDefs: [{ field: 'make', pinned: 'left' }, { field: 'model', editable: true }, { field: 'price' }],
  rowData: [
    { make: 'Volvo', model: 'EX30', price: 36000 },
    { make: 'Fiat', model: 'Panda', price: 15000 },
  ],
});

document.getElementById('export').onclick = () => grid.exportDataAsCsv({ fileName: 'cars.csv' });
