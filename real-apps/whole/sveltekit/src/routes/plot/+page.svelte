<script>
  let { data } = $props();
</script>

<h1>Plot 12 belongs to {data.member}</h1>
