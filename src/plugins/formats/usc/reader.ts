import { defineReader, type Trace } from '../../../core/api.js';
import { channelOf, Lines, numberAfter, openingLines, positionIn, titleAsCode } from '../../../toolkit/index.js';
import { Volume } from '../shared/caltech.js';

const VOLUME_1 = /^[\s"]*FILE +\d+ OF UNCORRECTED ACCELEROGRAM DATA/im;
const VOLUME_2 = /^[\s"]*CORRECTED ACCELEROGRAM/im;
const STATION = /^STATION +(?:USC *#|NO\.?)? *(\w+)/i;

export const uscReader = defineReader({
  name: 'usc',
  version: '1',
  summary: "Volumes I and II of the University of Southern California's network.",
  richness: 2,
  create: () => ({
    detect: (file) => VOLUME_1.test(openingLines(file, 3)),
    read(file) {
      if (/SPECTR/i.test(openingLines(file, 0).split(VOLUME_1)[0])) return { skipped: 'response and Fourier spectra' };
      const sections = Lines.of(file.text()).sections(VOLUME_2.test(openingLines(file, 1)) ? VOLUME_2 : VOLUME_1);
      return { traces: sections.flatMap((section) => describe(new Volume(section))) };
    },
  }),
});

function describe(volume: Volume): Trace[] {
  // A line ends with its own length.
  const line = (pattern: RegExp, below?: number) => volume.line(pattern, below).replace(/\s{2,}\d+$/, '');
  const component = /^COMP +(.+)/i.exec(line(/^COMP /i))?.[1];
  if (!component) throw new Error('its header has no line such as "COMP N90E"');
  const name = line(VOLUME_1, 1);
  const common = {
    network: '',
    station: STATION.exec(line(STATION))?.[1] ?? '',
    location: '',
    ...channelOf(component),
    site: { name: line(STATION, 1), ...positionIn(line(STATION)) },
    event: {
      id: titleAsCode(`${name.replace(/ EARTHQUAKE/i, '')} ${line(VOLUME_1, 2)}`),
      name,
      ...positionIn(line(/^EPICENTER/i)),
      magnitude: numberAfter('MAGNITUDE', volume.text),
    },
    ...volume.describe(),
    // USC closes a channel with no mark.
    warnings: [],
  };
  return volume.series().map((series) => ({ ...common, ...series }));
}
