import { compareText } from '../core/json.js';
import { plural } from '../toolkit/text.js';

const [SHOWN, KINDS_KEPT] = [5, 1000];

/** Sums up a batch's warnings. Those that differ only in their numbers are one kind. */
export class Warnings {
  private readonly kinds = new Map<string, { example: string; count: number; varies: boolean }>();
  private recordings = 0;

  /** Those of one recording. */
  add(warnings: readonly string[]): void {
    if (warnings.length > 0) this.recordings++;
    for (const [kind, text] of new Map(warnings.map((text) => [text.replace(/-?\d[\d.]*/g, '#'), text]))) {
      const known = this.kinds.get(kind);
      if (known) Object.assign(known, { count: known.count + 1, varies: known.varies || text !== known.example });
      else if (this.kinds.size < KINDS_KEPT) this.kinds.set(kind, { example: text, count: 1, varies: false });
    }
  }

  /** The commonest kinds. */
  lines(): string[] {
    if (this.recordings === 0) return [];
    const kinds = [...this.kinds.values()].sort((a, b) => b.count - a.count || compareText(a.example, b.example));
    return [
      ...kinds
        .slice(0, SHOWN)
        .map(
          ({ example, count, varies }) =>
            `warning: ${plural(count, 'recording')}${varies ? ', such as' : ''}: ${example}`,
        ),
      `Warnings on ${plural(this.recordings, 'recording')}: see components.csv`,
    ];
  }
}
