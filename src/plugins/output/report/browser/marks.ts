import type uPlot from 'uplot';
import { figureOf } from '../../charts/svg.js';
import { h } from './dom.js';

/** An upright line with a name. */
export interface Mark {
  readonly at: number;
  readonly label: string;
  readonly colour: string;
  /** Says which it is, to the pointer and to a screen reader. */
  readonly title: string;
  /** Labels that may collide get different rows. Negative rows count from the foot. */
  readonly row?: number;
  /** Makes it draggable. */
  move?(to: number): void;
}

const ROW_PX = 15;

/** The marks of one panel. They are elements, not paint, so that they can be dragged. */
export class Marks {
  private elements?: HTMLElement[];

  constructor(private readonly marks: readonly Mark[]) {}

  place(plot: uPlot): void {
    this.elements ??= this.marks.map((mark) => plot.over.appendChild(elementOf(mark, plot)));
    this.elements.forEach((element, i) => put(element, this.marks[i].at, plot));
  }
}

const widthOf = (plot: uPlot) => plot.bbox.width / devicePixelRatio;

function put(element: HTMLElement, at: number, plot: uPlot): void {
  const fraction = plot.valToPos(at, 'x') / widthOf(plot);
  element.hidden = !(fraction > -0.002 && fraction < 1.002);
  element.style.left = `${100 * fraction}%`;
  element.classList.toggle('flipped', fraction > 0.85);
}

function elementOf({ at, label, colour, title, row = 0, move }: Mark, plot: uPlot): HTMLElement {
  const flag = h('span', { style: row < 0 ? `bottom: ${(-1 - row) * ROW_PX}px` : `top: ${row * ROW_PX}px` }, label);
  const element = h('div', { className: 'mark', style: `color: ${colour}`, title: `${title}: ${figureOf(at)}` }, flag);
  if (!move) return element;
  element.classList.add('movable');
  element.ariaLabel = title;
  element.onpointerdown = (down) => {
    // Without this, the plot would take the drag for a zoom.
    down.preventDefault();
    element.setPointerCapture(down.pointerId);
    const valueAt = ({ clientX }: PointerEvent) =>
      plot.posToVal(Math.min(Math.max(plot.valToPos(at, 'x') + clientX - down.clientX, 0), widthOf(plot)), 'x');
    element.onpointermove = (event) => {
      put(element, valueAt(event), plot);
      flag.textContent = `${label} ${figureOf(valueAt(event))}`;
    };
    element.onpointerup = element.onpointercancel = (event) => {
      element.onpointermove = element.onpointerup = element.onpointercancel = null;
      flag.textContent = label;
      if (event.type === 'pointerup' && Math.abs(event.clientX - down.clientX) >= 1) move(valueAt(event));
      else put(element, at, plot);
    };
  };
  return element;
}
