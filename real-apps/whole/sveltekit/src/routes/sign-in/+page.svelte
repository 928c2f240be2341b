<script>
  import { enhance } from '$app/forms';

  let { form } = $props();
</script>

<h1>Members</h1>
<form method="POST" use:enhance>
  <p><label>Name <input name="name" /></label></p>
  <p><label>Password <input name="password" type="password" /></label></p>
  <button>Sign in</button>
</form>
{#if form}<p>{form.message}</p>{/if}
