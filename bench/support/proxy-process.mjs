// A proxy in a process of its own, so that the load does not count towards its time or memory.
const { tool, stubs, fixtures } = JSON.parse(process.argv[2]);
const items = Array.from({ length: stubs }, (_, item) => [`http://api.test/items/${item}`, `item ${item}`]);

async function startOurs() {
  const { startProxy } = await import('../../dist/src/index.js');
  const proxy = await startProxy({ fixtures });
  const reset = async () => {
    await proxy.reset();
    for (const [url, text] of items) proxy.stub(`GET ${url}`, { text });
    if (fixtures) proxy.stub('/big', { fixture: 'big.bin' });
  };
  await reset();
  return { port: proxy.port, reset };
}

async function startMockttp() {
  const { getLocal } = await import('mockttp');
  const server = getLocal();
  await server.start();
  const reset = async () => {
    server.reset();
    for (const [url, text] of items) await server.forGet(url).always().thenReply(200, text);
  };
  return { port: server.port, reset };
}

const { port, reset } = await (tool === 'mockttp' ? startMockttp() : startOurs());
process.on('disconnect', () => process.exit());
process.on('message', async (question) => {
  if (question === 'reset') await reset();
  const { user, system } = process.cpuUsage();
  process.send({
    microseconds: user + system,
    now: process.memoryUsage.rss(),
    peak: process.resourceUsage().maxRSS * 1024,
  });
});
process.send({ port });
