import { attach, defineStage, parseUnit, type Attachment, type OptionFile, type Recording } from '../../core/api.js';
import { classByVs30 } from '../../toolkit/index.js';
import { predict } from './equation.js';
import { distanceMeasure, DISTANCES, observedOf } from './observed.js';
import { once } from './once.js';
import { readFits, sameName, siteTerm, type StoredFit } from './stored-fit.js';

interface Choices {
  readonly fit: OptionFile;
  readonly model?: string;
  readonly distance?: string;
  readonly site?: string;
  readonly observed?: string;
  readonly unit?: string;
}

const read = once(readFits);
const UNITS = { acceleration: 'cm/s^2', velocity: 'cm/s', displacement: 'cm' };

export const predictShaking = defineStage({
  name: 'predict-shaking',
  version: '1',
  summary: 'Adds the predictions of an equation that `groundline fit` made, and the residuals against them.',
  requires: ({ distance }) => [distance ?? 'repi_km'],
  consults: ({ observed }) => (observed ? [observed] : []),
  measures: ['predicted_*', '*_residual_log10', '*_epsilon'],
  options: {
    type: 'object',
    required: ['fit'],
    properties: {
      fit: { type: 'string', format: 'file', description: 'The fit.json that `groundline fit --out` wrote.' },
      model: { type: 'string', description: "Where that file holds several models, the one's name." },
      distance: {
        enum: ['repi_km', 'rhyp_km', 'rjb_km', 'rrup_km'],
        description: "The distance that was fitted. Needed where its column's name is not a flat-file's.",
      },
      site: { type: 'string', description: "The site class. By default, the station's EC8 class, if that was fitted." },
      observed: {
        type: 'string',
        description:
          "The measure that was fitted, such as larger_pga_cm_s2, where its column's name is not a flat-file's.",
      },
      unit: { type: 'string', description: 'The unit of the fitted column, such as g or cm/s2. Goes with `observed`.' },
    },
  },
  check: (options) => faultIn(options),
  create: () => ({
    recording(recording, { options, note }) {
      const fits = fitsOf(options);
      note({ model: fits[0].model.name, measures: fits.map(({ measure }) => measure) });
      return fits.map((fit) => predictionOf(recording, fit, options)).reduce(attach, recording);
    },
  }),
});

function fitsOf({ fit, model }: Choices): StoredFit[] {
  return read(fit).filter((one) => model === undefined || one.model.name === model);
}

function faultIn(options: Choices): string | undefined {
  const { fit, distance, observed, unit } = options;
  const fits = fitsOf(options);
  const namesOf = (some: StoredFit[]) => [...new Set(some.map(({ model }) => model.name))];
  if (namesOf(fits).length !== 1) return `${fit.name} holds ${namesOf(read(fit)).join(', ')}; choose one with model`;
  const unknown = [fits[0].model.definition.distance].flat().find((column) => !distanceMeasure(column));
  if (unknown && !distance)
    return `which distance is the column "${unknown}"? Set distance to one of ${Object.keys(DISTANCES).join(', ')}`;
  if ((observed === undefined) !== (unit === undefined)) return 'give observed and unit together';
  if (unit !== undefined && !parseUnit(unit)) return `unit is "${unit}"; expected one such as g, cm/s2, m/s or cm`;
  return observed && fits.length > 1 ? `observed names one measure, but ${fit.name} holds ${fits.length}` : undefined;
}

function predictionOf(recording: Recording, fit: StoredFit, options: Choices): Attachment {
  const { coefficients, ranges, sigma } = fit;
  const model = fit.model.definition;
  const without = (cause: string) => ({ warn: { 'no-prediction': `no prediction by ${fit.model.name}: ${cause}` } });
  const { magnitude, magnitude_type } = recording.event ?? {};
  if (magnitude === undefined) return without('the earthquake has no magnitude');

  const names = options.distance
    ? [options.distance]
    : [model.distance].flat().map((one) => distanceMeasure(one) ?? one);
  const distance_km = names.map((name) => recording.measures[name]).find(Boolean)?.value;
  if (distance_km === undefined) return without(`there is no ${names.join(' or ')}, which the distances step adds`);

  const siteClass = model.site && (options.site ?? classOf(recording, model.site));
  const site = siteClass && Object.keys(coefficients).find((term) => sameName(term, siteTerm(siteClass)));
  if (model.site && !site)
    return without(siteClass ? `it has no term for the site class ${siteClass}` : `the ${model.site} is not known`);

  const predicted = predict(coefficients, { m: magnitude - model.reference_magnitude, distance_km, site });
  if (!Number.isFinite(predicted)) return without('the distance and h are both 0');
  const observed = options.observed ? converted(recording, options.observed, options.unit) : observedOf(recording, fit);
  const residual = Math.log10(observed?.value ?? NaN) - predicted;
  const name = `${model.combine ?? ''} ${fit.measure}`.trim().toLowerCase().replace(/\W+/g, '_');
  const types = [model.magnitude].flat().filter((column) => /^M[wLsb]$/i.test(column));
  const beyond = (what: string, value: number, [least, most]: readonly number[]) =>
    (value < least || value > most) &&
    `${fit.model.name} is extrapolated: it was fitted to ${what} ${least} to ${most}`;
  const warn = {
    'no-residual':
      !observed && `no residual of ${name}: the recording has no such measure yet, or \`observed\` must name it`,
    'magnitude-out-of-range': beyond('magnitudes of', magnitude, ranges.magnitude),
    'distance-out-of-range': beyond('distances in km of', distance_km, ranges.distance_km),
    'magnitude-type':
      magnitude_type &&
      types.length > 0 &&
      !types.some((type) => sameName(type, magnitude_type.slice(0, 2))) &&
      `${fit.model.name} was fitted to ${types.join(' or ')}, and is given ${magnitude_type}`,
  };
  return {
    measures: {
      [`predicted_${name}`]: [10 ** predicted, options.unit ?? observed?.unit ?? ''],
      [`${name}_residual_log10`]: [residual, ''],
      [`${name}_epsilon`]: [residual / sigma, ''],
    },
    warn,
  };
}

function classOf({ station, labels }: Recording, column: string): string | undefined {
  return /^ec8/i.test(column) ? (classByVs30(station) ?? station.ec8_class) : labels[column];
}

/** One of the recording's measures, in the unit of the fitted column. */
function converted({ measures }: Recording, name: string, unit = '') {
  const [measure, wanted] = [measures[name], parseUnit(unit)];
  if (!measure || !wanted) return undefined;
  if (measure.unit !== UNITS[wanted.quantity])
    throw new Error(`${name} is in ${measure.unit}, which is not a kind of ${unit}`);
  return { value: Math.abs(measure.value) / wanted.factor, unit };
}
