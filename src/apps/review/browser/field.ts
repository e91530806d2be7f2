import { h } from '../../../plugins/output/report/browser/dom.js';

/** A number as people type it, with a decimal point or comma. Null for nothing, and NaN for anything else. */
export function parseNumber(text: string): number | null {
  const plain = text.trim().replace('−', '-').replace(',', '.');
  return plain === '' ? null : /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,2})?$/i.test(plain) ? Number(plain) : NaN;
}

export interface FieldSpec {
  readonly label: string;
  readonly title: string;
}

/**
 * Fields for numbers that are decided together: on Enter, or when the focus leaves them all. They outlast redraws,
 * which never touch what is being typed or saved.
 */
export class Fields<Name extends string> {
  readonly element: HTMLElement;
  private readonly inputs = new Map<Name, HTMLInputElement>();
  private readonly typed = new Set<Name>();
  private saved: Partial<Record<Name, number>> = {};
  private pending = 0;

  /** `decide` gets the fields that were changed, with null for an empty one. */
  constructor(
    specs: Record<Name, FieldSpec>,
    private readonly decide: (values: Partial<Record<Name, number | null>>) => Promise<void>,
    private readonly refuse: (message: string) => void,
  ) {
    const labels = (Object.entries(specs) as [Name, FieldSpec][]).map(([name, { label, title }]) => {
      const input = h('input', { inputMode: 'decimal', autocomplete: 'off', title, ariaLabel: title });
      input.oninput = () => this.typed.add(name);
      input.onkeydown = ({ key }) => {
        if (key === 'Escape') this.typed.clear();
        if (key === 'Enter' || key === 'Escape') this.commit();
        if (key === 'Escape') input.blur();
      };
      input.onblur = ({ relatedTarget }) => {
        // When the whole window loses the focus, the field is still the active one.
        if (document.activeElement !== input && !this.element.contains(relatedTarget as Node | null)) this.commit();
      };
      this.inputs.set(name, input);
      return h('label', {}, label, input);
    });
    this.element = h('span', { className: 'group' }, labels);
  }

  get isUnsaved(): boolean {
    return this.typed.size + this.pending > 0;
  }

  show(saved: Partial<Record<Name, number>> = this.saved): void {
    this.saved = saved;
    for (const [name, input] of this.pending > 0 ? [] : this.inputs) {
      const text = this.textOf(name);
      if (this.typed.has(name) || input.value === text) continue;
      // After Tab the text is selected, so that typing replaces it. That must outlast a new value.
      const isSelected =
        document.activeElement === input && input.selectionEnd! - input.selectionStart! === input.value.length;
      input.value = text;
      if (isSelected) input.select();
    }
  }

  private textOf(name: Name): string {
    const value = this.saved[name];
    return value === undefined ? '' : String(Number(value.toPrecision(8)));
  }

  private commit(): void {
    const texts = [...this.typed].map((name) => [name, this.inputs.get(name)!] as const);
    this.typed.clear();
    const wrong = texts.find(([, { value }]) => Number.isNaN(parseNumber(value)))?.[1];
    if (wrong) this.refuse(`Not saved: "${wrong.value}" is not a number (${wrong.title}).`);
    if (wrong || texts.length === 0) return this.show();
    this.pending++;
    const values = Object.fromEntries(texts.map(([name, { value }]) => [name, parseNumber(value)]));
    void this.decide(values as Partial<Record<Name, number | null>>).finally(() => (this.pending--, this.show()));
  }
}
