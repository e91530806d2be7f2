import type { Instrument, Quantity, Trace } from '../../../core/api.js';
import { numberAfter, numberedLines, positiveField, sampleCount, type Lines } from '../../../toolkit/index.js';
import type { Claims } from './claims.js';
import { endDoubts, together } from './rows.js';
import { pairsOf } from './times.js';

// The layout of Caltech's Volumes I and II (Trifunac and Lee, 1973), which CSMIP, USC, RENADIC and BHRC all kept:
// lines of text, a table of integers, a table of reals, and the samples, once for each channel.

const INTEGERS = /^[\s"]*-?\d+(?:[\s,;-]+\d+){7}[\d\s,;"-]*$/;
const ANNOUNCEMENT = /^[\s"]*\d+\s+(?:POINTS OF (ACC|VEL|DIS)\w*\s+DATA|Accelerogram points)/i;
const END = /^[\s"]*\/&/;
/** USC signs off the last file of a record with its author's initials. */
const SIGNATURE = /^[\s"]*[A-Z]+ *\$[\s,;"]*$/;
/** In Volume I, the integers and the reals take seven lines each. */
const TABLE_LINES = { integers: 7, reals: 7 };
const WIDTH = { integers: 5, pairs: 7, volume1: 9, volume2: 10 };
const QUANTITIES: Record<string, Quantity> = { ACC: 'acceleration', VEL: 'velocity', DIS: 'displacement' };

export type Series = Pick<Trace, 'count' | 'dt_s' | 'times_s' | 'samples' | 'unit' | 'quantity'>;

export class Volume {
  readonly lines: readonly string[];
  readonly text: string;
  private readonly tables: Lines;

  /** `margin` matches what the network prints at the end of each line of text. */
  constructor(
    private readonly section: Lines,
    margin = /$/,
  ) {
    this.lines = section
      .before(INTEGERS)
      .head()
      .map((line) => line.replace(margin, ''))
      .filter(Boolean);
    this.text = this.lines.join('\n');
    this.tables = section.startingAt(INTEGERS, 'the integer header').before(SIGNATURE);
  }

  /** The first line of the header that matches, or the one so many lines below it. */
  line(pattern: RegExp, below = 0): string {
    const index = this.lines.findIndex((line) => pattern.test(line));
    return (index >= 0 && this.lines[index + below]) || '';
  }

  /** What all the channel's traces share. */
  describe(instrument: Instrument = {}): Pick<Trace, 'history' | 'instrument' | 'header' | 'warn'> {
    const period_s = numberAfter('INSTR\\.? PERIOD', this.text);
    return {
      history: /^CORRECTED/i.test(this.text) ? 'processed' : 'unprocessed',
      instrument: {
        // Film has its sensitivity in centimetres of trace.
        analog: /SENSITIVITY.*CM\/G/i.test(this.text),
        natural_frequency_hz: period_s ? 1 / period_s : undefined,
        damping: numberAfter('DAMPING', this.text) || undefined,
        ...instrument,
      },
      header: numberedLines(this.lines),
      warn: endDoubts(this.section, END),
    };
  }

  /** By its position, from 1. */
  integer(position: number): number | undefined {
    return this.tables.first(TABLE_LINES.integers).numbers(WIDTH.integers)[position - 1];
  }

  /** Volume II repeats the length and the peak of Volume I, which are not its own. */
  claims(quantity: Quantity = 'acceleration'): Claims {
    if (/^CORRECTED/i.test(this.text)) {
      const line = this.line(new RegExp(`^PEAK +${quantity}`, 'i'));
      return { peak: numberAfter(quantity, line), peakUnit: this.peakUnit(quantity) };
    }
    return {
      peak: numberAfter('\\bMAX', /\bMAX *=[ \d.,-]*G\b/i.exec(this.text)?.[0]),
      peakUnit: 'g',
      duration_s: numberAfter('RECORD LENGTH|DURATION', this.text),
    };
  }

  private peakUnit(quantity: Quantity = 'acceleration'): string | undefined {
    return new RegExp(`^PEAK +${quantity} *=[ \\d.,-]*([^\\s,;]+) +AT`, 'im')
      .exec(this.text)?.[1]
      .toLowerCase()
      .replace(/^cms\b/, 'cm');
  }

  /** Acceleration, and in Volume II its velocity and displacement. */
  series(): Series[] {
    const announced = this.tables.before(END).sections(ANNOUNCEMENT).map(announcedSeries);
    // USC's older files state their units only beside their peaks.
    if (announced.length > 0)
      return together(announced.map((one) => ({ ...one, unit: one.unit ?? this.peakUnit(one.quantity) })));
    if (/^CORRECTED/i.test(this.text))
      throw new Error('no line announces its samples ("N POINTS OF ACCEL DATA"); it may be truncated');
    const { count, unit, body } = this.unannounced();
    try {
      return [{ unit, ...pairsOf(body.samples(2 * count, WIDTH.pairs, 'times and samples')) }];
    } catch (error) {
      // Thrown when this channel is used, so that it does not take its siblings.
      return [{ unit, count, samples: () => Promise.reject(error) }];
    }
  }

  /** Volume I, whose samples follow the reals at once. */
  unannounced(): { count: number; unit?: string; reals: Lines; body: Lines } {
    const reals = this.tables.skip(TABLE_LINES.integers);
    return {
      count: sampleCount(numberAfter('NO\\.? OF POINTS', this.text)),
      unit: /^UNITS .*\b(?:AND|IS) +([^\s,;]+?)\.?(?:\s|$)/im.exec(this.text)?.[1].toLowerCase(),
      reals,
      body: reals.skip(TABLE_LINES.reals).before(END),
    };
  }
}

function announcedSeries(lines: Lines): Series {
  const [line] = lines.head(1);
  const count = sampleCount(parseInt(line));
  const at = positiveField(numberAfter('\\bAT', line), 'the time step');
  const stated = /(?:UNITS(?: OF|:)?|\bIN(?! UNITS)) +([^\s,;()]+?)\.?(?:[\s,;)]|$)/i.exec(line)?.[1];
  const unit = stated?.toLowerCase().replace(/^cms\b/, 'cm');
  const width = Number(/\(\d+[FE](\d+)\./i.exec(line)?.[1] ?? (unit === 'g' ? WIDTH.volume1 : WIDTH.volume2));
  return {
    quantity: QUANTITIES[ANNOUNCEMENT.exec(line)?.[1]?.toUpperCase() ?? 'ACC'],
    count,
    dt_s: /(pts|samples)\/sec/i.test(line) ? 1 / at : at,
    unit,
    samples: () => lines.skip(1).samples(count, width),
  };
}
