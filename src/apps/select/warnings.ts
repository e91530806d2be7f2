import { horizontals, isVertical } from '../../core/model/components.js';
import type { Recording, Spectrum } from '../../core/model/recording.js';
import { G_CM_S2 } from '../../core/model/units.js';
import type { Layout } from './layout.js';
import { FLING_CM, type Pool } from './pool.js';
import type { ChosenRecord, RecordSet } from './rules.js';
import type { Settings } from './settings.js';
import { ordinatesOf, type Target } from './target.js';

/** What an engineer must know of a set, though it breaks no rule that was checked. */
export function warningsOn({ records }: RecordSet, pool: Pool, target: Target, settings: Settings): string[] {
  const { fewestForMean = 0, periods_s: asked, combination, title } = target;
  const { periods_s, component } = settings;
  const analog = new Set(pool.records.flatMap(({ isAnalog, listed }) => (isAnalog ? listed.record : [])));
  const naming = (text: string, test: (one: ChosenRecord) => boolean) => {
    const ids = records.filter(test).map(({ record }) => record);
    return ids.length > 0 && `${text}: ${ids.join(', ')}.`;
  };
  return [
    asked &&
      (periods_s[0] > asked[0] + 1e-9 || periods_s[1] < asked[1] - 1e-9) &&
      `For this T1, ${title} asks for ${asked.map((T) => Number(T.toFixed(3))).join(' to ')} s. This set was held to less.`,
    combination &&
      component !== combination &&
      `${title} asks for pairs, by their ${combination}. This set departs from that.`,
    records.length < fewestForMean &&
      `With fewer than ${fewestForMean} records, design for the worst response, not the mean.`,
    naming(
      "Scaling a fling scales the fault's slip, but not its duration. Check that these offsets suit the site",
      ({ offset_cm = 0, scale }) => scale !== 1 && offset_cm * Math.max(1, scale) >= FLING_CM,
    ),
    naming('Look at these doubtful or bad records before you use them', ({ grade }) => !['', 'good'].includes(grade)),
    naming('Analog records may be usable only to half their corner period (--usable 0.5)', ({ record }) =>
      analog.has(record),
    ),
  ].filter((text) => typeof text === 'string');
}

/** The scaled records have spectra at more periods than the pool, and their mean may leave the band in between. */
export function dipsBetween(
  scaled: readonly Recording[],
  { parts }: Layout,
  target: Target,
  settings: Settings,
): string[] {
  const { component, periods_s: range, maxScale } = settings;
  return parts.flatMap(({ name }) => {
    const spectraOf = (recording: Recording): Spectrum[] => {
      if (component.startsWith('rotD')) return [recording.spectra[`${component.toLowerCase()}_sa`]];
      const taken = name === 'vertical' ? recording.components.filter(isVertical) : horizontals(recording);
      return taken.map(({ spectra }) => spectra.sa);
    };
    const spectra = scaled.flatMap(spectraOf).filter(Boolean);
    const points = [...(spectra[0]?.abscissae ?? [])].flatMap((T, k) => {
      if (T < range[0] || T > range[1]) return [];
      const mean_g = spectra.reduce((sum, { values }) => sum + values[k], 0) / spectra.length / G_CM_S2;
      const ratio = mean_g / ordinatesOf(target, [T], name === 'vertical')[0];
      return { T, ratio, beyond: Math.max(target.band[0] - ratio, ratio - target.band[1]) };
    });
    const [worst] = points.filter(({ beyond }) => beyond > 0).sort((a, b) => b.beyond - a.beyond);
    if (!worst) return [];
    const margin = Math.ceil(100 * (worst.beyond + settings.margin)) / 100;
    const advice = maxScale > 1 ? ` To leave room for that, try --margin ${margin}.` : '';
    return `Between the pool's periods, the mean ${name} spectrum is ${(100 * worst.ratio).toFixed(1)}% of the target at ${worst.T} s.${advice}`;
  });
}
