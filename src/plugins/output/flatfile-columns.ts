import { ESM_MEASURES, periodTag } from '../../toolkit/index.js';

/** The columns of ESM's 2018 flat-file that come before its measures. */
const METADATA = `
  event_id event_time ISC_ev_id USGS_ev_id INGV_ev_id EMSC_ev_id ev_nation_code ev_latitude ev_longitude ev_depth_km
  ev_hyp_ref fm_type_code ML ML_ref Mw Mw_ref Ms Ms_ref EMEC_Mw EMEC_Mw_type EMEC_Mw_ref event_source_id es_strike
  es_dip es_rake es_strike_dip_rake_ref es_z_top es_z_top_ref es_length es_width es_geometry_ref network_code
  station_code location_code instrument_code sensor_depth_m proximity_code housing_code installation_code
  st_nation_code st_latitude st_longitude st_elevation ec8_code ec8_code_method ec8_code_ref vs30_m_sec vs30_ref
  vs30_calc_method vs30_meas_type slope_deg vs30_m_sec_WA epi_dist epi_az JB_dist rup_dist Rx_dist Ry0_dist
  instrument_type_code late_triggered_flag_01 U_channel_code U_azimuth_deg V_channel_code V_azimuth_deg W_channel_code
  U_hp V_hp W_hp U_lp V_lp W_lp`
  .trim()
  .split(/\s+/);

/** Two horizontals and the vertical. */
export const AXES = ['U', 'V', 'W'] as const;

export const spectralColumn = (prefix: string, period_s: number): string => `${prefix}_T${periodTag(period_s)}`;

/** With ESM's 36 periods, these are its 329 columns. */
export function esmColumns(periods_s: readonly number[]): string[] {
  const prefixes = [...AXES, 'rotD50', 'rotD100', 'rotD00'];
  return [
    ...METADATA,
    ...Object.values(ESM_MEASURES).flatMap((measure) => prefixes.map((prefix) => `${prefix}_${measure}`)),
    ...prefixes.flatMap((prefix) => periods_s.map((period_s) => spectralColumn(prefix, period_s))),
  ];
}
