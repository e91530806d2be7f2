export type Ground = 'A' | 'B' | 'C' | 'D' | 'E';

/** A code's spectrum as its file has it. Which keys are needed depends on the code. */
export interface TargetFile {
  code: 'EN1998-1:2004' | 'EC8' | 'NTC2018' | 'ASCE7-16' | 'ASCE7-22';
  component: 'horizontal' | 'vertical';
  damping_pct: number;
  T1_s?: number;
  ag_g: number;
  ground: Ground;
  type: 1 | 2;
  S?: number;
  TB_s?: number;
  TC_s?: number;
  TD_s?: number;
  F0: number;
  Tc_star_s: number;
  topography?: 'T1' | 'T2' | 'T3' | 'T4';
  St?: number;
  SDS_g: number;
  SD1_g: number;
  TL_s: number;
  level?: 'MCER' | 'design';
}

const positive = (description: string, maximum: number) => ({
  type: 'number',
  exclusiveMinimum: 0,
  maximum,
  description,
});

const EC8 = { required: ['ag_g', 'ground', 'type'], optional: ['S', 'TB_s', 'TC_s', 'TD_s'] };
const ASCE = { required: ['SDS_g', 'SD1_g', 'TL_s'], optional: ['level'] };

/** The keys of each code, besides those of all. */
export const KEYS_OF = {
  'EN1998-1:2004': EC8,
  EC8,
  NTC2018: { required: ['ag_g', 'ground', 'F0', 'Tc_star_s'], optional: ['topography', 'St'] },
  'ASCE7-16': ASCE,
  'ASCE7-22': ASCE,
};
export const COMMON_KEYS = ['code', 'component', 'damping_pct', 'T1_s'];

export const TARGET_SCHEMA = {
  type: 'object',
  additionalProperties: false,
  required: ['code'],
  properties: {
    code: { enum: Object.keys(KEYS_OF), description: 'The standard. EC8 stands for EN1998-1:2004.' },
    component: { enum: ['horizontal', 'vertical'], default: 'horizontal', description: 'ASCE 7 has no vertical here.' },
    damping_pct: { type: 'number', minimum: 0.5, maximum: 100, default: 5, description: 'In percent of critical.' },
    T1_s: positive("The structure's first period, from which the code takes its range of periods.", 20),
    ag_g: positive('EC8, NTC: the ground acceleration on rock, in g, with the importance factor.', 2),
    ground: { enum: ['A', 'B', 'C', 'D', 'E'], description: 'EC8, NTC: the ground type.' },
    type: { enum: [1, 2], description: 'EC8: 2 suits earthquakes up to Ms 5.5, and 1 larger ones.' },
    S: positive("EC8: a national annex's soil factor.", 5),
    TB_s: positive("EC8: a national annex's first corner.", 4),
    TC_s: positive("EC8: a national annex's second corner.", 4),
    TD_s: positive("EC8: a national annex's third corner.", 10),
    F0: positive('NTC: the greatest amplification.', 5),
    Tc_star_s: positive('NTC: the corner on rock.', 1.5),
    topography: { enum: ['T1', 'T2', 'T3', 'T4'], description: 'NTC: the category, at its crest. Default: T1.' },
    St: { type: 'number', minimum: 1, maximum: 2, description: 'NTC: the topographic factor below the crest.' },
    SDS_g: positive('ASCE 7: the design acceleration at short periods.', 5),
    SD1_g: positive('ASCE 7: the design acceleration at 1 s.', 5),
    TL_s: positive('ASCE 7: the long-period corner.', 20),
    level: { enum: ['MCER', 'design'], description: 'ASCE 7: MCER, the default, is 1.5 times the design spectrum.' },
  },
  allOf: Object.entries(KEYS_OF).map(([code, { required }]) => ({
    if: { required: ['code'], properties: { code: { const: code } } },
    then: { required },
  })),
};
