import type { Component } from '../core/api.js';
import { expect } from '../signal/expect.js';
import { trapezoids } from '../signal/integrate.js';

export type Moving = Component & { readonly vel: Float64Array; readonly dis: Float64Array };

/** With the velocity and displacement that its chain made or, failing those, the integrals from zero by trapezoids. */
export function withMotion(component: Component): Moving {
  expect.component({ component });
  const vel = component.vel ?? trapezoids(component.acc, component.dt_s);
  return { ...component, vel, dis: component.dis ?? trapezoids(vel, component.dt_s) };
}
