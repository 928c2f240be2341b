/** Asks the content service. Gives `undefined` if that fails. */
export async function fromCms(path) {
  const answer = await fetch(`https://cms.test${path}`, { cache: 'no-store' });
  return answer.ok ? answer.json() : undefined;
}
