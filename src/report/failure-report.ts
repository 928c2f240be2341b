import type { Visit } from '../proxy/visit';
import type { RecordingSettings } from '../recordings/options';

export type Attach = (data: Buffer | string, options: { mediaType: string; fileName?: string }) => void;

export interface Evidence {
  visits: Visit[];
  console: { level: string; text: string }[];
  screenshot(): Promise<Buffer>;
}

const SCREENSHOT_TIMEOUT = 5000;

export async function reportFailure(evidence: Evidence, _settings: RecordingSettings, attach: Attach): Promise<void> {
  const late = new Promise<undefined>((resolve) => setTimeout(resolve, SCREENSHOT_TIMEOUT, undefined).unref());
  const picture = await Promise.race([evidence.screenshot().catch(() => undefined), late]);
  if (picture) attach(picture, { mediaType: 'image/png', fileName: 'screenshot.png' });
}
