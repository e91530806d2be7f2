import { attach, defineStage, type Attachment, type OptionFile, type Recording } from '../../core/api.js';
import { areaOf } from '../../toolkit/index.js';
import { burksBakerModel, kamaiModel, okadaModel, tableModel, type Prediction } from './offset-models.js';
import { slipsOf } from './okada.js';

export const predictOffsets = defineStage({
  name: 'predict-offsets',
  version: '1',
  summary: "The rupture's mean slip, and the offset that a model or a table predicts at the station.",
  measures: ['mean_slip_cm', 'predicted_*_cm', 'predicted_tf_s'],
  requires: ({ model, distance }) => (model === 'burks-baker-2016' ? [`${distance}_km`] : []),
  raw: true,
  labels: { offset_model: [] },
  options: {
    type: 'object',
    properties: {
      model: {
        enum: ['okada', 'burks-baker-2016', 'kamai-2014'],
        default: 'okada',
        description: 'The coefficients of burks-baker-2016 and kamai-2014 are unverified.',
      },
      table: {
        type: 'string',
        format: 'file',
        description: 'Predictions to use instead of a model: station, and east_cm, north_cm, up_cm or horizontal_cm.',
      },
      rigidity: {
        type: 'number',
        minimum: 1,
        maximum: 200,
        default: 30,
        description: 'In GPa. It turns the magnitude into slip.',
      },
      poisson: { type: 'number', minimum: 0, maximum: 0.5, default: 0.25, description: "Poisson's ratio, for okada." },
      distance: { enum: ['rrup', 'rjb'], default: 'rrup', description: 'The distance that burks-baker-2016 takes.' },
    },
  },
  check({ model, table }) {
    if (table) tableModel(table);
    return table && model !== 'okada' ? 'give a model or a table, not both' : undefined;
  },
  create() {
    let last: { text: string; predict: (recording: Recording) => Prediction } | undefined;
    const fromTable = (file: OptionFile) =>
      (last = last?.text === file.text ? last : { text: file.text, predict: tableModel(file) }).predict;
    return {
      recording(given, { options: { model, table, rigidity, poisson, distance } }) {
        const recording = attach(given, meanSlip(given, rigidity));
        if (table) return attach(recording, findingsOf(`table ${table.name}`, fromTable(table)(recording)));
        if (model === 'okada') return attach(recording, findingsOf(model, okadaModel(recording, rigidity, poisson)));
        const prediction = model === 'kamai-2014' ? kamaiModel(recording) : burksBakerModel(recording, distance);
        return attach(recording, findingsOf(`${model} (unverified)`, prediction));
      },
    };
  },
});

function meanSlip({ event = {} }: Recording, rigidity_gpa: number): Attachment {
  const { rupture = [], magnitude, magnitude_type = 'Mw' } = event;
  const slips = slipsOf(rupture, magnitude, rigidity_gpa);
  if (!slips?.length) return {};
  const area_km2 = rupture.reduce((sum, segment) => sum + areaOf(segment), 0);
  const slip_cm = rupture.reduce((sum, segment, i) => sum + (slips[i] * areaOf(segment)) / area_km2, 0);
  const isDoubtful = !/^mw/i.test(magnitude_type) && rupture.some(({ slip_cm }) => slip_cm === undefined);
  return {
    measures: { mean_slip_cm: [slip_cm, 'cm'] },
    warn: { 'magnitude-type': isDoubtful && `the slip comes from a magnitude of type ${magnitude_type}, taken as Mw` },
  };
}

function findingsOf(model: string, { warn, ...predicted }: Prediction): Attachment {
  const { east, north, up, horizontal, slip, tf_s } = predicted;
  return {
    measures: {
      predicted_east_cm: [east, 'cm'],
      predicted_north_cm: [north, 'cm'],
      predicted_up_cm: [up, 'cm'],
      predicted_horizontal_cm: [horizontal, 'cm'],
      predicted_slip_cm: [slip, 'cm'],
      predicted_tf_s: [tf_s, 's'],
    },
    labels: Object.keys(predicted).length > 0 ? { offset_model: model } : {},
    warn,
  };
}
