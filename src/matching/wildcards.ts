// Patterns with `*` and `**`.

/**
 * Compiles a pattern in which `*` stops at `separator` and `**` does not. `spell` normalises its literal parts.
 * It tracks every position that the pattern can have reached, so that no input makes it backtrack.
 */
export function wildcards(
  pattern: string,
  separator: string,
  spell = (text: string) => text,
): (text: string) => boolean {
  const tokens = pattern.split(/(\*+)/).map((token, index) => (index % 2 ? token : spell(token)));
  const [first = ''] = tokens;
  if (tokens.length === 1) return (text) => text === first;

  return (text) => {
    if (!text.startsWith(first)) return false;
    let reached = [first.length];
    for (let index = 1; index < tokens.length && reached.length > 0; index += 2) {
      const crosses = tokens[index] !== '*';
      const literal = tokens[index + 1] ?? '';
      // Between two slashes, `**` may stand for no segment at all.
      const mayVanish = crosses && literal.startsWith('/') && tokens[index - 1]?.endsWith('/');
      const starts = new Set(reached);
      reached = [];
      for (let at = 0, open = false; at <= text.length; at++) {
        if (mayVanish && starts.has(at + 1) && text.startsWith(literal, at)) reached.push(at + literal.length);
        open ||= starts.has(at);
        if (open && text.startsWith(literal, at)) reached.push(at + literal.length);
        if (!crosses && text[at] === separator) open = false;
      }
    }
    return reached.includes(text.length);
  };
}
