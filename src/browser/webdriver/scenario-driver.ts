// `this.stubbed.driver`: Selenium, confined to the current scenario.
import { Session, WebDriver } from 'selenium-webdriver';
import { Command, Name } from 'selenium-webdriver/lib/command';
import type { BrowserContext } from '../context';
import type { DriverSession } from '../launch/launcher';
import { chromiumDriver } from './selenium-session';

export interface DriverHost {
  isChromium: boolean;
  connect(): Promise<DriverSession>;
  /** The current context, which is from then on taken to be changed in unknown ways. Rejects if the browser is lost. */
  useContext(): Promise<BrowserContext>;
  quit(): Promise<void>;
}

/** A WebDriver that connects at its first use, follows the scenario's window and sees no other scenario's. */
export function scenarioDriver(host: DriverHost): WebDriver {
  let connecting: Promise<DriverSession> | undefined;
  const connected = () => (connecting ??= host.connect());
  /** The steps' window as of the last command. A switch that the driver's user makes holds until that one changes. */
  let followed: { context: BrowserContext; handle: string; switched: Promise<unknown> } | undefined;

  async function send(command: Command): Promise<unknown> {
    const { executor, session } = await connected();
    return executor.execute(command.setParameter('sessionId', session.getId()));
  }

  async function resetTimeouts(): Promise<void> {
    const { session } = await connected();
    // Time-outs belong to the session, so one scenario's would hold for the next.
    const timeouts = {
      implicit: 0,
      pageLoad: 300_000,
      script: 30_000,
      ...(session.getCapability('timeouts') as object),
    };
    await send(new Command(Name.SET_TIMEOUT).setParameters(timeouts));
  }

  function follow(context: BrowserContext): Promise<unknown> {
    const handle = context.windows.current.id;
    if (followed?.handle !== handle) {
      const ready = followed?.context === context ? Promise.resolve() : resetTimeouts();
      const switched = ready.then(() => send(new Command(Name.SWITCH_TO_WINDOW).setParameter('handle', handle)));
      followed = { context, handle, switched };
    }
    return followed.switched;
  }

  async function execute(command: Command): Promise<unknown> {
    if (command.getName() === Name.QUIT) return host.quit();
    const context = await host.useContext();
    await follow(context);
    switch (command.getName()) {
      // The driver would do these two in the browser's own profile, not in the scenario's context.
      case 'newWindow': {
        const type = command.getParameter('type') === 'window' ? 'window' : 'tab';
        return { handle: await context.openWindow(type), type };
      }
      case 'setPermission': {
        const { origin } = new URL((await send(new Command(Name.GET_CURRENT_URL))) as string);
        const { descriptor, state } = command.getParameters() as {
          descriptor: { name: string };
          state: PermissionState;
        };
        return context.setPermission(origin, descriptor, state);
      }
      case Name.GET_WINDOW_HANDLES: {
        const all = (await send(command)) as string[];
        return (await context.windowHandles()).filter((handle) => all.includes(handle));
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
