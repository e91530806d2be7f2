import type { Plugin } from '../../core/api.js';

export const EVENT: Plugin[] = [];
