import { defineReader, type InputFile } from '../../../core/api.js';
import { latin1 } from '../shared/record.js';

const BY_OBSPY = 'convert it with ObsPy: obspy.read(FILE).write(FILE + ".mseed", "MSEED")';
const UNPACK = 'unpack it first, or pack it as zip or tar.gz';
const AS_CSV = 'save its table as CSV';

/** Each format with its first bytes or, where it has no signature, its file name. */
const KNOWN: { name: string; advice: string; start?: RegExp; file?: RegExp }[] = [
  { name: 'a 7-Zip archive', advice: UNPACK, start: /^7z\xbc\xaf/ },
  { name: 'a RAR archive', advice: UNPACK, start: /^Rar!\x1a/ },
  { name: 'compressed with bzip2', advice: UNPACK, start: /^BZh\d1AY/ },
  { name: 'compressed with xz', advice: UNPACK, start: /^\xfd7zXZ/ },
  { name: 'compressed with Zstandard', advice: UNPACK, start: /^\x28\xb5\x2f\xfd/ },
  { name: 'an LHA archive', advice: UNPACK, start: /^..-lh\d-/s },
  { name: "an older Excel's workbook", advice: AS_CSV, start: /^\xd0\xcf\x11\xe0/, file: /\.xls$/i },
  { name: "a sheet of Excel's workbook", advice: AS_CSV, start: /^<\?xml[^>]*>\s*<worksheet\b/ },
  { name: "MATLAB's MAT", advice: 'write its samples as CSV with writematrix', start: /^MATLAB \d/ },
  { name: "NumPy's NPY", advice: 'write its samples as text with numpy.savetxt', start: /^\x93NUMPY/ },
  { name: 'SEG-2', advice: BY_OBSPY, start: /^(\x55\x3a\x01\0|\x3a\x55\0\x01)/ },
  { name: 'SEG-Y', advice: BY_OBSPY, file: /\.se?gy$/i },
  {
    name: "Reftek's RT130",
    advice: BY_OBSPY,
    start: /^(EH|DT|ET|SH)[\0-\x99]{2}.{8}[\0-\x10]/s,
    file: /^\d{9}_[\dA-F]{8}$|\.rt130$/i,
  },
  { name: "SEISAN's waveform format", advice: BY_OBSPY, start: /^(KP|P\0\0\0|\0\0\0P)[\0 -~]{30}[ \d]{6}/ },
  { name: "Nanometrics' Y", advice: BY_OBSPY, start: /^[IM]\x1f\0\0/ },
  {
    name: "NIED's WIN32",
    advice: "download the ASCII or CSV form, or convert it with NIED's win2sac_32",
    file: /\.(kwin|cnt)$/i,
  },
  { name: 'WIN', advice: BY_OBSPY, file: /\.win$/i },
  { name: 'CSS 3.0', advice: BY_OBSPY, file: /\.wfdisc$/i },
  { name: "Seismic Handler's Q", advice: BY_OBSPY, file: /\.q(hd|bn)$/i },
  { name: 'PC-SUDS', advice: 'convert it to miniSEED or SAC with the PC-SUDS utilities', file: /\.suds?$/i },
  { name: "Kinemetrics' SSA", advice: "convert it to EVT with the maker's SSA2EVT", file: /\.ssa$/i },
  {
    name: "SeisComP's XML",
    advice: 'convert it to QuakeML or StationXML with SeisComP or ObsPy',
    start: /^(<\?xml[^>]*>)?\s*<seiscomp\b/,
  },
];

function formatOf({ head, name }: InputFile) {
  const first = latin1(head, 0, 200);
  return KNOWN.find(({ start, file }) => (start?.test(first) ?? true) && (file?.test(name) ?? true));
}

export const unsupportedReader = defineReader({
  name: 'unsupported',
  version: '1',
  summary: 'Names a format that is not read, and says how to convert it.',
  richness: 0,
  create: () => ({
    detect: (file) => formatOf(file) !== undefined,
    read: (file) => ({ skipped: `it is ${formatOf(file)?.name}, which is not read; ${formatOf(file)?.advice}` }),
  }),
});
