// Gives each chart of fit.html its buttons for saving. The page shows all without this script.
import { saveButtons } from '../../../plugins/output/report/browser/save-buttons.js';

for (const element of document.querySelectorAll<HTMLElement>('.chart')) {
  const { name = '', numbers = '' } = element.dataset;
  element.append(saveButtons({ name, svg: () => element.querySelector('svg')!, csv: () => numbers }));
}
