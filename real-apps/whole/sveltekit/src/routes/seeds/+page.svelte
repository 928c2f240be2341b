<script>
  import { afterNavigate } from '$app/navigation';

  let { data } = $props();
  // A full page load comes from nowhere, so the link shows that the router made the move.
  let previous = $state();
  afterNavigate(({ from }) => (previous = from?.url?.pathname));
</script>

<h1>Seeds in stock</h1>
<ul>
  {#each data.seeds as { name } (name)}<li>{name}</li>{/each}
</ul>
{#if previous}<a href={previous}>Back to where you were</a>{/if}
