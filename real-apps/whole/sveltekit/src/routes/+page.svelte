<script>
  import Sprinkler from '$lib/Sprinkler.svelte';

  let sacks = $state(0);
  let sign = $state('');
  let Calendar = $state();
  let toast = $state('');

  async function openCalendar() {
    Calendar = (await import('$lib/Calendar.svelte')).default;
  }

  async function bookShed() {
    const { ok } = await fetch('https://api.test/bookings', { method: 'POST' });
    toast = ok ? 'The shed is yours' : 'Booking failed';
    setTimeout(() => (toast = ''), 3000);
  }
</script>

<h1>Allotments</h1>

<p>Sacks of compost: {sacks}</p>
<button onclick={() => sacks++}>Add a sack</button>

<p><label>Gate sign <input bind:value={sign} /></label></p>
<p>{sign ? `Your sign reads ${sign.toUpperCase()}` : 'Your sign is blank'}</p>

<button onclick={openCalendar}>Show the calendar</button>
{#if Calendar}<Calendar />{/if}

<button onclick={bookShed}>Book the shed</button>
{#if toast}<div class="toast">{toast}</div>{/if}

<Sprinkler />

<style>
  .toast {
    position: fixed;
    right: 1rem;
    bottom: 1rem;
    padding: 1rem;
    color: white;
    background: darkgreen;
  }
</style>
