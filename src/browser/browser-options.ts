// The option `browser`.
import * as v from 'valibot';

export const browserSchema = v.strictObject({
  name: v.optional(v.picklist(['chrome', 'chromium', 'edge', 'firefox'])),
  binary: v.optional(v.string()),
  headless: v.optional(v.boolean(), true),
  args: v.optional(v.array(v.string()), []),
  remoteUrl: v.optional(v.string()),
  protocol: v.optional(v.picklist(['devtools', 'bidi'])),
  keepOpen: v.optional(v.boolean(), false),
});

export type BrowserSettings = v.InferOutput<typeof browserSchema>;
