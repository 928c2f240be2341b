// The rule for what may stand as the callback of a JSONP answer.

const NAME =
  /^[\p{ID_Start}_$][\p{ID_Continue}$]*(\.[\p{ID_Start}_$][\p{ID_Continue}$]*|\[\d+\]|\[(["'])[\w$.-]+\2\])*$/u;

/** Whether the text names a function, as `done`, `app.done` and `app["done-1"]` do, and so cannot run code of its own. */
export function isCallbackName(text: string): boolean {
  return NAME.test(text);
}
