<script>
  let running = $state(false);
  let seconds = $state(0);

  $effect(() => {
    if (!running) return;
    const interval = setInterval(() => seconds++, 1000);
    return () => clearInterval(interval);
  });
</script>

<p><label><input type="checkbox" bind:checked={running} /> Sprinkler</label></p>
<p>Watered for {seconds} s</p>
