import { keyNamed } from '../../browser/keyboard';
import { StubbedError } from '../../errors';
import { stepString, truncate } from '../../text/quote';
import type { PageContext } from '../page-context';
import { type Control, findControl, type Wanted } from './find-control';
import { normalize } from '../../injected/dom/dom';
import { type Readiness } from '../../injected/dom/aim';
import type { PageLog } from '../page-log';
import { parseKeys } from './key-names';
import { LATE, within } from '../../util/time-outs';
import { pageCall, run, unlessGone } from '../page-call';
import { READY } from '../waiting/check';
import type { WaitLoop } from '../waiting/wait-loop';

/** The inputs that take no typed text, with a value of the form that each wants. */
const PICKERS: Record<string, string | undefined> = {
  'input:date': '2031-12-24',
  'input:datetime-local': '2031-12-24T18:30',
  'input:month': '2031-12',
  'input:week': '2031-W52',
  'input:time': '18:30',
  'input:color': '#336699',
  'input:range': '50',
};

/** What a key press may take on a busy machine. */
const MS_PER_KEY = 100;

/** What a person does with mouse and keyboard. */
export class Actions {
  readonly #context: PageContext;
  readonly #log: PageLog;
  readonly #loop: WaitLoop;

  constructor(context: PageContext, log: PageLog, loop: WaitLoop) {
    this.#context = context;
    this.#log = log;
    this.#loop = loop;
  }

  async click(name: string): Promise<void> {
    await this.#use({ kind: 'clickable', name, use: 'click' }, (control) => this.#clickOn(control));
  }

  async fillIn(name: string, text: string): Promise<void> {
    let earlier: string | undefined;
    const attempt = async ({ frame, type }: Control) => {
      const example = PICKERS[type];
      if (example) {
        const outcome = await run(frame, pageCall('assign', text));
        if (outcome !== 'refused') return outcome === 'done';
        throw new StubbedError(
          `The field ${stepString(name)} does not take ${stepString(text)}.`,
          `It wants a value within its range, written like "${example}".`,
        );
      }
      const content = await run(frame, pageCall('selectContent'));
      if (!content) return false;
      if (text) await this.#context.tab.type(text);
      else if (!content.empty) await this.#context.tab.press(['Delete']);
      const typed = await this.#unlessLeft(run(frame, pageCall('typedContent')));
      // A line break may have sent the form, which must not happen twice.
      if (
        !typed ||
        typed.value === text ||
        text.includes('\n') ||
        (typed.heardKeys && !typed.replaced && !typed.deserted)
      )
        return true;
      // Keys were lost, unless the page means to reshape the text or pass it on, which it does alike each time.
      const isMeant =
        typed.heardKeys &&
        typed.value !== '' &&
        typed.value === earlier &&
        !(typed.replaced && text.startsWith(typed.value));
      earlier = typed.value;
      return isMeant;
    };
    await this.#use({ kind: 'field', name, use: 'write' }, attempt, text.length * MS_PER_KEY);
  }

  async select(option: string, name: string): Promise<void> {
    const objection = ({ type, options }: Readiness) => {
      if (type !== 'select') return undefined;
      const found = options[indexOfOption(options, option)];
      if (found) return found.disabled ? `has its option ${stepString(option)} disabled` : undefined;
      const labels = options.map(({ label }) => stepString(label)).join(', ');
      return `has no option ${stepString(option)}. It has ${truncate(labels, 1000) || 'none'}`;
    };
    const list = await this.#use({ kind: 'list', name, use: 'pick', objection }, async (control) => {
      if (control.type !== 'select') return control.type === 'listbox' || this.#clickOn(control);
      return (await run(control.frame, pageCall('assign', indexOfOption(control.options, option)))) === 'done';
    });
    if (list.type !== 'select')
      await this.#use({ kind: 'option', name: option, use: 'click' }, (item) => this.#clickOn(item));
  }

  async setChecked(name: string, checked: boolean): Promise<void> {
    const isDone = (control: Readiness) => control.checked === checked;
    const box = await this.#use({ kind: 'checkbox', name, use: 'click', isDone }, async (control) => {
      if (isDone(control)) return true;
      if (checked || control.type !== 'input:radio') return this.#clickOn(control);
      throw new StubbedError(
        `${stepString(name)} is a radio button, which cannot be unchecked.`,
        'Check another of its group.',
      );
    });
    if (isDone(box)) return;
    const failure = () =>
      new StubbedError(`${stepString(name)} was clicked, but the page left it ${checked ? 'unchecked' : 'checked'}.`);
    await this.#loop.until({
      when: 'presence',
      read: pageCall('isChecked'),
      judge: (views) =>
        views.find(({ frame }) => frame.id === box.frame.id)?.value === !checked
          ? { holds: false, failure }
          : { holds: true },
    });
  }

  async press(written: string): Promise<void> {
    const keys = parseKeys(written);
    try {
      keys.forEach(keyNamed);
    } catch (error) {
      throw new StubbedError((error as Error).message, 'For a button:', `  When I click ${stepString(written)}`);
    }
    await this.#loop.until(READY);
    await this.#loop.bounded(`Pressing ${stepString(written)}`, this.#unlessLeft(this.#context.tab.press(keys)));
  }

  /** Finds the control and makes an attempt on it, again if the page changed under the attempt. */
  async #use(wanted: Wanted, attempt: (control: Control) => Promise<boolean>, extraMs = 0): Promise<Control> {
    const deadline = this.#loop.deadline();
    const what = `Using ${stepString(wanted.name)}`;
    for (;;) {
      const control = await findControl(this.#loop, wanted, deadline);
      if (await this.#loop.bounded(what, attempt(control).catch(unlessGone), this.#context.timeout + extraMs))
        return control;
      if (!this.#loop.isPast(deadline)) continue;
      throw new StubbedError(
        `${what} failed: for ${this.#context.timeout} ms the page kept moving or replacing it, or taking the focus away.`,
      );
    }
  }

  async #clickOn({ frame, point }: Control): Promise<boolean> {
    const { clicks } = this.#log;
    await run(frame, pageCall('guardClick'));
    await this.#unlessLeft(this.#context.tab.click(point));
    if (this.#log.clicks > clicks) return true;
    return (await this.#unlessLeft(run(frame, pageCall('releaseGuard')))) ?? true;
  }

  /** An action may send the page on to its next document. If that one is held, the page answers nothing meanwhile. */
  async #unlessLeft<T>(call: Promise<T>): Promise<T | undefined> {
    const outcome = call.catch(unlessGone);
    for (;;) {
      const result = await within(50, outcome);
      if (result !== LATE) return result;
      if (this.#loop.parkedDocument()) return undefined;
    }
  }
}

/** By label, then by value, then in any letter case. */
function indexOfOption(options: Readiness['options'], wanted: string): number {
  const text = normalize(wanted);
  const indexes = [
    options.findIndex(({ label }) => normalize(label) === text),
    options.findIndex(({ value }) => value === wanted),
    options.findIndex(({ label }) => normalize(label).toLowerCase() === text.toLowerCase()),
  ];
  return indexes.find((index) => index >= 0) ?? -1;
}
