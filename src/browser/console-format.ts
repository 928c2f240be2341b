// A page's console calls as lines of text.
/** The arguments of a console call as one line, with `%s` and its like filled in as developer tools do. */
export function formatConsole([first = '', ...rest]: string[], startsWithString: boolean): string {
  const fill = (mark: string) => {
    if (mark === '%%') return '%';
    const value = rest.shift();
    return value === undefined ? mark : mark === '%c' ? '' : value;
  };
  return [startsWithString && rest.length > 0 ? first.replace(/%[sdifoOc%]/g, fill) : first, ...rest].join(' ');
}
