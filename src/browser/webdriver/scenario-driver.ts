import { Session, WebDriver } from 'selenium-webdriver';
import { Command, Name } from 'selenium-webdriver/lib/command';
import type { BrowserContext } from '../context';
import type { DriverSession } from '../launch/launcher';
import { chromiumDriver } from './selenium-session';

export interface DriverHost {
  isChromium: boolean;
  connect(): Promise<DriverSession>;
  /** The current stage, which is from then on taken to be changed in unknown ways. Throws if the browser is lost. */
  useContext(): BrowserContext;
  quit(): Promise<void>;
}

/** A WebDriver that connects at its first use, follows the scenario's window and sees no other scenario's. */
export function scenarioDriver(host: DriverHost): WebDriver {
  let connecting: Promise<DriverSession> | undefined;
  const connected = () => (connecting ??= host.connect());
  let aimed: { stage: BrowserContext; switched: Promise<unknown> } | undefined;

  async function send(command: Command): Promise<unknown> {
    const { executor, session } = await connected();
    return executor.execute(command.setParameter('sessionId', session.getId()));
  }

  async function aim(stage: BrowserContext): Promise<void> {
    const { session } = await connected();
    // Time-outs belong to the session, so one scenario's would hold for the next.
    const timeouts = {
      implicit: 0,
      pageLoad: 300_000,
      script: 30_000,
      ...(session.getCapability('timeouts') as object),
    };
    await send(new Command(Name.SET_TIMEOUT).setParameters(timeouts));
    await send(new Command(Name.SWITCH_TO_WINDOW).setParameter('handle', stage.handle));
  }

  async function execute(command: Command): Promise<unknown> {
    if (command.getName() === Name.QUIT) return host.quit();
    const stage = host.useContext();
    if (aimed?.stage !== stage) aimed = { stage, switched: aim(stage) };
    await aimed.switched;
    switch (command.getName()) {
      // The driver would do these two in the browser's own profile, not in the scenario's context.
      case 'newWindow': {
        const type = command.getParameter('type') === 'window' ? 'window' : 'tab';
        return { handle: await stage.openWindow(type), type };
      }
      case 'setPermission': {
        const { origin } = new URL((await send(new Command(Name.GET_CURRENT_URL))) as string);
        const { descriptor, state } = command.getParameters() as {
          descriptor: { name: string };
          state: PermissionState;
        };
        return stage.setPermission(origin, descriptor, state);
      }
      case Name.GET_WINDOW_HANDLES: {
        const all = (await send(command)) as string[];
        return (await stage.windowHandles()).filter((handle) => all.includes(handle));
      }
      default:
        return send(command);
    }
  }

  const Base = host.isChromium ? chromiumDriver() : WebDriver;
  class ScenarioDriver extends Base {
    override async getSession(): Promise<Session> {
      return (await connected()).session;
    }

    override async getCapabilities() {
      return (await this.getSession()).getCapabilities();
    }
  }
  return new ScenarioDriver(new Session('', {}), { execute });
}
