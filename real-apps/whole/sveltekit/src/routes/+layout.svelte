<script>
  let { children } = $props();
</script>

<nav>
  <a href="/">Home</a>
  <a href="/notes">Notes</a>
  <a href="/seeds">Seeds</a>
  <a href="/plot">My plot</a>
</nav>
<main>{@render children()}</main>
