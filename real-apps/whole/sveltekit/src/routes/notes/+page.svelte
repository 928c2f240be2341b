<script>
  import { enhance } from '$app/forms';

  let { form } = $props();
  let tags = $state([]);
  let tag = $state('');
  let saves = $state(0);

  function addOnEnter(event) {
    if (event.key !== 'Enter') return;
    event.preventDefault();
    if (tag && !tags.includes(tag)) tags.push(tag);
    tag = '';
  }

  // Only an enhanced form keeps the page, and with it this count.
  const countSaves = () => async ({ result, update }) => {
    await update();
    if (result.type === 'success') saves++;
  };
</script>

<h1>New note</h1>
<form method="POST" use:enhance={countSaves}>
  <p><label>Title <input name="title" /></label></p>
  <p><label>Tags <input bind:value={tag} onkeydown={addOnEnter} /></label></p>
  <ul>
    {#each tags as name (name)}
      <li>#{name}<input type="hidden" name="tag" value={name} /></li>
    {/each}
  </ul>
  <button>Save</button>
</form>
{#if form}<p>{form.message}</p>{/if}
<p>Notes written on this visit: {saves}</p>
