// Hands an element that the library has found to Selenium, for a suite's own steps.
import type { WebDriver, WebElement } from 'selenium-webdriver';
import type { Frame } from '../browser/tab';
import type { Thing } from '../locator/locator';
import { findControl } from '../page/actions/find-control';
import { pageCall, run, runOnElement } from '../page/page-call';
import type { PageTools } from '../page/page-tools';

const PICK_UP = "return document[Symbol.for('cucumber-stubbed found')]";

/** WebDriver can use an element only from within its frame, so the driver is left there. */
export async function findWebElement(tools: PageTools, driver: WebDriver, thing: Thing): Promise<WebElement> {
  const { frame } = await findControl(tools, { thing, use: 'none' });
  await run(frame, pageCall('offerToDriver'));
  await enter(driver, frame);
  return driver.executeScript<WebElement>(PICK_UP);
}

async function enter(driver: WebDriver, frame: Frame): Promise<void> {
  if (!frame.parent) return driver.switchTo().defaultContent();
  await enter(driver, frame.parent);
  await runOnElement(frame, 'offerToDriver');
  await driver.switchTo().frame(await driver.executeScript<WebElement>(PICK_UP));
}
