// A project's settings on Radix Primitives.
import { ContextMenu, Dialog, DropdownMenu, Select, Slider, Switch, Toast } from 'radix-ui';
import { useState } from 'react';
import { createRoot } from 'react-dom/client';
import './radix.css';

function Settings() {
  const [settings, setSettings] = useState({ quota: 50 });
  const [notice, setNotice] = useState('');
  const set = (key) => (value) => setSettings({ ...settings, [key]: value });

  const send = (method, success) => async () => {
    const headers = { 'content-type': 'application/json' };
    const { ok } = await fetch('/api/project', { method, headers, body: JSON.stringify(settings) });
    setNotice(ok ? success : 'Something went wrong');
  };

  return (
    <Toast.Provider>
      <Select.Root onValueChange={set('region')}>
        <Select.Trigger aria-label="Region">
          <Select.Value placeholder="Pick a region" />
        </Select.Trigger>
        <Select.Portal>
          <Select.Content className="menu">
            <Select.Viewport>
              {['Europe', 'North America', 'Oceania'].map((region) => (
                <Select.Item key={region} value={region.toLowerCase()}>
                  <Select.ItemText>{region}</Select.ItemText>
                </Select.Item>
              ))}
            </Select.Viewport>
          </Select.Content>
        </Select.Portal>
      </Select.Root>
      <label htmlFor="public">Public</label>
      <Switch.Root id="public" className="box" onCheckedChange={set('public')}>
        <Switch.Thumb />
      </Switch.Root>
      <Slider.Root className="slider" value={[settings.quota]} onValueChange={([quota]) => set('quota')(quota)}>
        <Slider.Track />
        <Slider.Thumb className="thumb" aria-label="Quota" />
      </Slider.Root>
      <button onClick={send('POST', 'Project saved')}>Save</button>
      <DropdownMenu.Root>
        <DropdownMenu.Trigger>More</DropdownMenu.Trigger>
        <DropdownMenu.Portal>
          <DropdownMenu.Content className="menu">
            <DropdownMenu.Item onSelect={send('PATCH', 'Project archived')}>Archive</DropdownMenu.Item>
            <DropdownMenu.Item disabled>Transfer</DropdownMenu.Item>
          </DropdownMenu.Content>
        </DropdownMenu.Portal>
      </DropdownMenu.Root>
      <Dialog.Root>
        <Dialog.Trigger>Delete</Dialog.Trigger>
        <Dialog.Portal>
          <Dialog.Overlay className="overlay" />
          <Dialog.Content className="dialog">
            <Dialog.Title>Delete this project?</Dialog.Title>
            <Dialog.Description>Its files go too.</Dialog.Description>
            <Dialog.Close onClick={send('DELETE', 'Project deleted')}>Delete</Dialog.Close>
          </Dialog.Content>
        </Dialog.Portal>
      </Dialog.Root>
      <ContextMenu.Root>
        <ContextMenu.Trigger asChild>
          <p>notes.txt</p>
        </ContextMenu.Trigger>
        <ContextMenu.Portal>
          <ContextMenu.Content className="menu">
            <ContextMenu.Item onSelect={() => setNotice('File pinned')}>Pin</ContextMenu.Item>
          </ContextMenu.Content>
        </ContextMenu.Portal>
      </ContextMenu.Root>
      <Toast.Root open={Boolean(notice)} onOpenChange={() => setNotice('')}>
        <Toast.Title>{notice}</Toast.Title>
      </Toast.Root>
      <Toast.Viewport className="toasts" />
    </Toast.Provider>
  );
}

createRoot(document.getElementById('root')).render(<Settings />);
