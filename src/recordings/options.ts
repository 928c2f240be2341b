import * as v from 'valibot';

export const recordingsSchema = v.strictObject({
  dir: v.optional(v.string(), 'recordings'),
  mode: v.optional(v.picklist(['once', 'none', 'missing', 'all'])),
  include: v.optional(v.array(v.string()), []),
  ignoreParams: v.optional(v.array(v.string()), []),
});

export type RecordingSettings = v.InferOutput<typeof recordingsSchema>;
