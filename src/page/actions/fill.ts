// Fills in fields: types into those that take keys, sets pickers, and moves sliders.
import { type InputAction, pressKeys, typeText } from '../../browser/input-actions';
import { StubbedError } from '../../errors';
import type { Readiness } from '../../injected/dom/choose';
import type { Typed } from '../../injected/dom/form-fields';
import { type Thing, withNoun, written } from '../../locator/locator';
import { stepString, truncate } from '../../text/quote';
import { pageCall, run } from '../page-call';
import type { PageTools } from '../page-tools';
import { type Control, notYet, unlessLeft, useControl, valueIn } from './find-control';
import { hasTaken } from './typed-text';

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
export const MS_PER_KEY = 100;
const MOST_SLIDER_STEPS = 1000;

export async function fillIn(tools: PageTools, thing: Thing, text: string): Promise<void> {
  const name = written(thing);
  const called = (noun: string) => `The ${withNoun(thing, noun)}`;
  const typing = new Typing(tools, text);
  const advice = ({ list, aim }: Readiness) =>
    !!list && aim.obstacle === 'is read-only' && `It is a list:\n  When I select ${stepString(text)} from ${name}`;
  const field = await useControl(
    tools,
    { thing, use: 'write', advice },
    async (control) => {
      if (control.type === 'slider') return !!(await run(control.frame, pageCall('selectContent')));
      return PICKERS[control.type] ? setPicker(control, called('field'), text) : typing.attempt(control);
    },
    text.length * MS_PER_KEY,
  );
  if (field.type === 'slider') await moveSlider(tools, field, called('slider'), text);
  else if (!PICKERS[field.type]) await typing.confirm(field, called('field'));
}

async function setPicker({ frame, type }: Control, name: string, text: string): Promise<boolean> {
  const outcome = await run(frame, pageCall('assignValue', text));
  if (outcome !== 'refused') return outcome === 'done';
  throw new StubbedError(
    `${name} does not take ${stepString(text)}.`,
    `It wants a value within its range, written like "${PICKERS[type]}".`,
  );
}

/** Moves a slider that is not an input with the arrow keys. One press shows the size and direction of its steps. */
async function moveSlider(tools: PageTools, { frame }: Control, name: string, text: string): Promise<void> {
  const wanted = text.trim() ? Number(text) : NaN;
  const valueAfter = async (key: string, times: number) => {
    const work = async () => {
      await tools.context.tab.perform(Array.from({ length: times }, () => pressKeys([key])).flat());
      await run(frame, pageCall('letPageDraw'));
      return Number((await run(frame, pageCall('typedContent')))?.value);
    };
    return tools.loop.bounded('Moving the slider', work(), tools.context.timeout + times * MS_PER_KEY);
  };

  const first = await valueAfter('ArrowRight', 0);
  let value = first;
  if (value !== wanted && !Number.isNaN(wanted)) {
    const [forward, back] = wanted > first ? ['ArrowRight', 'ArrowLeft'] : ['ArrowLeft', 'ArrowRight'];
    value = await valueAfter(forward, 1);
    const steps = Math.round((wanted - value) / (value - first));
    if (Math.abs(steps) <= MOST_SLIDER_STEPS) value = await valueAfter(steps > 0 ? forward : back, Math.abs(steps));
  }
  if (Math.abs(value - wanted) < 1e-9) return;
  throw new StubbedError(
    `${name} does not take ${stepString(text)}: the arrow keys left it at ${value}.`,
    `It wants a number within its range, on one of its steps and at most ${MOST_SLIDER_STEPS} of them away.`,
  );
}

/** Types one text into one field, as often as the page disturbs the typing. */
class Typing {
  readonly #tools: PageTools;
  readonly #text: string;
  #before = '';
  #typed: Typed | null | undefined;

  constructor(tools: PageTools, text: string) {
    this.#tools = tools;
    this.#text = text;
  }

  /** False if keys were lost, so that it must be done again. */
  async attempt({ frame, type, point }: Control): Promise<boolean> {
    const text = this.#text;
    const content = await run(frame, pageCall('selectContent'));
    if (!content) return false;
    this.#before = content.value;
    const isEditor = type.endsWith('editor');
    const keys: InputAction[] = [
      // A calendar or list that opens under a pointer left elsewhere would take that for a choice.
      { type: 'move', to: point },
      ...(type === 'code editor' ? pressKeys([content.shortcutKey, 'a']) : []),
      ...(text ? typeText(text) : content.value || isEditor ? pressKeys(['Delete']) : []),
    ];
    await unlessLeft(this.#tools, this.#tools.context.tab.perform(keys));

    const earlier = this.#typed?.value;
    const typed = (this.#typed = await unlessLeft(this.#tools, run(frame, pageCall('typedContent'))));
    // A line break may have sent the form, which must not happen twice.
    if (!typed || text.includes('\n') || hasTaken(typed, { text, type, before: this.#before })) return true;
    if (!typed.heardKeys) return false;
    if (!typed.replaced && (typed.focused || typed.full)) return true;
    // Keys were lost, unless the page means to reshape the text or pass it on, which it does alike each time.
    return typed.value !== '' && typed.value === earlier && !(typed.replaced && text.startsWith(typed.value));
  }

  /** Waits until the field shows that it has taken the text. */
  async confirm({ frame, type }: Control, name: string): Promise<void> {
    const text = this.#text;
    const isTaken = (typed: Typed) => hasTaken(typed, { text, type, before: this.#before });
    if (!this.#typed || isTaken(this.#typed)) return;
    await this.#tools.loop.until({
      when: 'presence',
      read: pageCall('typedContent'),
      judge(views) {
        const typed = valueIn(views, frame);
        if (!typed || isTaken(typed)) return { holds: true };
        const shown = type === 'input:password' ? '•'.repeat(typed.value.length) : typed.value;
        const holds = shown ? `holds ${stepString(truncate(shown))}` : 'is empty';
        return notYet(
          `${name} did not take ${stepString(truncate(text))}: it ${holds}.`,
          typed.wantsNumber && 'It takes only a number.',
          typed.full && `It takes at most ${typed.value.length} characters.`,
          'To test that a field refuses a key, fill in what it takes and then use "I press".',
        );
      },
    });
  }
}
