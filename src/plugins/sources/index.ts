import type { Plugin } from '../../core/api.js';

export const SOURCES: Plugin[] = [];
