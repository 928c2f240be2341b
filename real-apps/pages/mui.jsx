// A profile form on Material UI, with React Router.
import {
  Autocomplete,
  Button,
  Checkbox,
  CssBaseline,
  Dialog,
  DialogActions,
  DialogContent,
  DialogContentText,
  DialogTitle,
  FormControl,
  FormControlLabel,
  InputLabel,
  MenuItem,
  Select,
  Slider,
  Snackbar,
  Stack,
  Switch,
  TextField,
  Tooltip,
  Typography,
} from '@mui/material';
import { useState } from 'react';
import { createRoot } from 'react-dom/client';
import { BrowserRouter, Link, Route, Routes } from 'react-router';

const EMPTY = { name: '', age: '', country: '', tags: [], film: null, volume: 30, newsletter: true, terms: false };

const items = (names) =>
  names.map((name) => (
    <MenuItem key={name} value={name}>
      {name}
    </MenuItem>
  ));

function Profile() {
  const [profile, setProfile] = useState(EMPTY);
  const [dialog, setDialog] = useState();
  const [notice, setNotice] = useState({ open: false });
  const [photo, setPhoto] = useState();
  const set = (key, value) => setProfile((old) => ({ ...old, [key]: value }));
  const field = (key) => ({ value: profile[key], onChange: (event) => set(key, event.target.value) });
  const toggle = (key) => ({ checked: profile[key], onChange: (event) => set(key, event.target.checked) });
  const close = () => setDialog(undefined);

  async function send(method, body, success) {
    close();
    const headers = { 'content-type': 'application/json' };
    const { ok } = await fetch('/api/profile', { method, headers, body: JSON.stringify(body) });
    setNotice({ open: true, message: ok ? success : 'Something went wrong' });
  }

  function copy(event) {
    event.preventDefault();
    send('PUT', Object.fromEntries(new FormData(event.currentTarget)), 'Profile copied');
  }

  return (
    <Stack spacing={2} sx={{ p: 2, width: 560 }}>
      <TextField label="Name" required {...field('name')} />
      <TextField label="Age" type="number" {...field('age')} />
      <FormControl>
        <InputLabel id="country-label">Country</InputLabel>
        <Select labelId="country-label" label="Country" {...field('country')}>
          {items(['France', 'Papua New Guinea', 'Spain'])}
        </Select>
      </FormControl>
      <FormControl>
        <InputLabel id="tags-label">Tags</InputLabel>
        <Select labelId="tags-label" label="Tags" multiple {...field('tags')}>
          {items(['Design', 'Sales', 'Support'])}
        </Select>
      </FormControl>
      <Autocomplete
        options={['Alien', 'Aliens', 'Casablanca', 'The Godfather']}
        value={profile.film}
        onChange={(_, film) => set('film', film)}
        renderInput={(params) => <TextField {...params} label="Film" />}
      />
      <Slider aria-label="Volume" value={profile.volume} onChange={(_, volume) => set('volume', volume)} />
      <FormControlLabel control={<Switch {...toggle('newsletter')} />} label="Newsletter" />
      <FormControlLabel control={<Checkbox {...toggle('terms')} />} label="Terms" />
      <Stack direction="row" spacing={1}>
        <Button variant="contained" onClick={() => send('POST', profile, 'Profile saved')}>
          Save
        </Button>
        <Button disabled={!profile.terms}>Publish</Button>
        <Button onClick={() => setDialog('copy')}>Duplicate</Button>
        <Tooltip describeChild title="This can't be undone">
          <Button onClick={() => setDialog('delete')}>Delete</Button>
        </Tooltip>
        <Button component="label" role={undefined} tabIndex={-1}>
          Upload photo
          <input
            type="file"
            style={{ clipPath: 'inset(50%)', height: 1, width: 1, overflow: 'hidden', position: 'absolute' }}
            onChange={(event) => setPhoto(event.target.files[0])}
          />
        </Button>
      </Stack>
      {photo && <Typography>Chosen: {photo.name}</Typography>}
      <Dialog open={dialog === 'delete'} onClose={close} aria-labelledby="delete-title">
        <DialogTitle id="delete-title">Delete this profile?</DialogTitle>
        <DialogContent>
          <DialogContentText>You won't get it back.</DialogContentText>
        </DialogContent>
        <DialogActions>
          <Button onClick={close}>Cancel</Button>
          <Button onClick={() => send('DELETE', undefined, 'Profile deleted')}>Delete</Button>
        </DialogActions>
      </Dialog>
      <Dialog open={dialog === 'copy'} onClose={close}>
        <DialogTitle>Make a copy</DialogTitle>
        <DialogContent>
          <form id="copy" onSubmit={copy}>
            <TextField autoFocus required margin="dense" name="name" label="Name" variant="standard" />
          </form>
        </DialogContent>
        <DialogActions>
          <Button type="submit" form="copy">
            Save
          </Button>
        </DialogActions>
      </Dialog>
      <Snackbar
        open={notice.open}
        message={notice.message}
        autoHideDuration={4000}
        onClose={() => setNotice({ ...notice, open: false })}
      />
    </Stack>
  );
}

createRoot(document.getElementById('root')).render(
  <BrowserRouter>
    <CssBaseline />
    <nav>
      <Button component={Link} to="/">
        Profile
      </Button>
      <Button component={Link} to="/billing">
        Billing
      </Button>
    </nav>
    <Routes>
      <Route path="/" element={<Profile />} />
      <Route path="/billing" element={<Typography>No invoices yet</Typography>} />
    </Routes>
  </BrowserRouter>,
);
