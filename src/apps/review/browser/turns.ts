import { fill, h } from '../../../plugins/output/report/browser/dom.js';

/** Runs the page's actions one after another, so that each sees what the last one left, and tells how they went. */
export class Turns {
  readonly message = h('span', { role: 'status' });
  private turn = Promise.resolve();
  private waiting = 0;
  private refusals = 0;
  /** How many of those had been shown when the latest click or keystroke began. */
  private seen = 0;

  constructor(private readonly page: HTMLElement) {
    for (const type of ['pointerdown', 'keydown']) addEventListener(type, () => (this.seen = this.refusals), true);
  }

  say(text: string, isAlert = false): void {
    fill(this.message, text).classList.toggle('refused', isAlert);
  }

  readonly refuse = (text: string): void => {
    this.refusals++;
    this.say(text, true);
  };

  /** The action is told whether something has been refused that the analyst had not seen when asking for it. */
  take(action: (isBlind: boolean) => Promise<void>): Promise<void> {
    const { seen } = this;
    this.page.ariaBusy = String(++this.waiting > 0);
    return (this.turn = this.turn.then(async () => {
      const [isBlind, refusal] = [this.refusals > seen, this.message.textContent];
      await action(isBlind).catch((error: Error) => this.refuse(error.message));
      // A refusal stays in sight, even if what was asked for next went well.
      if (isBlind && !this.message.classList.contains('refused')) this.say(refusal, true);
      this.page.ariaBusy = String(--this.waiting > 0);
    }));
  }
}
